// Installs the package outside the checkout, from `npm pack` and from git, and uses it as the docs say.
// It runs on the machine's own Node, not on the one that the project pins. The git install takes HEAD.
import "../support/offline.ts";
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { fromDocs, walkThrough } from "../support/docs.ts";
import { mustRun, ROOT, start, waitFor } from "../support/programs.ts";

for (const name of Object.keys(process.env))
  if (/^npm_|^INIT_CWD$|^NODE$/i.test(name)) delete process.env[name];
process.env.PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes("node_modules"))
  .join(delimiter);

const folder = mkdtempSync(join(tmpdir(), "forge-accounts-"));
const { devDependencies } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

async function serveAndWalkThrough(cwd) {
  const env = { ADMIN_PASSWORD: "installed-elsewhere" };
  const server = start("npx", ["forge-accounts", "serve", "--port", "0"], { cwd, env, detached: true });
  try {
    const url = await waitFor(server, () => /^listening on (\S+)$/m.exec(server.output.stdout)?.[1]);
    const output = await walkThrough(url, env.ADMIN_PASSWORD, cwd);
    assert.match(output, /"fingerprint":"SHA256:.*"username":"alice".*"scopeSet":\["WRITE_REGISTRY"\]/s);
    assert.doesNotMatch(output, /"status":[45]/);
    assert.equal((await fetch(`${url}/docs/swagger-ui.css`)).status, 200);
  } finally {
    process.kill(-server.child.pid, "SIGTERM");
  }
  assert.equal((await server.ended).stderr, "");
}

/** The docs' app, type-checked and run both as CommonJS and as an ES module. */
async function synthesize(cwd) {
  for (const file of ["app.cts", "app.mts"]) writeFileSync(join(cwd, file), fromDocs("deploying.md", "ts"));
  await mustRun("npx", ["tsc", "--strict", "--module", "nodenext", "--types", "node", "app.cts", "app.mts"], {
    cwd,
  });
  for (const file of ["app.cjs", "app.mjs"]) {
    const out = join(cwd, `${file}.out`);
    await mustRun(
      "npx",
      ["cdk", "synth", "--app", `node ${file}`, "--quiet", "--no-notices", "--no-lookups", "--output", out],
      { cwd },
    );
    const files = readdirSync(out, { recursive: true });
    assert.ok(files.filter((name) => name.endsWith("index.js")).length > 50);
    assert.ok(files.some((name) => name.endsWith("argon2.linux-arm64-gnu.node")));
  }
}

try {
  const [packed] = Object.values(
    JSON.parse(await mustRun("npm", ["pack", "--json", "--pack-destination", folder], { cwd: ROOT })),
  );
  const sources = { "npm pack": join(folder, packed.filename), git: `git+${pathToFileURL(ROOT)}` };
  for (const [name, source] of Object.entries(sources)) {
    const cwd = join(folder, name.replace(" ", "-"));
    mkdirSync(cwd);
    writeFileSync(join(cwd, "package.json"), "{}");
    await mustRun("npm", ["install", "--prefer-offline", source], { cwd });
    await serveAndWalkThrough(cwd);
    const tools = ["aws-cdk", "aws-cdk-lib", "constructs", "typescript", "@types/node"].map(
      (tool) => `${tool}@${devDependencies[tool]}`,
    );
    await mustRun("npm", ["install", "--prefer-offline", ...tools], { cwd });
    await synthesize(cwd);
    console.log(
      `${name}: served the walk-through and synthesized, on Node ${(await mustRun("node", ["-v"])).trim()}`,
    );
  }
  console.log(`The package is ${(packed.size / 1e6).toFixed(1)} MB.`);
} finally {
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}
