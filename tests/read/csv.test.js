import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { contents, read, readTable, warningsOf } from "./support.js";

const CLEAN = "id,city,dose\n1,Zürich,0.5\n2,New York,\n3,Köln,-12.25\n";
const EXPECTED = { id: [1, 2, 3], city: ["Zürich", "New York", "Köln"], dose: [0.5, null, -12.25] };
const utf16 = (text) => Buffer.from(text, "utf16le");
const semicolons = CLEAN.replaceAll(",", ";").replaceAll(".", ",");
const failure = (code, pattern) => ({ code, message: expect.stringMatching(pattern) });

describe("gives the clean file's table", () => {
  test.each(
    Object.entries({
      text: CLEAN,
      "bytes inside a larger buffer": Buffer.from(`junk${CLEAN}`).subarray(4),
      ArrayBuffer: new TextEncoder().encode(CLEAN).buffer,
      Blob: new Blob([CLEAN]),
      gzip: gzipSync(CLEAN),
      "pasted cells": CLEAN.replaceAll(",", "\t").replaceAll("\n", "\r\n"),
      bars: CLEAN.replaceAll(",", "|"),
      "semicolons and decimal commas": semicolons,
      "quoted decimal commas": CLEAN.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"'),
      "aligned with spaces": ' id city  dose\n  1 Zürich 0.5\n 2 "New York" NA \n3\tKöln -12.25',
      "a sep= line": `sep=:\r\n${CLEAN.replaceAll(",", ":")}`,
      "byte-order marks": Buffer.from(`\ufeff\ufeff${CLEAN}`),
      "UTF-16": utf16(`\ufeff${CLEAN}`),
      "UTF-16 big-endian": utf16(`\ufeff${CLEAN}`).swap16(),
      "UTF-16 without a mark": utf16(CLEAN),
      "Windows-1252": Buffer.from(CLEAN, "latin1"),
      "decomposed accents": CLEAN.normalize("NFD"),
      "CR line ends": CLEAN.replaceAll("\n", "\r"),
      "CR CR LF line ends": CLEAN.replaceAll("\n", "\r\r\n"),
      "no last line end": CLEAN.trimEnd(),
      "a DOS end mark": `${CLEAN}\x1a`,
      "a title": `Trial 7\n\n${CLEAN}`,
      "a title with a comma": `Trial 7, second visit\n${CLEAN}`,
      "padded titles": `Trial 7;;\nSite:;Bern;\n;;\n${semicolons}`,
      comments: `# made by a, b, c\n${CLEAN}# end\n`,
      "a row of units that are all dashes": CLEAN.replace("\n", "\n-,,-\n"),
      "a rule under the names": CLEAN.replace("\n", "\n--,----,----\n"),
      "a code fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
      "a row of units": CLEAN.replace("\n", "\nno.,,mg\n"),
      "totals and a note": `${CLEAN}Total,,-11.75\n\nSource: registry\n`,
      "empty rows": `\n${CLEAN.replaceAll("\n", '\n\n,,\n"","",""\n')}`,
      "stray spaces": CLEAN.replaceAll(",", " , ").replace("Köln", "\u00a0Köln\u200b"),
      "every cell quoted": CLEAN.replace(/[^,\n]+/g, '"$&"'),
      "empty margins": CLEAN.replace(/.+/g, ",$&,,"),
      "a delimiter after the data only": CLEAN.replace(/^\d.*/gm, "$&,"),
      "a delimiter after the header only": CLEAN.replace("\n", ",\n"),
    }),
  )("%s", async (_, input) => {
    expect(await read(input)).toEqual(EXPECTED);
  });
});

test("reports what it detected, as plain data", async () => {
  const file = new File([Buffer.from(`Trial\n${semicolons}`, "latin1")], "trial.csv");
  const table = await readTable(file);
  expect(table.name).toBe("trial.csv");
  expect(table.detected).toEqual({
    format: "csv",
    encoding: "windows-1252",
    delimiter: ";",
    decimal: ",",
    headerRow: 2,
  });
  expect(table.warnings.map(({ code }) => code)).toEqual(["assumed", "rows-skipped"]);
  expect(structuredClone(table)).toEqual(table);
});

test("numbers rows as a spreadsheet does", async () => {
  const table = await readTable('Title\n\nx,note\n1,"a\nb"\n\n2,c\n');
  expect([...table.rowNumbers]).toEqual([4, 6]);
});

describe("encodings", () => {
  test("Windows-1252 is not Latin-1", async () => {
    expect(await read(Buffer.from("x\n\x80 \x93a\x94", "latin1"))).toEqual({ x: ["€ “a”"] });
  });

  test("another code page can be named", async () => {
    const bytes = Buffer.from("x\n\xa3\xf3d\x9f", "latin1");
    expect(await read(bytes, { encoding: "windows-1250" })).toEqual({ x: ["Łódź"] });
  });

  test("one bad byte does not turn UTF-8 into another encoding", async () => {
    const bytes = Buffer.concat([Buffer.from(CLEAN), Buffer.from("4,K\xf6ln,1", "latin1")]);
    await expect(read(bytes)).rejects.toMatchObject(failure("unreadable", /Line 5 .* utf-8/));
  });
});

