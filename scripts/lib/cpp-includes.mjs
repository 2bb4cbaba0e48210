import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./commands.mjs";

/** A folder of `cpp/` includes only those before it. */
const FOLDERS = [
  ...["core", "numeric", "table", "formula", "design", "response", "links"],
  ...["likelihood", "latent", "solver", "inference", "model"],
  ...["families", "layers", "algorithms", "analysis", "api"],
];

/** What serves every model must know none of them. */
const HIDDEN_FROM = new Map([
  ["layers", ["families"]],
  ["analysis", ["families", "layers", "algorithms"]],
]);

/** Each folder inside one of these stands alone. What they share lies beside them. */
const INDEPENDENT = ["families", "layers"];

/**
 * @param {string[]} from The parts of a file's path within `cpp/`.
 * @param {string[]} to The same for a file that it includes.
 */
function mayInclude([folder = "", inner], [target = "", targetInner, deeper]) {
  if (folder === target) return !INDEPENDENT.includes(folder) || !deeper || inner === targetInner;
  const isEarlier = FOLDERS.slice(0, Math.max(FOLDERS.indexOf(folder), 0)).includes(target);
  return isEarlier && !HIDDEN_FROM.get(folder)?.includes(target);
}

/**
 * What is wrong with one file's dependencies.
 * @param {string} file Relative to `cpp/`, with forward slashes.
 * @param {string} text
 */
export function includeFaults(file, text) {
  const faults = [...text.matchAll(/^#include "(.*)"/gm)]
    .filter(([, path = ""]) => !mayInclude(file.split("/"), path.split("/")))
    .map(([, path]) => `cpp/${file} may not include ${path}. See docs/architecture.md.`);
  if (text.includes("dynamic_cast"))
    faults.push(`cpp/${file} must ask a model's parts or traits, not its type.`);
  return faults;
}

/** @param {string[]} files Relative to the root. */
export function hasOrderedIncludes(files) {
  const faults = files
    .map((file) => file.replaceAll("\\", "/"))
    .filter((file) => file.startsWith("cpp/"))
    .flatMap((file) => includeFaults(file.slice(4), readFileSync(join(root, file), "utf8")));
  for (const fault of faults) console.error(fault);
  return faults.length === 0;
}
