export default {
  roots: ["<rootDir>/test"],
  testMatch: [process.env.AFTER_SUITE ? "**/after-suite/*.test.ts" : "**/*.test.ts"],
  testPathIgnorePatterns: process.env.AFTER_SUITE ? ["/node_modules/"] : ["/node_modules/", "/after-suite/"],
  modulePathIgnorePatterns: ["<rootDir>/test/programs"],
  transform: { "\\.ts$": ["@swc/jest", { jsc: { target: "es2023" }, module: { type: "es6" } }] },
  extensionsToTreatAsEsm: [".ts"],
  setupFiles: ["<rootDir>/test/support/offline.ts"],
  testTimeout: 120_000,
  maxWorkers: "100%",
  workerIdleMemoryLimit: "1GB",
};
