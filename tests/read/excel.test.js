import { CFB, utils, write } from "@e965/xlsx";
import { expect, test } from "vitest";
import { contents, days, read, readTable, warningsOf } from "./support.js";

function workbook(sheets, { bookType = "xlsx", edit } = {}) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) {
    utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  }
  edit?.(book);
  return write(book, { type: "buffer", bookType, compression: true });
}

const date = (serial) => ({ t: "n", v: serial, z: "dd/mm/yyyy" });
const DATA = [
  ["Trial 7"],
  [],
  [null, "dose", "city", "seen", "dead"],
  [null, { t: "n", v: 1.234, z: '0" days"' }, " Zürich", date(43924), true],
  [],
  [null, "2.5", "NA", "2020-04-13", false],
  [null, { t: "e", v: 42 }, "Bern", null, true],
];

test.each(["xlsx", "xlsb", "biff8", "ods"])("reads stored values from %s", async (bookType) => {
  const table = await readTable(workbook({ Data: DATA }, { bookType }));
  expect(contents(table)).toEqual({
    dose: [1.234, 2.5, null],
    city: ["Zürich", null, "Bern"],
    seen: [days("2020-04-03"), days("2020-04-13"), null],
    dead: ["true", "false", "true"],
  });
  expect([...table.rowNumbers]).toEqual([4, 6, 7]);
});

test("passes over notes and hidden sheets, and takes a choice", async () => {
  const table = (x) => [
    ["x", "y"],
    [x, 0],
  ];
  const bytes = workbook(
    { Notes: [["Read me"], ["first"]], Old: table(1), First: table(2), Second: table(3) },
    { edit: (book) => utils.book_set_sheet_visibility(book, "Old", 1) },
  );
  const chosen = await readTable(bytes);
  expect(chosen.detected).toMatchObject({
    sheet: "First",
    sheets: ["Notes", "Old", "First", "Second"],
  });
  expect(warningsOf(chosen)).toContain('"Second"');
  expect((await read(bytes, { sheet: "second" })).x).toEqual([3]);
  expect((await read(bytes, { sheet: 2 })).x).toEqual([1]);
  await expect(read(bytes, { sheet: "Third" })).rejects.toThrow(/no sheet "Third".*"Second"/);
});

test("knows dates counted from 1904", async () => {
  const edit = (book) => Object.assign(book, { Workbook: { WBProps: { date1904: true } } });
  const { seen } = await read(workbook({ Data: [["seen"], [date(1.5)]] }, { edit }));
  expect(seen).toEqual([days("1904-01-02T12:00Z")]);
});

test("gives a merged cell to each of its rows", async () => {
  const rows = [
    ["id", "x"],
    [7, 1],
    [null, 2],
    [null, 3],
  ];
  const edit = (book) =>
    Object.assign(book.Sheets.Data, { "!merges": [utils.decode_range("A2:A3")] });
  expect((await read(workbook({ Data: rows }, { edit }))).id).toEqual([7, 7, null]);
});

test("names a cell that Excel made a date of, and a formula without a value", async () => {
  const rows = [
    ["x", "y"],
    [1.5, 1],
    [date(43924), { t: "n", f: "B2+1" }],
    [2.5, 3],
  ];
  const { x, y } = await read(workbook({ Data: rows }));
  expect(x.message).toMatch(/holds numbers, but also "2020-04-03.* in row 3/);
  expect(y.message).toMatch(/never calculated in row 3/);
});

function withUnzippedSize(size) {
  const bytes = workbook({ Data: DATA });
  bytes.writeUInt32LE(size, 22);
  bytes.writeUInt32LE(size, bytes.indexOf("PK\x01\x02") + 24);
  return bytes;
}

test("refuses an archive that is too large, or larger than it claims", async () => {
  await expect(read(withUnzippedSize(3e8))).rejects.toMatchObject({ code: "too-large" });
  await expect(read(withUnzippedSize(10))).rejects.toMatchObject({ code: "unreadable" });
});

test("refuses a damaged archive", async () => {
  const bytes = workbook({ Data: DATA });
  await expect(read(bytes.subarray(0, -30))).rejects.toThrow(/ends early/);
  bytes[bytes.indexOf("sheet1.xml") + 200] ^= 1;
  await expect(read(bytes)).rejects.toThrow(/damaged/);
});

test.each(["<f>1</f>", "<f>1</f><v></v>"])("%s is no zero", async (formula) => {
  const zip = CFB.read(workbook({ Data: [["x"], [0], [77]] }), { type: "buffer" });
  const part = CFB.find(zip, "sheet1.xml");
  const xml = Buffer.from(part.content).toString().replace("<v>77</v>", formula);
  CFB.utils.cfb_add(zip, "/xl/worksheets/sheet1.xml", Buffer.from(xml));
  const { x } = await read(CFB.write(zip, { type: "buffer", fileType: "zip" }));
  expect(x.message).toMatch(/never calculated in row 3/);
});
