import { OgiveError } from "../../errors.js";
import { ByteReader } from "../byte-reader.js";
import { inflate } from "./inflate.js";

export interface Entry {
  name: string;
  isEncrypted: boolean;
  method: number;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

const STORED = 0;
const DEFLATED = 8;
/** In place of a number that is too large for its field, and follows in a ZIP64 record. */
const SEE_ZIP64 = 0xffffffff;

function readEntry(zip: ByteReader): Entry {
  zip.expect("PK\x01\x02");
  zip.skip(4);
  const isEncrypted = (zip.unsigned(2) & 1) === 1;
  const method = zip.unsigned(2);
  zip.skip(4);
  const [checksum, packedSize, size] = [zip.unsigned(4), zip.unsigned(4), zip.unsigned(4)];
  const [nameSize, extraSize, commentSize] = [zip.unsigned(2), zip.unsigned(2), zip.unsigned(2)];
  zip.skip(8);
  const [offset, name] = [zip.unsigned(4), new TextDecoder().decode(zip.take(nameSize))];
  const entry = { name, isEncrypted, method, checksum, size, packedSize, offset };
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

export function listZip(bytes: Uint8Array): Entry[] {
  const zip = new ByteReader(bytes, "zip or spreadsheet");
  zip.position = zip.bytes.length;
  while (!zip.accept("PK\x05\x06")) {
    if (--zip.position < Math.max(0, zip.bytes.length - 70_000)) throw zip.damaged("it ends early");
  }
  const end = zip.position - 4;
  zip.skip(4);
  const count = zip.unsigned(2);
  zip.skip(6);
  zip.position = zip.unsigned(4);
  if (zip.position === SEE_ZIP64) {
    zip.position = end - 12;
    zip.position = zip.unsigned(8) + 48;
    zip.position = zip.unsigned(8);
  }
  return zip.repeat(count, () => readEntry(zip));
}

/** Hands an entry's bytes to `receive`, piece by piece. */
export async function unpackEntry(
  bytes: Uint8Array,
  entry: Entry,
  receive: (chunk: Uint8Array) => void,
): Promise<void> {
  if (entry.isEncrypted || ![STORED, DEFLATED].includes(entry.method)) {
    const problem = entry.isEncrypted ? "has a password" : "is compressed in an unusual way";
    throw new OgiveError(
      "unreadable",
      `The archive ${problem}. Unpack it, and open the table inside.`,
    );
  }
  const zip = new ByteReader(bytes, "zip or spreadsheet");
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
  if (method === STORED) return receive(packed);

  // Dressed as gzip, the part has its checksum and size verified by the platform.
  const header = Uint8Array.of(0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0);
  const trailer = new DataView(new ArrayBuffer(8));
  trailer.setUint32(0, entry.checksum, true);
  trailer.setUint32(4, entry.size, true);
  let size = 0;
  await inflate([header, packed, new Uint8Array(trailer.buffer)], "gzip", (chunk) => {
    size += chunk.length;
    if (size > entry.size) throw zip.damaged("a part is larger than it claims");
    receive(chunk);
  });
}
