import type { ByteReader } from "../byte-reader.js";

export interface Layout {
  /** The bytes in a count or an offset: 4 or 8. */
  word: number;
  encodingCode: number;
  /** Stat/Transfer, which calls itself release 8.0000M0 or 9.0000M0, may leave rows unaligned. */
  mayBeUnaligned: boolean;
  pages: Page[];
}

export interface Page {
  bytes: Uint8Array;
  type: number;
  blockCount: number;
  subheaderCount: number;
  freeBytes: number;
}

export interface Subheader {
  bytes: Uint8Array;
  /** A sum of `STATE`s. */
  state: number;
  mayBeRow: boolean;
}

export const PAGE = {
  deletions: 0x80,
  data: 0x100,
  mixed: 0x200,
  amendments: 0x400,
  index: 0x8000,
};
export const STATE = { absent: 1, moved: 2, compressed: 4 };

/** A reader of `bytes`, from `position` on. */
export function at(file: ByteReader, bytes: Uint8Array, position: number): ByteReader {
  const reader = file.over(bytes);
  reader.skip(position);
  return reader;
}

export function readLayout(file: ByteReader): Layout {
  const start = file.take(72);
  const word = start[32] === 0x33 ? 8 : 4;
  file.littleEndian = start[37] === 1;
  file.skip(124 + (start[35] === 0x33 ? 4 : 0));
  const [headerSize, pageSize] = [file.unsigned(4), file.unsigned(4)];
  file.skip(word + 8);
  const release = String.fromCharCode(...file.take(8));
  if (pageSize < 512 || headerSize < 512) throw file.damaged("its header is invalid");
  file.position = headerSize;
  // The header's count of pages is not always right. The count of rows shows if any are lost.
  const pages = file.repeat(Math.floor(file.remaining / pageSize), (): Page => {
    const page = at(file, file.take(pageSize), 3 * word);
    const freeBytes = page.unsigned(word);
    const [type, blockCount, subheaderCount] = [
      page.unsigned(2),
      page.unsigned(2),
      page.unsigned(2),
    ];
    return { bytes: page.bytes, type, blockCount, subheaderCount, freeBytes };
  });
  return {
    word,
    encodingCode: start[70] ?? 0,
    mayBeUnaligned: /^[89]\.0000M0/.test(release),
    pages: pages.filter(({ type }) => !(type & PAGE.index)),
  };
}

export function subheadersOf(file: ByteReader, { word }: Layout, page: Page): Subheader[] {
  if (page.type & PAGE.data) return [];
  const pointers = at(file, page.bytes, 4 * word + 8);
  const found = pointers.repeat(page.subheaderCount, () => {
    const [offset, size] = [pointers.unsigned(word), pointers.unsigned(word)];
    const [state = 0, kind] = pointers.take(word);
    if (size === 0 || state & STATE.absent) return [];
    return [{ bytes: at(file, page.bytes, offset).take(size), state, mayBeRow: kind === 1 }];
  });
  return found.flat();
}

/** The uncompressed rows that follow a page's pointers, up to `most`. Deleted ones are null. */
export function plainRowsOf(
  file: ByteReader,
  { word, mayBeUnaligned }: Layout,
  page: Page,
  rowLength: number,
  most: number,
): (Uint8Array | null)[] {
  const pointerCount = page.type & PAGE.data ? 0 : page.subheaderCount;
  const body = at(file, page.bytes, 4 * word + 8 + 3 * word * pointerCount);
  if (body.position % 8 !== 0) {
    const gap = page.bytes.subarray(body.position, body.position + 4);
    const isBlank = [0, 0x20].some((blank) => gap.every((byte) => byte === blank));
    if (isBlank || !mayBeUnaligned) body.skip(4);
  }
  const rows = body.repeat(most, () => body.take(rowLength));
  if (!(page.type & PAGE.deletions)) return rows;
  body.skip(page.freeBytes);
  const flags = body.take(Math.ceil(rows.length / 8));
  return rows.map((row, index) => ((flags[index >> 3] ?? 0) & (0x80 >> (index & 7)) ? null : row));
}
