// Builds the site, then runs the main journeys in Firefox.
import { succeeds } from "./lib/commands.mjs";
import { build } from "./lib/targets.mjs";

await build(["package", "site", "manual"], ["firefox"]);
process.exitCode = succeeds(process.execPath, ["--test", "tests/firefox/journeys.js"]) ? 0 : 1;
