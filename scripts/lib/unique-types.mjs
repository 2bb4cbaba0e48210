import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./commands.mjs";

/**
 * Two headers that define types of one name link without complaint, and then corrupt memory.
 * @param {string[]} files Relative to the project's root.
 */
export function hasUniqueTypes(files) {
  /** @type {Map<string, string>} */
  const homes = new Map();
  let unique = true;
  for (const file of files.filter((name) => name.endsWith(".h"))) {
    const text = readFileSync(join(root, file), "utf8");
    for (const [, name = ""] of text.matchAll(/^(?:class|struct) (\w+) [^;\n]*\{/gm)) {
      if (homes.has(name)) console.error(`${name} is defined in ${homes.get(name)} and ${file}.`);
      unique &&= !homes.has(name);
      homes.set(name, file);
    }
  }
  return unique;
}