describe("column names", () => {
  test.each([
    ["write.csv", '"","x","y"\n"1",5,6\n"2",7,8\n'],
    ["write.table", '"x" "y"\n"1" 5 6\n"2" 7 8\n'],
    ["write.table without quotes", "x\ty\n1\t5\t6\n2\t7\t8\n"],
  ])("R's row names from %s shift nothing", async (_, text) => {
    expect(await read(text)).toEqual({ V1: [1, 2], x: [5, 7], y: [6, 8] });
  });

  test("a repeated name never takes another column's", async () => {
    const table = await readTable("x,x,x_2,__proto__\n1,2,3,4");
    expect(table.columns.map(({ name }) => name)).toEqual(["x", "x_3", "x_2", "__proto__"]);
    expect(table.warnings).toMatchObject([{ code: "renamed", column: "x_3" }]);
  });

  test("years can be names", async () => {
    expect(await read("id,2019,2020\n1,5,6\n2,7,8")).toMatchObject({ 2019: [5, 7] });
  });

  test("a file without names keeps its first row", async () => {
    const table = await readTable("1,a\n2,b\n3,a\n");
    expect(contents(table)).toEqual({ V1: [1, 2, 3], V2: ["a", "b", "a"] });
    expect(warningsOf(table)).toMatch(/Row 1 looks like data/);
  });

  test("a first row of categories is neither names nor units", async () => {
    const text = "a,b\n\n4+,4+\n1,2\n2,1\n3,3\n4+,1\n1,1\n2,2\n";
    expect((await read(text)).a).toEqual(["4+", "1", "2", "3", "4+", "1", "2"]);
  });

  test("one column may have decimal commas or spaces", async () => {
    expect(await read("x\n1,5\n2\n3,25")).toEqual({ x: [1.5, 2, 3.25] });
    expect(await read("my view\nvery good\nnot bad")).toEqual({
      "my view": ["very good", "not bad"],
    });
  });
});

test("the rows to read can be given", async () => {
  const text = "a,b\nx,y\n0,0\n\n1,2\n3,4\nbroken\n";
  expect(await read(text, { headerRow: 2, firstRow: 4, lastRow: 6 })).toEqual({
    x: [1, 3],
    y: [2, 4],
  });
  expect(await read("a,b\n1,2", { headerRow: 0, types: { V1: "text" } })).toMatchObject({
    V1: ["a", "1"],
  });
});

describe("quotes", () => {
  test("hold delimiters, line breaks and quotes, or are punctuation", async () => {
    const text = 'x,y\n"a,""b""\r\nc",1\n5" nail,2\n"good" enough,3\n"""",\n';
    expect((await read(text)).x).toEqual(['a,"b"\nc', '5" nail', '"good" enough', '"']);
  });

  test("that swallow a row are pointed out", async () => {
    const table = await readTable('x,y,z\n1,a,2\n2,",3\n3,",4\n4,b,5\n');
    expect(warningsOf(table)).toMatch(/row 3 runs over several lines/);
  });
});

describe("refuses", () => {
  const long = `x,y\n${"1,2\n".repeat(500)}`;
  test.each([
    ["a short row", "x,y,z\n1,2,3\n4,5\n6,7,8", /Row 3 has 2 cells.* 3 columns/],
    ["a long row", `${long}1,2,3\n1,2`, /Row 502 has 3 cells/],
    ["a shifted row that ends empty", "x,y\n1,2\n1,5,\n3,4", /Row 3 has 3 cells/],
    ["a header that lost a name", "x,y\n1,2,3\n2,3,4", /Row 2 has 3 cells/],
    ["a file cut short", `${long}1`, /Row 502 has 1 cell,/],
    ["an unclosed quote", `${long}1,"a\n2,b\n`, /Row 502 opens a quote at "a /],
    ["a quote closed by a later cell", 'x,y\n1,"a\n2,"b"\n', /Row 2 opens a quote/],
    ["an empty file", " \n", /empty/],
    ["a path", "data/trial.csv", /not its path/],
    ["a web page", "<!DOCTYPE html>\n<p>Not found\n", /web page/],
    ["other binary files", Uint8Array.from({ length: 300 }, (_, at) => at % 31), /not text/],
    ["what is no file", 42, /was given a Number/],
  ])("%s", async (_, input, pattern) => {
    await expect(read(input)).rejects.toMatchObject(failure("unreadable", pattern));
  });

  test.each([
    [{ sep: ";" }, "bad-option", /"sep" is not.*delimiter/],
    [{ delimiter: "tab" }, "bad-option", /one character/],
    [{ encoding: "klingon" }, "bad-option", /encoding/],
    [{ missing: 99 }, "bad-option", /a list/],
    [{ headerRow: 9 }, "bad-option", /that row is empty/],
    [{ firstRow: 1 }, "bad-option", /past the column names/],
    [{ sheet: 2 }, "bad-option", /does not apply/],
    [{ types: { dosis: "text" } }, "unknown-column", /"dosis".*"dose"/],
  ])("the options %j", async (options, code, pattern) => {
    await expect(read(CLEAN, options)).rejects.toMatchObject(failure(code, pattern));
  });

  test("what is too large", async () => {
    const huge = Object.defineProperty(new Blob([]), "size", { value: 6e8 });
    await expect(read(huge)).rejects.toMatchObject(failure("too-large", /500,000,000 bytes/));
    await expect(read("x,".repeat(50_001))).rejects.toMatchObject(failure("too-large", /columns/));
  });
});

test("a last row whose category is Total is data", async () => {
  const text = `surgery,age\nTotal,50\n${"Partial,60\n".repeat(300)}Total,70\n`;
  expect((await readTable(text)).rowCount).toBe(302);
});

test("delimiters inside a quoted cell do not decide the delimiter", async () => {
  expect(await read('x,g,n\n,"k\t\n\tk",0')).toEqual({ x: [null], g: ["k\t\n\tk"], n: [0] });
});
