import type { ByteReader } from "../byte-reader.js";

/** Fills one row from its compressed bytes, and gives the number of bytes that it came to. */
export type Expander = (packed: ByteReader, row: Uint8Array) => number;

/** "@", a space and zero, which are common enough to have commands of their own. */
const FILLERS = [0x40, 0x20, 0];

/** COMPRESS=CHAR: each command copies some bytes, or repeats one. */
export const expandRuns: Expander = (packed, row) => {
  let at = 0;
  const copy = (count: number) => {
    if (at + count <= row.length) row.set(packed.take(count), at);
    at += count;
  };
  const repeat = (count: number, byte = 0) => {
    row.fill(byte, at, at + count);
    at += count;
  };
  while (packed.remaining > 0 && at <= row.length) {
    const control = packed.unsigned(1);
    const [command, size] = [control >> 4, control & 15];
    const longSize = () => 256 * size + packed.unsigned(1);
    if (command <= 1) copy(longSize() + 64 + 4096 * command);
    else if (command === 2) copy(size + 96);
    else if (command === 3) throw packed.damaged("a row is compressed in an unknown way");
    else if (command === 4) repeat(longSize() + 18, packed.unsigned(1));
    else if (command <= 7) repeat(longSize() + 17, FILLERS[command - 5]);
    else if (command <= 11) copy(size + 1 + 16 * (command - 8));
    else if (command === 12) repeat(size + 3, packed.unsigned(1));
    else repeat(size + 2, FILLERS[command - 13]);
  }
  return at;
};

/** COMPRESS=BINARY, Ross's method: 16 bits say which of the next items are bytes, and which commands. */
export const expandRoss: Expander = (packed, row) => {
  let at = 0;
  let flags = 0;
  for (let item = 0; packed.remaining > 0 && at <= row.length; item++) {
    if (item % 16 === 0) flags = 256 * packed.unsigned(1) + packed.unsigned(1);
    if (packed.remaining === 0) break;
    const byte = packed.unsigned(1);
    if (!(flags & (0x8000 >> (item % 16)))) {
      row[at++] = byte;
      continue;
    }
    const command = byte >> 4;
    const size = (byte & 15) + (command > 0 ? 16 * packed.unsigned(1) : 0);
    if (command <= 1) {
      const end = at + size + (command === 0 ? 3 : 19);
      row.fill(packed.unsigned(1), at, end);
      at = end;
      continue;
    }
    const distance = size + 3;
    if (distance > at) throw packed.damaged("a compressed row is invalid");
    const end = at + (command === 2 ? packed.unsigned(1) + 16 : command);
    for (; at < end; at++) row[at] = row[at - distance] ?? 0;
  }
  return at;
};
