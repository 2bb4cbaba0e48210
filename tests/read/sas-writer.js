// Writes SAS data sets in the layouts that no free program does. ReadStat reads them too.

const text = (value, size) => Buffer.from(value.padEnd(size), "latin1");
const runAt = (row, at) => {
  let end = at;
  while (row[end] === row[at]) end++;
  return end - at;
};

function packRuns(row) {
  const out = [];
  for (let at = 0; at < row.length; ) {
    let size = Math.min(runAt(row, at), 4000);
    const filler = [0x40, 0x20, 0].indexOf(row[at]);
    const long = (command, rest) => out.push((command << 4) + (rest >> 8), rest & 255);
    if (size < 3) {
      while (at + size < row.length && runAt(row, at + size) < 3) size++;
      if (size <= 64) out.push(0x80 + size - 1);
      else long(0, size - 64);
      out.push(...row.subarray(at, at + size));
    } else if (filler >= 0 && size <= 17) out.push(0xd0 + 16 * filler + size - 2);
    else if (filler >= 0) long(5 + filler, size - 17);
    else if (size <= 18) out.push(0xc0 + size - 3, row[at]);
    else long(4, size - 18) && out.push(row[at]);
    at += size;
  }
  return Buffer.from(out);
}

function rossItem(row, at) {
  const run = Math.min(runAt(row, at), 4000);
  const split = (command, value) => [(command << 4) + (value & 15), value >> 4];
  if (run > 18) return [run, [...split(1, run - 19), row[at]]];
  if (run > 2) return [run, [run - 3, row[at]]];
  let [size, distance] = [0, 0];
  for (let back = 3; back <= at; back++) {
    let same = 0;
    while (same < Math.min(back, 271) && row[at + same] === row[at + same - back]) same++;
    if (same > size) [size, distance] = [same, back];
  }
  if (size > 15) return [size, [...split(2, distance - 3), size - 16]];
  return size > 2 ? [size, split(size, distance - 3)] : [1, [row[at]]];
}

function packRoss(row) {
  const out = [];
  for (let [at, item, flags] = [0, 0, 0]; at < row.length; item++) {
    if (item % 16 === 0) flags = out.push(0, 0) - 2;
    const [size, bytes] = rossItem(row, at);
    if (size > 1) out[flags + ((item % 16) >> 3)] |= 0x80 >> (item % 8);
    out.push(...bytes);
    at += size;
  }
  return Buffer.from(out);
}

const PAGE_SIZE = 4096;
const MAGIC = "000000000000000000000000c2ea8160b31411cfbd92080009c7318c181f1011";

