import { checkLimit } from "../../data/limits.js";
import { OgiveError } from "../../errors.js";
import { ByteReader } from "../byte-reader.js";
import { inflate } from "../inflate.js";

interface Entry {
  name: string;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

const DEFLATED = 8;
/** In place of a number that is too large for its field, and follows in a ZIP64 record. */
const SEE_ZIP64 = 0xffffffff;

function readEntry(zip: ByteReader): Entry {
  zip.expect("PK\x01\x02");
  zip.skip(6);
  const method = zip.unsigned(2);
  zip.skip(4);
  const [checksum, packedSize, size] = [zip.unsigned(4), zip.unsigned(4), zip.unsigned(4)];
  const [nameSize, extraSize, commentSize] = [zip.unsigned(2), zip.unsigned(2), zip.unsigned(2)];
  zip.skip(8);
  const [offset, name] = [zip.unsigned(4), new TextDecoder().decode(zip.take(nameSize))];
  const entry = { name, method, checksum, size, packedSize, offset };
  const extras = zip.over(zip.take(extraSize));
  zip.skip(commentSize);
  while (extras.remaining >= 4) {
    const [kind, extra] = [extras.unsigned(2), extras.over(extras.take(extras.unsigned(2)))];
    for (const key of ["size", "packedSize", "offset"] as const) {
      if (kind === 1 && entry[key] === SEE_ZIP64) entry[key] = extra.unsigned(8);
    }
  }
  return entry;
}

function readDirectory(zip: ByteReader): Entry[] {
  zip.position = zip.bytes.length;
  while (!zip.accept("PK\x05\x06")) {
    if (--zip.position < Math.max(0, zip.bytes.length - 70_000)) throw zip.damaged("it ends early");
  }
  zip.skip(4);
  const count = zip.unsigned(2);
  zip.skip(6);
  zip.position = zip.unsigned(4);
  return zip.repeat(count, () => readEntry(zip));
}

/** Takes a part piece by piece. SheetJS would read different invalid bytes as the same label. */
function textChecker(name: string): (chunk: Uint8Array) => void {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let isChecked: boolean | undefined;
  return (chunk) => {
    // A part that starts with another byte has the mark of UTF-16.
    isChecked ??=
      /^xl\/(?:sharedStrings|worksheets\/[^/]*)\.xml$|^content\.xml$/.test(name) &&
      (chunk[0] ?? 0) < 0xfe;
    try {
      if (isChecked) decoder.decode(chunk, { stream: true });
    } catch (cause) {
      const message =
        "The workbook has text that is not valid UTF-8. Export the data again from their source, as CSV.";
      throw new OgiveError("unreadable", message, { cause });
    }
  };
}

async function checkEntry(zip: ByteReader, entry: Entry): Promise<void> {
  zip.position = entry.offset;
  zip.expect("PK\x03\x04");
  zip.skip(4);
  const method = zip.unsigned(2);
  zip.skip(12);
  if (method !== entry.method || ![0, SEE_ZIP64, entry.size].includes(zip.unsigned(4))) {
    throw zip.damaged("a part does not match the list of contents");
  }
  zip.skip(zip.unsigned(2) + zip.unsigned(2));
  const packed = zip.take(entry.packedSize);
  const checkText = textChecker(entry.name);
  if (method !== DEFLATED) return checkText(packed);

  // Dressed as gzip, the part has its checksum and size verified by the platform.
  const header = Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0);
  const trailer = new DataView(new ArrayBuffer(8));
  trailer.setUint32(0, entry.checksum, true);
  trailer.setUint32(4, entry.size, true);
  let size = 0;
  await inflate([header, packed, new Uint8Array(trailer.buffer)], "gzip", (chunk) => {
    size += chunk.length;
    if (size > entry.size) throw zip.damaged("a part is larger than it claims");
    checkText(chunk);
  });
}

/**
 * SheetJS trusts the sizes in an archive and ignores its checksums, so both are checked first.
 * Returns the names of the parts.
 */
export async function checkZip(bytes: Uint8Array): Promise<string[]> {
  const zip = new ByteReader(bytes, "spreadsheet");
  const entries = readDirectory(zip);
  const size = entries.reduce((sum, entry) => sum + entry.size, 0);
  checkLimit("bytes of unzipped workbook", size);
  for (const entry of entries) await checkEntry(zip, entry);
  return entries.map((entry) => entry.name);
}
