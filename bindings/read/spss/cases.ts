import { checkLimit } from "../../data/limits.js";
import { inflateAll } from "../archive/inflate.js";
import type { ByteReader } from "../byte-reader.js";
import type { Dictionary } from "./dictionary.js";

export const SYSTEM_MISSING = -Number.MAX_VALUE;

const COMPRESSION = { none: 0, bytecode: 1, zlib: 2 };
const CODE = { padding: 0, end: 252, verbatim: 253, spaces: 254, missing: 255 };

/** A .zsav file is the bytecode of a .sav file in zlib blocks, which a trailer lists. */
async function inflateBlocks(file: ByteReader): Promise<ByteReader> {
  file.skip(8);
  file.position = file.unsigned(8);
  file.skip(20);
  let size = 0;
  const blocks = file.repeat(file.int32(), () => {
    file.skip(8);
    const start = file.unsigned(8);
    size += file.unsigned(4);
    checkLimit("bytes", size);
    return file.bytes.subarray(start, start + file.unsigned(4));
  });
  return file.over(await inflateAll(blocks, "deflate"));
}

/** The stored cases, from which `forEachCase` can read any number of times. */
export async function caseBytes(
  file: ByteReader,
  { compression }: Dictionary,
): Promise<ByteReader> {
  if (!Object.values(COMPRESSION).includes(compression)) {
    throw file.damaged(`its compression is of unknown type ${compression}`);
  }
  return compression === COMPRESSION.zlib
    ? inflateBlocks(file)
    : file.over(file.take(file.remaining));
}

/** Calls `visit` with the uncompressed slots of each case, and returns how many cases there were. */
export function forEachCase(
  data: ByteReader,
  { compression, slotCount, bias, caseCount }: Dictionary,
  visit: (slots: ByteReader, row: number) => void,
): number {
  const bytes = new Uint8Array(8 * slotCount);
  const view = new DataView(bytes.buffer);
  const slots = data.over(bytes);
  let row = 0;
  data.position = 0;
  if (compression === COMPRESSION.none) {
    for (; row !== caseCount && data.remaining > 0; row++) {
      bytes.set(data.take(bytes.length));
      visit(slots, row);
    }
    return row;
  }

  // Eight one-byte codes describe the next eight slots, and any verbatim values follow them.
  let at = 0;
  let ended = false;
  while (!ended && data.remaining > 0) {
    for (const code of data.take(Math.min(8, data.remaining))) {
      ended ||= code === CODE.end || row === caseCount;
      if (ended || code === CODE.padding) continue;
      if (code === CODE.verbatim) bytes.set(data.take(8), at);
      else if (code === CODE.spaces) bytes.fill(32, at, at + 8);
      else
        view.setFloat64(
          at,
          code === CODE.missing ? SYSTEM_MISSING : code - bias,
          data.littleEndian,
        );
      at = (at + 8) % bytes.length;
      if (at === 0) visit(slots, row++);
    }
  }
  if (at !== 0) throw data.damaged(`it ends in the middle of row ${row + 1}`);
  return row;
}
