// Runs the Catch2 tests under the address and undefined-behaviour sanitizers.
import { step } from "./lib/commands.mjs";
import { build } from "./lib/targets.mjs";

await build(["sanitized"]);
step("build/sanitized/ogive_tests", []);
