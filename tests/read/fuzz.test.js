import { utils, write } from "@e965/xlsx";
import fc from "fast-check";
import Papa from "papaparse";
import { expect, test } from "vitest";
import { toTable } from "../../bindings/data/to-table.ts";
import { OgiveError } from "../../bindings/errors.ts";
import { plainNumber } from "../../bindings/read/csv/plain-number.ts";
import { SAS_COLUMNS, sasDataSet } from "./sas-writer.js";
import { contents, fixture, read, readTable } from "./support.js";

const runs = (count) => ({ seed: 7, numRuns: count * Number(process.env.FUZZ_SCALE ?? 1) });
const textOf = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((parts) => parts.join(""));

/** Any input gives a sound table or one of our own errors. */
async function expectTableOrError(input) {
  let table;
  try {
    table = await readTable(input);
  } catch (error) {
    if (error instanceof OgiveError) return;
    throw error;
  }
  expect(toTable(table).columns).toHaveLength(new Set(table.columns.map(({ name }) => name)).size);
  expect(table.rowNumbers?.length ?? table.rowCount).toBe(table.rowCount);
}

test("the quick conversion of numbers agrees with Number to the last bit", () => {
  const digits = textOf("0123456789", 19);
  const exponent = fc.constantFrom("", "", "", "e5", "E-12", "e", "e+400", "x");
  const spelling = fc.tuple(fc.constantFrom("", "-", "+"), digits, digits, exponent);
  const agrees = ([sign, whole, fraction, power]) => {
    const text = `${sign}${whole}.${fraction}${power}`;
    expect(plainNumber(`9${text}9`, 1, text.length + 1, 46)).toBe(Number(text));
    expect(plainNumber(text.replace(".", ","), 0, text.length, 44)).toBe(Number(text));
  };
  fc.assert(fc.property(spelling, agrees), runs(3000));
});

test("what Papa Parse writes comes back, with nothing given but the text", async () => {
  const number = fc.option(fc.double({ min: -1e15, max: 1e15, noNaN: true }).map((x) => x + 0));
  const label = textOf(["a", "é", " b", ",", ";", "\t", '"', "\n", "|", "1"], 5).map(
    (s) => `k${s}k`,
  );
  const rows = fc.array(
    fc.record({ x: number, g: label, n: fc.nat() }, { noNullPrototype: true }),
    { minLength: 1 },
  );
  const format = fc.record({
    delimiter: fc.constantFrom(",", "\t", "|"),
    newline: fc.constantFrom("\n", "\r\n", "\r"),
    quotes: fc.boolean(),
  });
  const comesBack = async (data, config) => {
    const expected = ["x", "g", "n"].map((name) => [name, data.map((row) => row[name])]);
    expect(await read(Papa.unparse(data, config))).toEqual(Object.fromEntries(expected));
  };
  await fc.assert(fc.asyncProperty(rows, format, comesBack), runs(300));
});

test("a file and its cells as strings give the same column", async () => {
  const cell = fc.constantFrom(
    ..."1|02|-3.5|0,5|1,234|1.234|4+|x||NA|-|Inf|1e3|5%|2020-01-02".split("|"),
  );
  const agree = async (x) => {
    const text = ["id\tx", ...x.map((value, row) => `${row}\t${value}`)].join("\n");
    const outcome = (cells) => cells.code ?? cells;
    expect(outcome((await read(text)).x)).toEqual(outcome(contents(toTable({ x })).x));
  };
  await fc.assert(fc.asyncProperty(fc.array(cell, { minLength: 1 }), agree), runs(500));
});

test("any text is read or refused", async () => {
  const pieces = [
    ...',,;\t "\n\n\r12.-a#[{',
    '""',
    "NA",
    "sep=",
    "Total",
    "1/2/2020",
    "\ufeff",
    "\0",
  ];
  await fc.assert(fc.asyncProperty(textOf(pieces, 40), expectTableOrError), runs(2000));
});

test("any JSON is read or refused", async () => {
  await fc.assert(fc.asyncProperty(fc.json({ maxDepth: 3 }), expectTableOrError), runs(500));
});

const sheet = utils.json_to_sheet([{ x: 1, g: "a" }]);
const FILES = [
  ...[
    "plain.sav",
    "compressed.sav",
    "zlib.zsav",
    "stata-7.dta",
    "stata-12.dta",
    "stata-14.dta",
    "pspp.por",
    "version-5.xpt",
    "version-8.xpt",
    "workspace.RData",
    "ascii.rds",
    "matrix.rds",
    "lz4.arrow",
    "stream.arrows",
    "nano.parquet",
  ].map((name) => [name, fixture(name)]),
  ...["none", "char", "binary"].map((method) => [
    `a SAS data set with compression ${method}`,
    sasDataSet(SAS_COLUMNS, { compression: method === "none" ? undefined : method, deleted: [2] }),
  ]),
  ["a workbook", write(utils.book_new(sheet), { type: "buffer", compression: true })],
];

test.each(FILES)("%s is read or refused after any damage", async (_, original) => {
  const place = fc.noBias(fc.nat(original.length - 1));
  const byte = fc.oneof(fc.constantFrom(0, 1, 127, 128, 255), fc.nat(255));
  const edits = fc.array(fc.tuple(place, byte), { maxLength: 8 });
  const survives = (changes, end) => {
    const bytes = Uint8Array.from(original);
    for (const [at, value] of changes) bytes[at] = value;
    return expectTableOrError(bytes.subarray(0, end ?? undefined));
  };
  const end = fc.oneof(
    { weight: 4, arbitrary: fc.constant(null) },
    { weight: 1, arbitrary: place },
  );
  await fc.assert(fc.asyncProperty(edits, end, survives), runs(150));
});
