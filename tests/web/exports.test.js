import { expect, test } from "vitest";
import { gridAsHtml, gridAsText } from "../../web/exports/clipboard.ts";
import { toCsv } from "../../web/exports/csv.ts";
import { scriptOf } from "../../web/exports/script.ts";
import { readLink, writeLink } from "../../web/session/link.ts";
import { readSaved, writeSaved } from "../../web/session/saved.ts";

const spec = { model: "ordinal", formula: "`a & b` ~ x", levels: { x: ['"[\n#', "é, +"] } };

test("CSV keeps numbers as numbers and text as text", () => {
  const row = [-1.5, "-1", null, Number.NaN, "=1+1", "@a", 'a,"b"', "a;=b"];
  expect(toCsv([row])).toBe(`\ufeff-1.5,-1,,,'=1+1,'@a,"a,""b""","a;'=b"\r\n`);
});

test("a copied table holds no markup or formula from the data", () => {
  const grid = { head: ["Term", "p"], rows: [{ cells: ["<b>\t=x", "<0.001"] }, { cells: ["+a"] }] };
  expect(gridAsText(grid)).toBe("Term\tp\n<b> =x\t<0.001\n'+a");
  expect(gridAsHtml(grid)).not.toContain("<b>");
});

test("the script holds the spec exactly", async () => {
  const dataset = { file: { name: "a.csv" }, options: {}, table: { columns: [] } };
  const script = await scriptOf({ spec, dataset });
  expect(JSON.parse(/fit\(table, (.*)\);\nconsole/s.exec(script)[1])).toEqual(spec);
});

test("a link returns its model, or says that it is damaged", () => {
  const link = writeLink({ example: "wine", spec });
  expect(readLink(link)).toEqual({ example: "wine", spec });
  expect(() => readLink(link.slice(0, -9))).toThrow("cut short");
  expect(() => readLink('#spec={"model":"x","formula":"y ~ 1"}')).toThrow("no model named “x”");
});

test("a saved analysis returns every byte of a large file", async () => {
  const bytes = Buffer.from(Uint8Array.from({ length: 2_000_003 }, (_, i) => i * 31));
  const dataset = { file: new File([bytes], "a.sav"), options: { missing: ["-99"] } };
  const saved = await readSaved(
    await writeSaved({ dataset, results: [{ id: 2, spec, dataset, picks: {} }] }),
  );
  expect(bytes.equals(Buffer.from(await saved.source.file.arrayBuffer()))).toBe(true);
  expect(saved.models).toEqual([{ id: 2, spec, options: dataset.options, picks: {} }]);
});

test("format 1 stays readable", async () => {
  const text = `{"format": "ogive-analysis", "version": 1, "fileName": "a.csv", "options": {},
    "models": [{"id": 1, "spec": {"model": "ordinal", "formula": "y ~ 1"}}], "data": "eQoxCjIK"}`;
  const { source, models } = await readSaved(new Blob([text]));
  expect([await source.file.text(), models[0].spec.formula]).toEqual(["y\n1\n2\n", "y ~ 1"]);
});
