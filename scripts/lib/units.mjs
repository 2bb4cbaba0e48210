// Compilers and clang-tidy spend most of their time on the library headers and templates that nearly
// every source shares. So neighbouring sources are taken together, as one translation unit.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./commands.mjs";

const MOST_IN_UNIT = 16;

/** A name that a line declares outside any class or function, as clang-format lays it out. */
const DECLARED =
  /^(?:(?:class|struct|enum class|enum|using) (\w+)|(?!namespace)\w[^\n(=]*?[\s*&](\w+)(?:\(| =|\{|;))/gm;

/** @param {string} text */
const namesIn = (text) => [...text.matchAll(DECLARED)].map((match) => match[1] ?? match[2] ?? "");

/** @param {string} folder */
const filesIn = (folder) =>
  readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`)
    .sort();

/**
 * The project's headers that a file includes, at any depth.
 * @param {string} file
 * @param {Map<string, string>} texts
 * @param {Set<string>} found
 */
function headersOf(file, texts, found = new Set()) {
  for (const [, name] of texts.get(file)?.matchAll(/^#include "(.+)"/gm) ?? []) {
    const header = [`cpp/${name}`, `tests/cpp/${name}`].find((path) => texts.has(path));
    if (header && !found.has(header)) headersOf(header, texts, found.add(header));
  }
  return found;
}

/**
 * A source's private names, and those with the names that its headers declare.
 * @param {string} file
 * @param {Map<string, string>} texts
 * @param {Map<string, string[]>} declared By header.
 */
function namesOfSource(file, texts, declared) {
  const blocks = texts.get(file)?.matchAll(/^namespace \{$(.*?)^\} {2}\/\/ namespace$/gms) ?? [];
  const own = [...blocks].flatMap(([, inside = ""]) => namesIn(inside));
  const included = [...headersOf(file, texts)].flatMap((header) => declared.get(header) ?? []);
  return { own, seen: new Set([...own, ...included]) };
}

/**
 * The C++ sources in units, in which no file sees a name that is private to another.
 * @param {(file: string, text: string) => string} kindOf The same throughout a unit.
 * @returns {string[][]} Paths relative to the project's root.
 */
export function unitsOfSources(kindOf) {
  const files = [...filesIn("cpp"), ...filesIn("tests/cpp")].filter((file) =>
    /\.(cpp|h)$/.test(file),
  );
  const texts = new Map(files.map((file) => [file, readFileSync(join(root, file), "utf8")]));
  const declared = new Map(
    [...texts].map(([file, text]) => [file, file.endsWith(".h") ? namesIn(text) : []]),
  );
  /** @type {{ kind: string, members: ({ file: string } & ReturnType<typeof namesOfSource>)[] }[]} */
  const units = [];
  for (const [file, text] of texts) {
    if (file.endsWith(".h")) continue;
    const kind = /^#define|<(Eigen|boost)\//m.test(text) ? file : kindOf(file, text);
    const { own, seen } = namesOfSource(file, texts, declared);
    const home = units.find(
      (unit) =>
        unit.kind === kind &&
        unit.members.length < MOST_IN_UNIT &&
        !unit.members.some(
          (other) =>
            own.some((name) => other.seen.has(name)) || other.own.some((name) => seen.has(name)),
        ),
    );
    if (home) home.members.push({ file, own, seen });
    else units.push({ kind, members: [{ file, own, seen }] });
  }
  return units.map(({ members }) => members.map(({ file }) => file));
}
