import type { Context } from "../data/context.js";
import { checkLimit } from "../data/limits.js";
import { readCsv } from "./csv/read-csv.js";
import { decodeText, startsWith } from "./decode.js";
import { refuseBinary, refuseForeign } from "./foreign.js";
import type { Reading } from "./reading.js";

type Reader = (bytes: Uint8Array, context: Context) => Reading | Promise<Reading>;

interface BinaryFormat {
  matches(bytes: Uint8Array): boolean;
  load(): Promise<Reader>;
}

const signedBy =
  (...signatures: string[]) =>
  (bytes: Uint8Array) =>
    signatures.some((signature) => startsWith(bytes, signature));

/** Before it had tags, a Stata file began with its format's number, its byte order and a 1. */
const isOldStata = ([release = 0, order, kind]: Uint8Array) =>
  release >= 102 && release <= 115 && (order === 1 || order === 2) && kind === 1;

const BINARY_FORMATS: BinaryFormat[] = [
  {
    matches: signedBy("PK\x03\x04", "\xd0\xcf\x11\xe0"),
    load: async () => (await import("./excel/read-excel.js")).readExcel,
  },
  {
    matches: signedBy("$FL2", "$FL3"),
    load: async () => (await import("./spss/read-spss.js")).readSpss,
  },
  {
    matches: (bytes) => startsWith(bytes, "<stata_dta>") || isOldStata(bytes),
    load: async () => (await import("./stata/read-stata.js")).readStata,
  },
];

/** JSON below a comment or a code fence is broken JSON, not a table of one column. */
const JSON_START = /^\s*(?:\{\s*["}]|\[\s*[[\]{])|^(?:(?:```|\/\/|\/\*).*[\r\n]\s*){1,5}[[{]/;

export async function readText(file: string, context: Context): Promise<Reading> {
  // Editors add byte-order marks in front, and DOS added an end-of-file mark behind.
  const text = file.slice(
    Math.max(0, file.search(/[^\ufeff]/)),
    file.endsWith("\x1a") ? -1 : undefined,
  );
  const start = text.slice(0, 4096);
  refuseForeign(start);
  refuseBinary(start);
  if (!JSON_START.test(start) && !isNamedJson(start, context)) {
    return readCsv(text, context);
  }
  return (await import("./read-json.js")).readJson(text, context);
}

function isNamedJson(start: string, { options }: Context): boolean {
  return /\.json$/i.test(options.name ?? "") && /^\s*[[{]/.test(start);
}

export async function readBytes(file: Uint8Array, context: Context): Promise<Reading> {
  checkLimit("bytes", file.length);
  const bytes = startsWith(file, "\x1f\x8b")
    ? await (await import("./inflate.js")).inflateAll([file], "gzip")
    : file;
  const format = BINARY_FORMATS.find(({ matches }) => matches(bytes));
  if (format) return (await format.load())(bytes, context);

  refuseForeign(String.fromCharCode(...bytes.subarray(0, 1000)));
  const { text, encoding } = decodeText(bytes, context);
  const { columns, detected } = await readText(text, context);
  return { columns, detected: { ...detected, encoding } };
}
