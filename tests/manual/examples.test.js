import { existsSync, readdirSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { dirname, join, parse } from "node:path";
import * as ogive from "ogive";
import { expect, test } from "vitest";
import * as exhibits from "../../dist/exhibits.js";

const PAGES = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const DATA = "tests/reference/data";

// Examples may use any reference data set by its name, and these stand-ins for the reader's own.
const given = { ...ogive, ...exhibits, readFile, console: { log() {} } };
for (const file of readdirSync(DATA)) {
  if (/^\w+(-trial)?\.csv$/.test(file))
    given[parse(file).name.replace("-trial", "Trial")] = await ogive.readTable(
      readFileSync(join(DATA, file)),
    );
}
given.file = readFileSync(join(DATA, "wine.csv"));
given.checkShown = (actual, shown) =>
  expect(actual).toBeCloseTo(Number(shown), shown.split(".")[1].length);

const blocksOf = (page) =>
  [...readFileSync(page, "utf8").matchAll(/```js\n(.*?)```/gs)].map((match) => match[1]);

// Each block sees the ones before it. A line of the form `value; // 1.23` is checked.
function program(blocks) {
  const code = blocks.map((block) =>
    block
      .replace(/^import .*\n/gm, "")
      .replace(/^(.+); \/\/ (-?\d+\.\d+)$/gm, 'checkShown($1, "$2");'),
  );
  return `${code.map((block) => `{\n${block}`).join("")}${"}".repeat(code.length)}`;
}

test.each(PAGES.filter((page) => blocksOf(page).length > 0))(
  "the examples of %s run",
  async (page) => {
    const AsyncFunction = (async () => {}).constructor;
    const run = new AsyncFunction(...Object.keys(given), program(blocksOf(page)));
    await expect(run(...Object.values(given))).resolves.toBeUndefined();
  },
);

test.each(PAGES)("the links of %s lead somewhere", (page) => {
  const targets = [...readFileSync(page, "utf8").matchAll(/\]\((?!https?:|#)([^)#]+)[^)]*\)/g)].map(
    (match) => match[1],
  );
  expect(targets.filter((target) => !existsSync(join(dirname(page), target)))).toEqual([]);
});

test("the README lists every page", () => {
  const readme = readFileSync("README.md", "utf8");
  expect(PAGES.slice(1).filter((page) => !readme.includes(`(${page})`))).toEqual([]);
});
