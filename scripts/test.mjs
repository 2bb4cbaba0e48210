// Builds everything, then runs the Catch2 tests and the Vitest ones, which include Chromium's.
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { npmTool, root, succeeds } from "./lib/commands.mjs";
import { build } from "./lib/targets.mjs";

await build(["package", "site", "manual", "native"], ["browser"]);
// The C++ tests use one core, so they run beside the others, and print once those are done.
const native = promisify(execFile)("build/native/ogive_tests", {
  cwd: root,
  maxBuffer: Infinity,
}).then(
  ({ stdout }) => ({ passed: true, output: stdout }),
  ({ stdout = "", message }) => ({ passed: false, output: stdout + message }),
);
const othersPassed = succeeds(npmTool("vitest"), ["run"]);
const { passed, output } = await native;
console.log(output);
process.exitCode = passed && othersPassed ? 0 : 1;
