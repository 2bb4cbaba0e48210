import { OgiveError } from "../errors.js";

const SAVE = "Save the data as CSV, or as an Excel, SPSS, Stata, SAS, R or Parquet file.";

/** Files that people try, and that would otherwise pass for a text with one strange column. */
const FOREIGN: [pattern: RegExp, kind: string, remedy?: string][] = [
  [/^\s*<(?:!doctype|html|\?xml|table|meta)/i, "a web page or XML"],
  [/^%PDF-/, "a PDF"],
  [/^\{\\rtf/, "a word processor's document"],
  [
    /^\*\*COMPRESSED\*\*/,
    "from SAS's PROC CPORT",
    "In SAS, read it with PROC CIMPORT, and open the .sas7bdat file that this gives.",
  ],
  [
    /^\0{12}\xc2\xea\x81\x63/,
    "a SAS catalogue of formats (.sas7bcat)",
    "Open the .sas7bdat file that goes with it.",
  ],
  [
    /^.{0,200}SPSS PORT FILE|^.{440,480}SPSSPORT/s,
    "an SPSS portable file given as text",
    "Pass its bytes.",
  ],
  [/^.{8}ENCRYPTEDSAV/s, "an SPSS file with a password", "In SPSS, save a copy without one."],
  [
    /^(?:7z\xbc\xaf|Rar![^ -~]{2}|.{257}ustar[\0 ])/s,
    "a 7z, RAR or tar archive",
    "Unpack it, and open the table inside.",
  ],
  [/^FEA1\0/, "in the first version of Feather", "Save it again with a current Arrow."],
  [/^PARE\p{Cc}/u, "an encrypted Parquet file", "Save a copy without encryption."],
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
