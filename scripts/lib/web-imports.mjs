import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { root } from "./commands.mjs";

/** A folder of `web/` imports only from those before it. */
const FOLDERS = [
  ...["styles", "text", "data", "model", "reading", "plots", "exhibits", "families"],
  ...["document", "session", "ui", "article", "calculator", "exports", "builder", "results"],
  ...["app", "embed", "module", "manual", "site"],
];

const RELATIVE_IMPORT = /(?:\bfrom|\bimport)\s*\(?\s*"(\.[^"]*)"/g;

/**
 * What is wrong with one file's imports.
 * @param {string} file Relative to `web/`, with forward slashes.
 * @param {string} text
 */
export function importFaults(file, text) {
  const [folder = ""] = file.split("/");
  const rank = FOLDERS.indexOf(folder);
  if (rank < 0) return [`web/${folder} needs a place in the list in scripts/lib/web-imports.mjs.`];
  return [...text.matchAll(RELATIVE_IMPORT)].flatMap(([, path = ""]) => {
    const [target = ""] = posix.join(posix.dirname(file), path).split("/");
    const isEarlier = FOLDERS.slice(0, rank + 1).includes(target);
    return isEarlier ? [] : [`web/${file} imports ${path}, which does not come before ${folder}.`];
  });
}

/** An order of the folders rules out cycles between them, and any path out of `web/`. */
export function hasOrderedWebImports() {
  const web = join(root, "web");
  const faults = readdirSync(web, { recursive: true, encoding: "utf8" })
    .map((name) => name.replaceAll(sep, "/"))
    .filter((file) => /\/.*\.tsx?$/.test(file))
    .flatMap((file) => importFaults(file, readFileSync(join(web, file), "utf8")));
  for (const fault of faults) console.error(fault);
  return faults.length === 0;
}
