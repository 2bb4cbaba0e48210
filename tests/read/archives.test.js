import { gzipSync } from "node:zlib";
import { CFB, utils, write } from "@e965/xlsx";
import { expect, test } from "vitest";
import { SAS_COLUMNS, sasDataSet } from "./sas-writer.js";
import { contents, fixture, read, readTable, warningsOf } from "./support.js";

function zipOf(files, compression = true) {
  const zip = CFB.utils.cfb_new();
  for (const [name, content] of Object.entries(files))
    CFB.utils.cfb_add(zip, name, Buffer.from(content));
  return CFB.write(zip, { type: "buffer", fileType: "zip", compression });
}

const CSV = "x,g\n1,a\n2,b\n";
const TABLE = { x: [1, 2], g: ["a", "b"] };
const packed = (base64) => Buffer.from(base64, "base64");
const XZ = [
  "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAHeCxnCjEsYQoA/aCRwlMr1zwAASAIuxnZux+2830BAAAAAARZWg==",
  "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQADMixiCgC/zYWf480o3gABHARvLJzBH7bzfQEAAAAABFla",
].map(packed);
const BZIP2 = [
  "QlpoOTFBWSZTWckGdlQAAAPZgAAQAAQgACCAAEAgADDACGNAFLywu5IpwoSGSDOyoA==",
  "QlpoOTFBWSZTWUUzNXgAAAFZAAAQAAQQABAAIAAhmmgzTRc8XckU4UJBFMzV4A==",
].map(packed);

test.each(
  Object.entries({
    zip: zipOf({ "data.csv": CSV }),
    "zip without compression": zipOf({ data: CSV }, false),
    "zip from a Mac, with notes": zipOf({
      "__MACOSX/._data.csv": "\0\x05\x16\x07".repeat(9),
      "study/README.txt": "Long notes. ".repeat(9),
      "study/data.csv": CSV,
      "study/codebook.pdf": "%PDF-",
    }),
    "gzip in zip": zipOf({ "data.csv.gz": gzipSync(CSV) }),
    "workbook in zip": zipOf({
      "data.xlsx": write(
        utils.book_new(
          utils.aoa_to_sheet([
            ["x", "g"],
            [1, "a"],
            [2, "b"],
          ]),
        ),
        { type: "buffer" },
      ),
    }),
    "xz of two streams": Buffer.concat(XZ),
    "bzip2 of two streams": Buffer.concat(BZIP2),
    zstd: packed("KLUv/QRYYQAAeCxnCjEsYQoyLGIKymUHtg=="),
  }),
)("%s", async (_, file) => {
  const table = await readTable(file);
  expect(contents(table)).toEqual(TABLE);
  expect(table.warnings).toEqual([]);
});

test("of several tables the largest is read, and the advice opens another", async () => {
  const file = zipOf({ "small.csv": CSV, "large.xpt": fixture("narrow.xpt") });
  const table = await readTable(file);
  expect(table.detected).toMatchObject({ format: "sas", member: "large.xpt" });
  expect(warningsOf(table)).toMatch(/For "small.csv", set the "member" option/);
  expect(await read(file, { member: "small.csv" })).toEqual(TABLE);
  await expect(read(file, { member: "other.csv" })).rejects.toMatchObject({ code: "bad-option" });
  await expect(read(CSV, { member: "small.csv" })).rejects.toThrow(/does not apply/);
});

/** The file, with a 32-bit number written some bytes after a mark. */
function patched(original, mark, offset, value, method = "writeUInt32LE") {
  const file = Buffer.from(original);
  file[method](value, file.indexOf(mark, 0, "latin1") + offset);
  return file;
}

/** The same for the last entry in an archive's list of contents. */
function patchedEntry(offset, value) {
  const file = zipOf({ "a.csv": CSV });
  return patched(file, "", file.lastIndexOf("PK\x01\x02") + offset, value);
}

test.each([
  [/has a password/, patchedEntry(8, 0x80001)],
  [/unusual way/, patchedEntry(8, 0x90000)],
  [/without a table/, zipOf({ "a.pdf": "%PDF-", "b.png": "\x89PNG" })],
  [/archive within archives/, gzipSync(gzipSync(gzipSync(gzipSync(CSV))))],
])("refuses %s", async (pattern, file) => {
  await expect(read(file)).rejects.toThrow(pattern);
});

const sas = sasDataSet([{ ...SAS_COLUMNS[3], cells: Array(40).fill("a") }], {
  compression: "char",
});

// Each of these claims more than the limit and holds far less, so it is refused by its claim alone.
test.each(
  Object.entries({
    zip: patchedEntry(24, 6e8),
    xz: packed(
      "/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAHeCxnCjEsYQoA/aCRwlMr1zwAASCAgICACLvcK0yxxGf7AgAAAAAEWVo=",
    ),
    "a compressed SAS data set": patched(sas, "\xf7\xf7\xf7\xf7", 20, 2e7),
    "an Arrow buffer": patched(fixture("linked-blocks.arrow"), '\x04"M\x18', -8, 6e8),
    "an R sequence": patched(
      fixture("plain.rds"),
      "\0\0\0\x0e\0\0\0\x03\x40\x14",
      8,
      1e12,
      "writeDoubleBE",
    ),
    "a Parquet page": parquetWithLargePage(),
  }),
)("%s that would unpack past the limit is refused before it is unpacked", async (_, file) => {
  await expect(read(file)).rejects.toMatchObject({ code: "too-large" });
});

/** The first page's header gives its unpacked size in one byte, here replaced by five. */
function parquetWithLargePage() {
  const file = fixture("snappy.parquet");
  const large = Buffer.of(0x80, 0x80, 0x80, 0x80, 0x08);
  return Buffer.concat([file.subarray(0, 7), large, file.subarray(8, 30), file.subarray(34)]);
}

test.each([
  ["gzip", Buffer.concat(Array(2000).fill(gzipSync(Buffer.alloc(1e7))))],
  [
    "bzip2",
    Buffer.concat(
      Array(2000).fill(
        packed("QlpoOTFBWSZTWdOl3HwATJfAEMAAAAgACCAAMMwFKaaqRFGwFEUeLuSKcKEhp0u4+A=="),
      ),
    ),
  ],
])("20 GB of %s is given up at the limit", async (_, file) => {
  await expect(read(file)).rejects.toMatchObject({ code: "too-large" });
});
