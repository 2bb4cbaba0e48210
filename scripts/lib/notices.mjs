import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fail, root } from "./commands.mjs";

const COMPILED_IN = `ogive.wasm and its loader include parts of:

- Eigen, under the Mozilla Public License 2.0. Its source is at https://gitlab.com/libeigen/eigen.
- Boost.Math, under the Boost Software License 1.0.
- Emscripten and musl, under the MIT licence, and LLVM's libc++, under the Apache License 2.0 with
  LLVM exceptions.`;

/**
 * The licences that must travel with the libraries inside the package.
 * @param {string[]} bundledFiles
 */
export function thirdPartyNotices(bundledFiles) {
  const names = bundledFiles.flatMap(
    (file) => file.match(/(?<=node_modules\/)(?:@[^/]+\/)?[^/]+/)?.[0] ?? [],
  );
  const licences = [...new Set(names)].sort().map((name) => {
    const folder = join(root, "node_modules", name);
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    if (file)
      return `The scripts include ${name}:\n\n${readFileSync(join(folder, file), "utf8").trim()}`;
    const { license, author } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
    if (!license) fail(`${name} is bundled but states no licence.`);
    return `The scripts include ${name}, by ${author?.name ?? author}, under the ${license} licence.`;
  });
  return `${[COMPILED_IN, ...licences].join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
