import { OgiveError } from "../errors.js";

const SAVE = "Save the data as CSV, Excel, SPSS (.sav), Stata (.dta) or JSON.";
export const UNPACK = "Unpack it, and open the table inside.";
const FROM_SAS = "In SAS, write the data as CSV with PROC EXPORT.";

/** Files that people try, and that would otherwise pass for a text with one strange column. */
const FOREIGN: [pattern: RegExp, kind: string, remedy?: string][] = [
  [/^\s*<(?:!doctype|html|\?xml|table|meta)/i, "a web page or XML"],
  [/^%PDF-/, "a PDF"],
  [/^\{\\rtf/, "a word processor's document"],
  [
    /^(?:RD[XAB]\d\n|[XB]\n\0|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n)/,
    "one of R's own (.rds or .RData)",
    "In R, write the data frame as CSV with write.csv.",
  ],
  [/^HEADER RECORD\*{7}|^\*\*COMPRESSED\*\*/, "a SAS transport file", FROM_SAS],
  [/^\0{12}\xc2\xea\x81/, "a SAS data set (.sas7bdat)", FROM_SAS],
  [
    /^.{0,200}ASCII SPSS PORT FILE|^.{440,480}SPSSPORT/s,
    "an SPSS portable file (.por)",
    "Open it in SPSS or the free PSPP, and save it as .sav.",
  ],
  [/^.{8}ENCRYPTEDSAV/s, "an SPSS file with a password", "In SPSS, save a copy without one."],
  [
    /^(?:BZh\d1AY&SY|\xfd7zXZ|7z\xbc\xaf|Rar![^ -~]{2}|\(\xb5\/\xfd)/s,
    "a bzip2, xz, 7z, RAR or zstd archive",
    UNPACK,
  ],
  [/^PAR1\p{Cc}/u, "a Parquet file"],
  [/^(?:ARROW1|FEA1)\0/, "an Arrow or Feather file"],
  [/^SQLite format 3\0/, "an SQLite database"],
];

export function foreignFile(kind: string, remedy = SAVE): OgiveError {
  return new OgiveError("unreadable", `The file is ${kind}, which cannot be read. ${remedy}`);
}

/** `start` is the top of a file: its text, or its bytes as one character each. */
export function refuseForeign(start: string): void {
  const [, kind, remedy] = FOREIGN.find(([pattern]) => pattern.test(start)) ?? [];
  if (kind) throw foreignFile(kind, remedy);
}

export function refuseBinary(start: string): void {
  const controls = start.match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  if (controls <= 2 + start.length / 20) return;
  throw new OgiveError("unreadable", `The file is not text or a known table. ${SAVE}`);
}
