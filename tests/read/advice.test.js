import { gzipSync } from "node:zlib";
import { CFB } from "@e965/xlsx";
import { expect, test } from "vitest";
import { toTable } from "../../bindings/data/to-table.ts";
import { contents, days, read, readTable, warningsOf } from "./support.js";

const bytes = (text) => Buffer.from(text, "latin1");

/** Everything that reading a file says: its error, or its faults and warnings. */
const messagesOf = (file, options) =>
  readTable(file, options).then(
    (table) => table.columns.map(({ fault }) => fault?.message ?? "").join("") + warningsOf(table),
    (error) => error.message,
  );

test.each([
  [/"missing" option/, "x\n1.5\n2.5\nlost", { missing: ["lost"] }, [1.5, 2.5, null]],
  [/type to text/, "x\n1.5\n2.5\nlost", { types: { x: "text" } }, ["1.5", "2.5", "lost"]],
  [
    /"missing" option/,
    "x\n1\n2\n3\n1\n2\nno\nno\nno",
    { missing: { x: ["no"] } },
    [1, 2, 3, 1, 2, null, null, null],
  ],
  [/"decimal" option/, "x;y\n1,234;1", { decimal: "," }, [1.234]],
  [
    /"dateOrder" option to "dmy" or "mdy"/,
    "x\n03/04/2020",
    { dateOrder: "mdy" },
    [days("2020-03-04")],
  ],
  [
    /type to date/,
    "x\n2020-04-13\n43934",
    { types: { x: "date" } },
    Array(2).fill(days("2020-04-13")),
  ],
  [/"encoding" option/, bytes("x\n\xce\xec\xf1\xea"), { encoding: "windows-1251" }, ["Омск"]],
  [
    /such as "windows-1252"/,
    bytes("\xef\xbb\xbfx\ncaf\xe9s"),
    { encoding: "windows-1252" },
    ["cafés"],
  ],
  [/"lastRow" option/, "x,y\n1,2\n3,4\n5,6,7", { lastRow: 3 }, [1, 3]],
  [/"lastRow" option/, "x,y\na,2\nb,4\nc,1\ntotal,7", { lastRow: 5 }, ["a", "b", "c", "total"]],
])("the advice %s works", async (advice, file, options, cells) => {
  expect(await messagesOf(file)).toMatch(advice);
  expect(await messagesOf(file, options)).toBe("");
  expect((await read(file, options)).x).toEqual(cells);
});

test.each([
  [["1,234"], /Pass numbers/, [1234]],
  [["03/04/2020"], /year first/, ["2020-04-03"]],
  [[1.5, 2.5, "lost"], /null/, [1.5, 2.5, null]],
  [["2020-03-04", "30/04/2020"], /year first/, ["2020-04-03", "2020-04-30"]],
])("the advice on the plain column %j names no reading option", (x, advice, mended) => {
  const { message } = contents(toTable({ x })).x;
  expect(message).toMatch(advice);
  expect(message).not.toMatch(/option|type/);
  expect(toTable({ x: mended }).columns[0].fault).toBeUndefined();
});

function zipOf(name) {
  const zip = CFB.utils.cfb_new();
  CFB.utils.cfb_add(zip, name, bytes("x\n1\n"));
  return CFB.write(zip, { type: "buffer", fileType: "zip" });
}

const portable = (splash) =>
  `${splash.padEnd(200)}${"0".repeat(256)}SPSSPORTA8/2024`.replace(/.{80}/gs, "$&\r\n");

test.each([
  [/SPSS portable.*Pass its bytes/, portable("")],
  [/PROC CPORT/, bytes("**COMPRESSED** **COMPRESSED**")],
  [/sas7bcat/, bytes(`${"\0".repeat(12)}\xc2\xea\x81\x63`)],
  [/7z.*Unpack/, bytes("7z\xbc\xaf\x27\x1c")],
  [/tar archive.*Unpack/, gzipSync(bytes(`${"data.csv".padEnd(257, "\0")}ustar\0`))],
  [/first version of Feather/, bytes("FEA1\0\0")],
  [/word processor/, zipOf("word/document.xml")],
])("names a format that it does not read: %s", async (pattern, file) => {
  await expect(read(file)).rejects.toMatchObject({
    code: "unreadable",
    message: expect.stringMatching(pattern),
  });
});
