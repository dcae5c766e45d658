import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./paths.ts";

const PACKAGE = "@node-rs/argon2-linux-arm64-gnu";
export const LAMBDA_ARGON2_FILE = "argon2.linux-arm64-gnu.node";

/**
 * npm installs only this machine's argon2 binary, and Lambda needs Linux arm64's. It is fetched once, at the
 * version and with the checksum in the lockfile. `npm ci` does that, so that synth works offline.
 */
export function lambdaArgon2Binary(): string {
  const lockfile = JSON.parse(readFileSync(join(ROOT, "package-lock.json"), "utf8"));
  const locked: { version: string; integrity: string } = lockfile.packages[`node_modules/${PACKAGE}`];
  const cwd = join(ROOT, "node_modules", ".cache", `lambda-argon2-${locked.version}`);
  const binary = join(cwd, LAMBDA_ARGON2_FILE);
  if (existsSync(binary)) return binary;

  mkdirSync(cwd, { recursive: true });
  // The last flags undo settings that an outer `npm pack` hands down through the environment.
  const command = `npm pack ${PACKAGE}@${locked.version} --json --prefer-offline --dry-run=false --pack-destination=.`;
  const packs: Record<string, { filename: string; integrity: string }> = JSON.parse(
    execSync(command, { cwd, encoding: "utf8" }),
  );
  const [pack] = Object.values(packs);
  if (pack?.integrity !== locked.integrity) throw new Error(`${PACKAGE} does not match the lockfile.`);
  execFileSync("tar", ["-xzf", pack.filename], { cwd });
  renameSync(join(cwd, "package", LAMBDA_ARGON2_FILE), binary);
  return binary;
}