/** `columns` are `{ name, width, cells, format, label }`, and `deleted` are positions of rows. */
export function sasDataSet(columns, { word = 4, bigEndian, compression, deleted = [] } = {}) {
  const int = (value, size = word) => {
    const bytes = Buffer.alloc(8);
    bytes.writeBigInt64BE(BigInt(value));
    return bigEndian ? bytes.subarray(8 - size) : bytes.subarray(8 - size).reverse();
  };
  const join = (...parts) =>
    Buffer.concat(
      parts.flat(3).map((part) => (Number.isInteger(part) ? Buffer.alloc(part) : part)),
    );
  const isText = ({ cells }) => typeof cells[0] === "string";
  const cellBytes = (column, row) => {
    if (isText(column)) return text(column.cells[row], column.width);
    const bytes = Buffer.alloc(8);
    if (column.cells[row] === null) bytes.write("fffffe", "hex");
    else bytes.writeDoubleBE(column.cells[row]);
    return bigEndian ? bytes.subarray(0, column.width) : bytes.subarray(0, column.width).reverse();
  };
  const rows = columns[0].cells.map((_, row) =>
    join(columns.map((column) => cellBytes(column, row))),
  );
  const rowLength = rows[0].length;

  let words =
    "\0".repeat(12) + ({ char: "SASYZCRL", binary: "SASYZCR2" }[compression] ?? "").padEnd(16);
  const refer = (value = "") => {
    const reference = [0, value && words.length, value.length].map((part) => int(part, 2));
    words += value.padEnd(4 * Math.ceil(value.length / 4));
    return reference;
  };
  const list = (signature, entries) => {
    const body = join(entries);
    return join(int(signature), int(body.length + 8, 2), 6, body, word + 4);
  };
  const names = list(
    -1,
    columns.map(({ name }) => [refer(name), 2]),
  );
  let offset = 0;
  const place = (column) => {
    offset += column.width;
    return [
      int(offset - column.width),
      int(column.width, 4),
      2,
      Buffer.of(isText(column) ? 2 : 1, 0),
    ];
  };
  const formats = columns.map(({ format, label }) =>
    join(int(-1026), 22 + 2 * word, refer(format), refer(label), 6),
  );
  const onMixedPage = 3;
  const sizes = Buffer.alloc(word === 4 ? 480 : 808);
  int(0xf7f7f7f7, 4).copy(sizes);
  const counts = {
    5: rowLength,
    6: rows.length,
    7: deleted.length,
    9: columns.length,
    13: PAGE_SIZE,
    15: onMixedPage,
  };
  for (const [index, count] of Object.entries(counts)) int(count).copy(sizes, index * word);
  if (compression) join([0, 12, 8].map((part) => int(part, 2))).copy(sizes, sizes.length - 118);
  const description = [
    sizes,
    join(int(0xf6f6f6f6, 4), word - 4, int(columns.length), word),
    join(int(-3), int(words.length, 2), text(words.slice(2), 0), word + 4),
    names,
    list(-4, columns.map(place)),
    ...formats,
  ].map((bytes) => ({ bytes, state: 0 }));

  const page = (type, subheaders, from = 0, count = 0) => {
    const bytes = Buffer.alloc(PAGE_SIZE);
    const plain = rows.slice(from, from + count);
    let end = PAGE_SIZE;
    const pointers = subheaders.map((subheader) => {
      end -= subheader.bytes.length;
      subheader.bytes.copy(bytes, end);
      return [
        int(end),
        int(subheader.bytes.length),
        Buffer.of(subheader.state, compression ? 1 : 0),
        word - 2,
      ];
    });
    const gone = plain.map((_, row) => deleted.includes(from + row));
    const head = [
      type | (gone.includes(true) ? 0x80 : 0),
      subheaders.length + plain.length,
      subheaders.length,
      0,
    ];
    const free = 16;
    const top = join(
      3 * word,
      int(free),
      head.map((part) => int(part, 2)),
      pointers,
    );
    const flags = Buffer.alloc(Math.ceil(plain.length / 8));
    for (const [row, isGone] of gone.entries()) if (isGone) flags[row >> 3] |= 0x80 >> (row & 7);
    join(top, plain.length > 0 ? [top.length % 8, plain, free, flags] : []).copy(bytes);
    return bytes;
  };
  const pages = [compression ? page(0, description) : page(0x200, description, 0, onMixedPage)];
  const perPage = Math.floor((PAGE_SIZE - 100) / (rowLength + 3 * word + 1));
  for (let from = compression ? 0 : onMixedPage; from < rows.length; from += perPage) {
    const packed = (row, at) => {
      const bytes = (compression === "char" ? packRuns : packRoss)(row);
      const gone = Number(deleted.includes(from + at));
      return bytes.length < row.length ? { bytes, state: 4 + gone } : { bytes: row, state: gone };
    };
    pages.push(
      compression
        ? page(0, rows.slice(from, from + perPage).map(packed))
        : page(0x100, [], from, perPage),
    );
  }
  const header = Buffer.alloc(1024);
  header.write(MAGIC, "hex");
  const wide = word === 8 ? 0x33 : 0x22;
  header.set([wide, 0x22, 0, wide, 0x22, bigEndian ? 0 : 1, 2, 0x31], 32);
  header[70] = 62;
  join(int(1024, 4), int(PAGE_SIZE, 4), int(pages.length), 8, text("9.0401M6", 8)).copy(
    header,
    192 + word,
  );
  return Buffer.concat([header, ...pages]);
}

const varied = (size, seed) =>
  Array.from({ length: size }, (_, at) =>
    String.fromCharCode(97 + ((at * at + seed * at) % 23)),
  ).join("");

/** Rows that call on every command of both compressions, and some that neither can shorten. */
export const SAS_COLUMNS = (() => {
  const rows = Array.from({ length: 40 }, (_, row) => row);
  const note = (row) =>
    ["café", "x".repeat(row + 3), "@".repeat(row), varied(5 * row, row), `a${"\0".repeat(row)}z`][
      row % 5
    ];
  const noise = (row) =>
    Array.from(
      { length: 200 },
      (_, at) => 33 + (Math.floor(1e4 * Math.abs(Math.sin(row + at * at))) % 90),
    );
  return [
    {
      name: "dose",
      width: 8,
      label: "Daily dose",
      cells: rows.map((row) => (row === 4 ? null : row / 7)),
    },
    { name: "short", width: 3, cells: rows.map((row) => (row === 5 ? null : 100 - 9 * row)) },
    { name: "seen", width: 5, format: "YYMMDD", cells: rows.map((row) => 3653 + row) },
    {
      name: "note",
      width: 200,
      cells: rows.map((row) => (row % 9 === 8 ? String.fromCharCode(...noise(row)) : note(row))),
    },
  ];
})();
