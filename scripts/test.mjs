// Builds everything, then runs the Catch2 tests and the Vitest ones, which include Chromium's.
import { npmTool, succeeds } from "./lib/commands.mjs";
import { build } from "./lib/targets.mjs";

await build(["package", "site", "manual", "native"], ["browser"]);
const outcomes = [succeeds("build/native/ogive_tests", []), succeeds(npmTool("vitest"), ["run"])];
process.exitCode = outcomes.every(Boolean) ? 0 : 1;
