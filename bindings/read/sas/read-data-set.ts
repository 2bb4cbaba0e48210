import type { Context } from "../../data/context.js";
import { checkLimit } from "../../data/limits.js";
import { ByteReader } from "../byte-reader.js";
import { fieldDecoder } from "../field-decoder.js";
import type { Reading } from "../reading.js";
import { storedColumns } from "../stored-columns.js";
import { Description } from "./description.js";
import { type Layout, PAGE, plainRowsOf, readLayout, STATE, subheadersOf } from "./pages.js";
import { readVariable, type SasVariable } from "./variables.js";

/** By SAS's number for each. Any other is tried as UTF-8, and gets a warning if it is not. */
const ENCODINGS: Record<number, string> = {
  20: "utf-8",
  29: "windows-1252",
  30: "iso-8859-2",
  31: "iso-8859-3",
  32: "iso-8859-4",
  33: "iso-8859-5",
  34: "iso-8859-6",
  35: "iso-8859-7",
  36: "iso-8859-8",
  37: "iso-8859-9",
  39: "windows-874",
  40: "iso-8859-15",
  ...Object.fromEntries([0, 1, 2, 3, 4, 5, 6, 7, 8].map((at) => [60 + at, `windows-125${at}`])),
  118: "big5",
  123: "big5",
  125: "gbk",
  126: "gbk",
  134: "euc-jp",
  136: "shift_jis",
  138: "shift_jis",
  140: "euc-kr",
  141: "euc-kr",
  205: "gb18030",
};

interface StoredRow {
  bytes: Uint8Array;
  state: number;
}

/** Goes through the pages, which hold the description and then the rows. */
function gather(file: ByteReader, layout: Layout, description: Description): StoredRow[] {
  const rows: StoredRow[] = [];
  let deleted = 0;
  for (const page of layout.pages) {
    for (const subheader of subheadersOf(file, layout, page)) {
      const { bytes, state, mayBeRow } = subheader;
      // A row that compression would not shorten is kept as it is, and may begin like anything.
      const isAfterDescription = description.isComplete && !(page.type & PAGE.amendments);
      const isPlainRow =
        mayBeRow &&
        (isAfterDescription || !description.kindOf(bytes)) &&
        bytes.length === description.rowLength;
      if (state !== 0 || isPlainRow) rows.push(subheader);
      else description.add(bytes);
    }
    if (!(page.type & (PAGE.data | PAGE.mixed))) continue;
    const room = page.type & PAGE.data ? page.blockCount : description.rowsOnMixedPage;
    const count = Math.min(room, description.rowCount - rows.length - deleted);
    for (const bytes of plainRowsOf(file, layout, page, description.rowLength, count)) {
      if (bytes) rows.push({ bytes, state: 0 });
      else deleted++;
    }
    checkLimit("rows", rows.length + deleted);
  }
  const expected = description.rowCount - description.deletedCount;
  if (rows.length !== expected)
    throw file.damaged(`it has ${rows.length} rows, and claims ${expected}`);
  return rows;
}

function joinRows(file: ByteReader, rows: StoredRow[], { rowLength, expander }: Description) {
  checkLimit("bytes", rows.length * rowLength);
  const joined = new Uint8Array(rows.length * rowLength);
  for (const [index, { bytes, state }] of rows.entries()) {
    const row = joined.subarray(index * rowLength, (index + 1) * rowLength);
    const isPacked = state & STATE.compressed;
    const size = isPacked ? expander(file.over(bytes), row) : bytes.length;
    if (size !== rowLength) throw file.damaged(`row ${index + 1} has the wrong length`);
    if (!isPacked) row.set(bytes);
  }
  return joined;
}

/** A short number is a double without its least significant bytes. Every missing value is a NaN. */
function numberReader(bytes: Uint8Array, littleEndian: boolean) {
  const double = new DataView(new ArrayBuffer(8));
  return (start: number, width: number) => {
    for (let at = 0; at < 8; at++)
      double.setUint8(
        at,
        at < width ? (bytes[start + (littleEndian ? width - 1 - at : at)] ?? 0) : 0,
      );
    return double.getFloat64(0);
  };
}

/** Reads a SAS data set (.sas7bdat), plain or with either compression. */
export function readDataSet(whole: Uint8Array, context: Context): Reading {
  const file = new ByteReader(whole, "SAS");
  const layout = readLayout(file);
  const description = new Description(file, layout.word);
  const stored = gather(file, layout, description);
  const encoding = context.options.encoding ?? ENCODINGS[layout.encodingCode];
  const decode = fieldDecoder(encoding, context);
  const variables = description.variables(decode);
  const bytes = joinRows(file, stored, description);
  if (stored.some(({ state }) => state & STATE.moved)) {
    const message =
      "SAS moved some rows when they were edited, so they may be in another order than SAS shows. " +
      "If their order matters, copy the data set in SAS, and read the copy.";
    context.warn("assumed", message);
  }
  const readNumber = numberReader(bytes, file.littleEndian);
  const rows = { count: stored.length, length: description.rowLength, bytes, readNumber, decode };
  const names = variables.map(({ name }) => name);
  const read = (at: number) => readVariable(variables[at] as SasVariable, rows);
  return {
    columns: storedColumns(names, rows.count, read, context),
    detected: { format: "sas", ...(encoding && { encoding }) },
  };
}
