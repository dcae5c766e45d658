import { join } from "node:path";
import type { Plugin } from "esbuild";

/** Each stand-in says why it is safe. The stack test runs every trimmed bundle. */
const STAND_INS: Record<string, string> = {
  "@aws-sdk/credential-provider-node": "credentials.ts",
  "@aws-sdk/endpoint-cache": "endpoint-cache.ts",
  "@smithy/core/event-streams": "event-streams.ts",
  "node:fs/promises": "fs-promises.ts",
};

/** Leaves out the parts of the SDK that a function would load at every cold start and never use. */
export const trimSdk: Plugin = {
  name: "trim-sdk",
  setup(build) {
    build.onResolve(
      { filter: new RegExp(`^(?:${Object.keys(STAND_INS).join("|")})$`) },
      ({ path, importer }) =>
        /[\\/]@(?:aws-sdk|smithy)[\\/]/.test(importer)
          ? { path: join(import.meta.dirname, "sdk-stand-ins", STAND_INS[path] ?? "") }
          : undefined,
    );
  },
};
