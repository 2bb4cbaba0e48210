import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { allPages, renderPages } from "../../scripts/manual/build.mjs";
import { READING_LABELS } from "../../web/families/form-words.ts";
import { OPTIONS } from "../../web/families/options.ts";

const rendered = await renderPages(allPages());
const matchesIn = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);
const anchors = new Map(
  [...rendered].map(([name, html]) => [`${name}.html`, matchesIn(html, / id="([^"]*)"/g)]),
);

function lands(address) {
  const [page, anchor] = address.split("#");
  return (
    anchors.has(page) &&
    (anchor === undefined || anchors.get(page).includes(decodeURIComponent(anchor)))
  );
}

const sourcesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => ending.test(name))
    .map((name) => readFileSync(`${folder}/${name}`, "utf8"))
    .join("\n");

test("every link within the manual lands on its page and paragraph", () => {
  const links = [...rendered].flatMap(([name, html]) =>
    matchesIn(html, /<a href="(?!https:|\.\.\/)([^"]*)"/g).map((href) => [
      name,
      href.startsWith("#") ? `${name}.html${href}` : href,
    ]),
  );
  expect(links.length).toBeGreaterThan(1000);
  expect(links.filter(([, address]) => !lands(address)).map((link) => link.join(" → "))).toEqual(
    [],
  );
});

test("every option of the app has its paragraph", () => {
  const reading = Object.keys(READING_LABELS).map((key) => `files.html#${key}`);
  const addresses = [...OPTIONS.map(({ key }) => `options.html#${key}`), ...reading];
  expect(addresses.filter((address) => !lands(address))).toEqual([]);
});

test("every warning has its paragraph in docs/warnings.md", () => {
  const types = sourcesIn("bindings/types", /\.ts$/);
  const unions = matchesIn(
    types,
    /(?:type WarningCode =|interface TableWarning \{\s*code:)([^;]*);/g,
  );
  const codes = new Set([
    ...matchesIn(unions.join().replace('["code"]', ""), /"([a-z-]+)"/g),
    ...matchesIn(sourcesIn("cpp", /\.(?:cpp|h)$/), /warnings_?(?:\(\))?\.Add\(\s*"([a-z-]+)"/g),
    ...matchesIn(sourcesIn("web", /\.tsx?$/), /\bcode: "([a-z-]+)"/g),
  ]);
  expect([...codes]).toEqual(expect.arrayContaining(["renamed", "separation", "other-data"]));
  expect([...codes].filter((code) => !lands(`warnings.html#${code}`))).toEqual([]);
});

test("the reference has every export, and the meaning of each member", async () => {
  const names = Object.keys(await import("ogive"));
  expect(names.filter((name) => !lands(`reference.html#${name.toLowerCase()}`))).toEqual([]);
  expect(rendered.get("reference")).toMatch(/decimal\?.*\n.*href="#decimalmark-type"/);
  expect(rendered.get("reference")).toContain("The first row of data, counting from 1.");
});

test("formulas are typeset, and no page loads anything from elsewhere", () => {
  expect(rendered.get("ordinal")).toContain("<mfrac>");
  for (const html of rendered.values()) {
    expect(html).not.toMatch(/\$<code|language-math/);
    expect(html).not.toMatch(/<(?:script|link|img|iframe)[^>]*(?:src|href)="(?:https?:)?\/\//);
  }
});
