import type { Context } from "../data/context.js";
import { checkLimit } from "../data/limits.js";
import { OgiveError } from "../errors.js";
import { readCsv } from "./csv/read-csv.js";
import { decodeText, startsWith } from "./decode.js";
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

const FORMATS = "Save the data as CSV, Excel, SPSS (.sav), Stata (.dta) or JSON.";

/** Files that people try, and that would otherwise pass for a text with one strange column. */
const FOREIGN: [pattern: RegExp, kind: string][] = [
  [/^\s*<(?:!doctype|html|\?xml|table|meta)/i, "a web page or XML"],
  [/^%PDF-/, "a PDF"],
  [/^\{\\rtf/, "a word processor's document"],
  [/^(?:RD[XA]\d\n|X\n\0)/, "one of R's own"],
  [/^HEADER RECORD\*{7}/, "a SAS transport file"],
];

function refuseForeign(start: string): void {
  const controls = start.match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  const isBinary = controls > 2 + start.length / 20;
  const kind =
    FOREIGN.find(([pattern]) => pattern.test(start))?.[1] ??
    (isBinary && "not text or a known table");
  if (kind) throw new OgiveError("unreadable", `The file is ${kind}. ${FORMATS}`);
}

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

  const { text, encoding } = decodeText(bytes, context);
  const { columns, detected } = await readText(text, context);
  return { columns, detected: { ...detected, encoding } };
}
