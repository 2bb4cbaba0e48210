import type { Meaning } from "../../data/stored.js";
import type { StoredVariable } from "../stored-columns.js";

/** A variable of either kind of SAS file. */
export interface SasVariable {
  name: string;
  label: string;
  format: string;
  isNumber: boolean;
  /** Its place in a row. */
  offset: number;
  width: number;
}

/** Rows of one length, and how their cells are written. */
export interface SasRows {
  count: number;
  length: number;
  bytes: Uint8Array;
  readNumber(start: number, width: number): number;
  decode(bytes: Uint8Array): string;
}

const anyOf = (names: string) => new RegExp(`^(?:${names.replaceAll(" ", "|")})$`);

const DATE = anyOf(
  "DATE DAY DOWNAME JULDAY JULIAN MONNAME MONTH MONYY QTRR? YEAR YYMON NENGO MINGUO H(?:EB)?DATE " +
    "WEEK(?:DAT[EX]|DAY|[UVW]) WORDDAT[EX] (?:DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]? " +
    "(?:[BE]|IS)8601DA NLDATE\\w* [A-Z]{3}DF(?:DD|DE|DN|DWN|MN|MY|WDX|WKX)",
);
const DATE_AND_TIME = anyOf(
  "DATETIME DATEAMPM MDYAMPM DT(?:DATE|MONYY|WKDATX|YEAR|YYQC) (?:[BE]|IS)8601(?:D[NTXZ]|LX) " +
    "NLDATM\\w* [A-Z]{3}DFDT",
);
const TIME = anyOf("TIME TIMEAMPM TOD HHMM HOUR MMSS (?:[BE]|IS)8601(?:T[MXZ]|LZ) NLTIM\\w*");
/** SAS counts from 1 January 1960. */
const DAYS_TO_1970 = 3653;

function readNumbers({ offset, width, format }: SasVariable, rows: SasRows): StoredVariable {
  const name = format.toUpperCase().replace(/[\d.]*$/, "");
  const perDay = DATE.test(name) ? 1 : DATE_AND_TIME.test(name) ? 86_400 : 0;
  const cells = new Float64Array(rows.count);
  for (let row = 0; row < rows.count; row++) {
    const value = rows.readNumber(row * rows.length + offset, width);
    cells[row] = perDay ? (value - DAYS_TO_1970 * perDay) / perDay : value;
  }
  const meaning: Meaning = TIME.test(name) ? { unit: "seconds" } : { date: perDay > 0 };
  return { cells, ...meaning };
}

/** SAS pads a text with spaces, and other writers with zeros. */
export function unpadded(bytes: Uint8Array): Uint8Array {
  let end = bytes.length;
  while (end > 0 && (bytes[end - 1] === 0x20 || bytes[end - 1] === 0)) end--;
  return bytes.subarray(0, end);
}

export function fitsRow({ isNumber, offset, width }: SasVariable, rowLength: number): boolean {
  const isSized = isNumber ? width >= 2 && width <= 8 : width >= 0;
  return isSized && offset >= 0 && offset + width <= rowLength;
}

export function readVariable(variable: SasVariable, rows: SasRows): StoredVariable {
  const { offset, width, label } = variable;
  if (variable.isNumber) return { ...readNumbers(variable, rows), label };
  const cells = Array.from({ length: rows.count }, (_, row) => {
    const start = row * rows.length + offset;
    return rows.decode(unpadded(rows.bytes.subarray(start, start + width)));
  });
  return { cells, label };
}
