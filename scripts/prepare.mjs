// npm runs this when the package is packed, or installed from a checkout or a git URL.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { root } from "./lib/commands.mjs";
import { build } from "./lib/targets.mjs";

// It does so before `npx ogive` in a checkout too, which is to run what is there.
const isRunningCommand =
  process.env.npm_command === "exec" && existsSync(join(root, "dist/cli.js"));
if (!isRunningCommand) await build(["package"]);
