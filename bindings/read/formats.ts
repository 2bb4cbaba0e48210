import type { Context } from "../data/context.js";
import { checkLimit } from "../data/limits.js";
import { unpackingError } from "./archive/unpacked.js";
import { readCsv } from "./csv/read-csv.js";
import { decodeText, startsWith } from "./decode.js";
import { foreignFile, refuseBinary, refuseForeign } from "./foreign.js";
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

const beginsLike = (pattern: RegExp) => (bytes: Uint8Array) =>
  pattern.test(String.fromCharCode(...bytes.subarray(0, 500)));

type Unpacker = (bytes: Uint8Array) => Uint8Array | Promise<Uint8Array>;

const COMPRESSIONS: { matches(bytes: Uint8Array): boolean; load(): Promise<Unpacker> }[] = [
  {
    matches: signedBy("\x1f\x8b"),
    load: async () => (await import("./archive/inflate.js")).unpackGzip,
  },
  {
    matches: beginsLike(/^BZh\d1AY&SY/),
    load: async () => (await import("./archive/bzip2.js")).unpackBzip2,
  },
  { matches: signedBy("\xfd7zXZ"), load: async () => (await import("./archive/xz.js")).unpackXz },
  {
    matches: signedBy("(\xb5/\xfd"),
    load: async () => (await import("./archive/zstd.js")).unpackZstd,
  },
];
/** Enough for a zipped .rds that was gzipped again, and an end to an archive that holds itself. */
const MOST_WRAPPINGS = 3;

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
  {
    matches: beginsLike(/^.{0,200}SPSS PORT FILE|^.{440,480}SPSSPORT/s),
    load: async () => (await import("./spss/read-portable.js")).readPortable,
  },
  {
    matches: signedBy("HEADER RECORD*******LIB"),
    load: async () => (await import("./sas/read-transport.js")).readTransport,
  },
  {
    matches: beginsLike(/^\0{12}\xc2\xea\x81\x60/),
    load: async () => (await import("./sas/read-data-set.js")).readDataSet,
  },
  {
    matches: beginsLike(
      /^(?:RD[XAB][23]\r?\n)?(?:X\n\0\0\0|B\n.\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n)/s,
    ),
    load: async () => (await import("./r/read-r.js")).readR,
  },
  {
    matches: beginsLike(/^PAR1\p{Cc}/u),
    load: async () => (await import("./arrow/read-parquet.js")).readParquet,
  },
  {
    matches: signedBy("ARROW1\0", "\xff\xff\xff\xff"),
    load: async () => (await import("./arrow/read-arrow.js")).readArrow,
  },
];

/** JSON below a comment or a code fence is broken JSON, not a table of one column. */
const JSON_START = /^\s*(?:\{\s*["}]|\[\s*[[\]{])|^(?:(?:```|\/\/|\/\*).*[\r\n]\s*){1,5}[[{]/;

/** A table that was copied from Markdown. The opening line stays as an empty one, so that rows keep their numbers. */
function withoutFence(text: string): string {
  const opening = /^```\w*(?=[\r\n])/.exec(text)?.[0];
  const body = opening && text.trimEnd();
  return body?.endsWith("\n```") ? body.slice(opening?.length, -3) : text;
}

export async function readText(file: string, context: Context): Promise<Reading> {
  // Editors add byte-order marks in front, and DOS added an end-of-file mark behind.
  const unmarked = file.slice(
    Math.max(0, file.search(/[^\ufeff]/)),
    file.endsWith("\x1a") ? -1 : undefined,
  );
  const text = withoutFence(unmarked);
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

/** What a compressed file or a zip archive holds, or undefined for any other file. */
async function unwrap(bytes: Uint8Array, context: Context) {
  if (startsWith(bytes, "PK\x03\x04") || startsWith(bytes, "PK\x05\x06"))
    return (await import("./archive/member.js")).unpackMember(bytes, context);
  const unpack = await COMPRESSIONS.find(({ matches }) => matches(bytes))?.load();
  try {
    return unpack && { bytes: await unpack(bytes), detected: {} };
  } catch (cause) {
    throw unpackingError(cause);
  }
}

export async function readBytes(bytes: Uint8Array, context: Context, depth = 0): Promise<Reading> {
  checkLimit("bytes", bytes.length);
  const inner = await unwrap(bytes, context);
  if (inner) {
    if (depth === MOST_WRAPPINGS)
      throw foreignFile("an archive within archives", "Unpack it, and open the table inside.");
    const { columns, detected } = await readBytes(inner.bytes, context, depth + 1);
    return { columns, detected: { ...detected, ...inner.detected } };
  }
  const format = BINARY_FORMATS.find(({ matches }) => matches(bytes));
  if (format) return (await format.load())(bytes, context);

  refuseForeign(String.fromCharCode(...bytes.subarray(0, 1000)));
  const { text, encoding } = decodeText(bytes, context);
  const { columns, detected } = await readText(text, context);
  return { columns, detected: { ...detected, encoding } };
}
