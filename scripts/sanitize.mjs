// Runs only the Catch2 tests, which are always built with the address and undefined-behaviour sanitizers.
import { step } from "./lib/commands.mjs";
import { build } from "./lib/targets.mjs";

await build(["native"]);
step("build/native/ogive_tests", []);
