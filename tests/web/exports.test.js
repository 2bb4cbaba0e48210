import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { AS_FOUND, prepared } from "../../web/data/recipe.ts";
import { gridAsHtml, gridAsText } from "../../web/exports/clipboard.ts";
import { toCsv } from "../../web/exports/csv.ts";
import { withResolution } from "../../web/exports/png.ts";
import { scriptOf } from "../../web/exports/script.ts";

const spec = { model: "ordinal", formula: "`a & b` ~ x", levels: { x: ['"[\n#', "é, +"] } };

test("CSV keeps numbers as numbers and text as text", () => {
  const row = [-1.5, "-1", null, Number.NaN, "=1+1", "@a", 'a,"b"', "a;=b"];
  expect(toCsv([row])).toBe(`\ufeff-1.5,-1,,,'=1+1,'@a,"a,""b""","a;'=b"\r\n`);
});

test("a copied table holds no markup or formula from the data", () => {
  const grid = { head: ["Term", "p"], rows: [{ cells: ["<b>\t=x", "<0.001"] }, { cells: ["+a"] }] };
  expect(gridAsText(grid)).toBe("Term\tp\n<b> =x\t<0.001\n'+a");
  expect(gridAsHtml(grid)).not.toContain("<b>");
  // Word would print the apostrophe, so the cell's format guards it instead.
  expect(gridAsHtml(grid)).toMatch(/mso-number-format:'\\@';">\+a</);
});

test("the script holds the spec exactly", async () => {
  const dataset = await prepared(new File(["a & b,x\n1,2\n"], "a.csv"), AS_FOUND);
  const script = await scriptOf({ spec, dataset, picks: {} });
  expect(JSON.parse(/fit\(table, (.*)\);\nconsole/s.exec(script)[1])).toEqual(spec);
});

test("a PNG states 300 dots per inch, in a chunk whose checksum is right", async () => {
  const pixel =
    "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==";
  const png = Buffer.from(await withResolution(`data:image/png;base64,${pixel}`).arrayBuffer());
  expect(png.toString("latin1", 37, 41)).toBe("pHYs");
  expect([png.readUInt32BE(41), png.readUInt32BE(45), png[49]]).toEqual([11811, 11811, 1]);
  // A gzip stream ends with the same checksum of its contents.
  const zipped = gzipSync(png.subarray(37, 50));
  expect(png.readUInt32BE(50)).toBe(zipped.readUInt32LE(zipped.length - 8));
  expect(png.subarray(54)).toEqual(Buffer.from(pixel, "base64").subarray(33));
});
