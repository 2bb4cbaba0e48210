/// <reference path="./libraries.d.ts" />
// The package's own entry wraps these two in Node's streams, which a browser lacks.
import bitIterator from "unbzip2-stream/lib/bit_iterator.js";
import bzip2 from "unbzip2-stream/lib/bzip2.js";
import { Unpacked } from "./unpacked.js";

const CHUNK = 1 << 16;

export function unpackBzip2(bytes: Uint8Array): Uint8Array {
  const pending = [bytes];
  const bits = bitIterator(() => pending.pop());
  const unpacked = new Unpacked("bytes unpacked from bzip2");
  const chunk = new Uint8Array(CHUNK);
  let size = 0;
  const write = (byte: number) => {
    chunk[size++] = byte;
    if (size < CHUNK) return;
    unpacked.add(chunk.slice());
    size = 0;
  };
  const work = new Int32Array(900_000);
  while (bits.bytesRead < bytes.length) {
    const blockSize = 100_000 * bzip2.header(bits);
    let checksum: number | null = 0;
    while (checksum !== null) checksum = bzip2.decompress(bits, write, work, blockSize, checksum);
  }
  unpacked.add(chunk.subarray(0, size));
  return unpacked.join();
}
