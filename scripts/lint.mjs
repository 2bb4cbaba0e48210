// node scripts/lint.mjs [--fix] [FILE or FOLDER ...]
// Runs clang-format, clang-tidy, Biome and tsc, each where it applies. --fix also formats.
import { readdirSync, statSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { parseArgs } from "node:util";
import { npmTool, root, succeeds } from "./lib/commands.mjs";
import { hasOrderedIncludes } from "./lib/cpp-includes.mjs";
import { setUp } from "./lib/setup.mjs";
import { tidy } from "./lib/tidy.mjs";
import { hasUniqueTypes } from "./lib/unique-types.mjs";
import { hasOrderedWebImports } from "./lib/web-imports.mjs";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { fix: { type: "boolean" } },
});
const wholeTree = positionals.length === 0;

/** @param {string} path */
function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path, { recursive: true, encoding: "utf8" });
  return names.map((name) => join(path, name));
}

const paths = wholeTree
  ? ["cpp", "bindings", "tests"].map((name) => join(root, name))
  : positionals.map((path) => resolve(path));
const files = paths.flatMap(filesUnder).map((path) => relative(root, path));
const cppFiles = files.filter((file) => /\.(cpp|h|hpp)$/.test(file)).sort();
const cppSources = cppFiles.filter((file) => file.endsWith(".cpp"));
const hasScripts = files.some((file) => /\.(tsx?|m?js|json|css|html)$/.test(file));

setUp(cppFiles.length > 0 ? ["lint", "native", "wasm"] : []);

/** @type {Record<string, boolean>} */
const passed = {};
if (hasScripts) {
  const flags = ["--error-on-warnings", "--no-errors-on-unmatched"];
  if (values.fix) flags.push("--write");
  passed.Biome = succeeds(npmTool("biome"), ["check", ...flags, ...(wholeTree ? ["."] : paths)]);
  passed.tsc = succeeds(npmTool("tsc"), []);
  passed["web imports"] = hasOrderedWebImports();
}
if (cppFiles.length > 0) {
  const flags = values.fix ? ["-i"] : ["--dry-run", "--Werror"];
  passed["clang-format"] = succeeds("clang-format", [...flags, ...cppFiles]);
  passed.includes = hasOrderedIncludes(cppFiles);
}
if (wholeTree) passed["type names"] = hasUniqueTypes(cppFiles);
if (cppSources.length > 0) passed["clang-tidy"] = await tidy(cppSources);

for (const [tool, ok] of Object.entries(passed)) console.log(`${tool}: ${ok ? "clean" : "FAILED"}`);
process.exitCode = Object.values(passed).every(Boolean) ? 0 : 1;
