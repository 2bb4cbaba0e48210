// node scripts/build.mjs [package] [site] [manual] [native]
import { build } from "./lib/targets.mjs";

const names = process.argv.slice(2);
await build(names.length > 0 ? names : ["package", "site", "manual"]);
