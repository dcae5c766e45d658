// Prints CI's last line from jest's reports. A skipped test counts as failed, since CI installs every program.
import { existsSync, readdirSync, readFileSync } from "node:fs";

const files = existsSync(".reports") ? readdirSync(".reports", { recursive: true }) : [];
const reports = files
  .filter((file) => file.endsWith("suite.json"))
  .map((file) => JSON.parse(readFileSync(`.reports/${file}`, "utf8")));
const sum = (name) => reports.reduce((total, report) => total + report[name], 0);

const failedTests = sum("numFailedTests") + sum("numPendingTests") + sum("numRuntimeErrorTestSuites");
// A step that failed outside any test, such as the linter, counts as one.
const failed = Math.max(failedTests, Number(process.argv[2]));
console.log(`${sum("numPassedTests")} passed, ${failed} failed`);
process.exitCode = failed === 0 && reports.length > 0 ? 0 : 1;
