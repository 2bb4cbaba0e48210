import { existsSync, readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { casesOf, describeArea } from "./runner.js";

const here = (path) => new URL(path, import.meta.url);
const areas = readdirSync(here("cases")).map((file) => file.replace(/\.json$/, ""));

for (const area of areas) {
  if (!existsSync(here(`${area}.test.js`))) describeArea(area);
}

test("the data folder holds exactly the files that the cases use", () => {
  const readers = areas.flatMap(casesOf).flatMap((one) => [one, ...(one.expect.calls ?? [])]);
  const used = new Set(readers.flatMap(({ data }) => data ?? []));
  expect(new Set(readdirSync(here("data")))).toEqual(used);
});
