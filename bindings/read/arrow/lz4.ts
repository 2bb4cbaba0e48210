import { ByteReader } from "../byte-reader.js";

const HAS = { dictionary: 1, size: 8, blockChecksums: 16 };

function extended(block: ByteReader, short: number): number {
  let size = short;
  for (let byte = short === 15 ? 255 : 0; byte === 255; size += byte) byte = block.unsigned(1);
  return size;
}

/** A block may repeat bytes of the blocks before it, so all are unpacked into one array. */
function unpackBlock(block: ByteReader, output: Uint8Array, start: number): number {
  let at = start;
  for (;;) {
    const token = block.unsigned(1);
    const literals = block.take(extended(block, token >> 4));
    output.set(literals, at);
    at += literals.length;
    if (block.remaining === 0) return at;
    const distance = block.unsigned(2);
    const end = at + 4 + extended(block, token & 15);
    if (distance === 0 || distance > at || end > output.length)
      throw block.damaged("its compressed data are invalid");
    for (; at < end; at++) output[at] = output[at - distance] as number;
  }
}

/** Unpacks an LZ4 frame, which is what Feather files are compressed with by default. */
export function unpackLz4(bytes: Uint8Array, size: number): Uint8Array {
  const frame = new ByteReader(bytes, "Arrow");
  frame.expect('\x04"M\x18');
  const flags = frame.unsigned(1);
  frame.skip(2 + (flags & HAS.size ? 8 : 0) + (flags & HAS.dictionary ? 4 : 0));
  const output = new Uint8Array(size);
  let at = 0;
  for (let header = frame.int32(); header !== 0; header = frame.int32()) {
    const block = frame.take(header & 0x7fffffff);
    if (header > 0) at = unpackBlock(frame.over(block), output, at);
    else {
      output.set(block, at);
      at += block.length;
    }
    if (flags & HAS.blockChecksums) frame.skip(4);
  }
  return output.subarray(0, at);
}
