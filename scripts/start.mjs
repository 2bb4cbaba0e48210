// Builds the app and serves it. Arguments, such as --port 8080, go to `vite preview`.
import { npmTool, succeeds } from "./lib/commands.mjs";
import { build, SITE_CONFIG } from "./lib/targets.mjs";

await build(["package", "site", "manual"]);
const served = succeeds(npmTool("vite"), ["preview", ...SITE_CONFIG, ...process.argv.slice(2)]);
process.exitCode = served ? 0 : 1;
