import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { openApiDocument } from "../openapi/document.ts";
import { DIST, ROOT } from "./paths.ts";

const SWAGGER_UI = [
  "swagger-ui-bundle.js",
  "swagger-ui-bundle.js.LICENSE.txt",
  "swagger-ui.css",
  "LICENSE",
  "NOTICE",
];

/** The OpenAPI document, and the viewer that local mode shows it with. */
export async function buildReference(): Promise<void> {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  mkdirSync(join(DIST, "swagger-ui"), { recursive: true });
  writeFileSync(join(DIST, "openapi.json"), `${JSON.stringify(await openApiDocument(version), null, 2)}\n`);
  for (const file of SWAGGER_UI)
    copyFileSync(join(ROOT, "node_modules", "swagger-ui-dist", file), join(DIST, "swagger-ui", file));
}
