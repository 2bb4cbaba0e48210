import Papa from "papaparse";
import { expect, test } from "vitest";
import { columnNames, toTable } from "../../bindings/data/to-table.ts";
import { contents, read, readTable } from "./support.js";

test("columns of every kind", () => {
  const table = toTable({
    mixed: [1, "2.5", null, undefined, Number.NaN, "NA", Infinity],
    flags: [true, false, null, true, true, true, true],
    small: Int8Array.of(1, 2, 3, 4, 5, 6, -7),
    big: BigInt64Array.of(1n, 2n, 3n, 4n, 5n, 6n, 7n),
    when: [new Date("1970-01-03T12:00Z"), new Date(Number.NaN), "1970-01-02", "", "", "", ""],
    count: [1, 2, 3, "4+", 1, 2, null],
  });
  expect(contents(table)).toEqual({
    mixed: [1, 2.5, null, null, null, null, Infinity],
    flags: ["true", "false", null, "true", "true", "true", "true"],
    small: [1, 2, 3, 4, 5, 6, -7],
    big: [1, 2, 3, 4, 5, 6, 7],
    when: [2.5, null, 1, null, null, null, null],
    count: ["1", "2", "3", "4+", "1", "2", null],
  });
});

test("a Float64Array is shared, and unwanted columns are never looked at", () => {
  const x = Float64Array.of(1, 2);
  const trap = Object.defineProperty([0, 0], 0, { get: () => expect.unreachable() });
  const { columns } = toTable({ x, trap }, (name) => name === "x");
  expect(columns).toHaveLength(1);
  expect(columns[0].values).toBe(x);
});

test("rows may leave keys out, and any name is just a name", () => {
  const rows = JSON.parse('[{"__proto__":1},{"constructor":"a","rowCount":2,"columns":3}]');
  expect(columnNames(rows)).toEqual(["__proto__", "constructor", "rowCount", "columns"]);
  expect(Object.values(contents(toTable(rows)))).toEqual([
    [1, null],
    [null, "a"],
    [null, 2],
    [null, 3],
  ]);
});

test("rows from another parser behave as their file does", async () => {
  const text = "x;g;d\n1,5; a;13/01/2020\nNA;b;03/04/2020\n1.200;;";
  expect(contents(toTable(Papa.parse(text, { header: true }).data))).toEqual(await read(text));
});

test("a known factor stays text in a few rows", () => {
  const stage = ["01", "2", "3a"];
  expect(contents(toTable({ stage }, undefined, ["stage"]))).toEqual({ stage });
});

test("a table keeps its row numbers", async () => {
  const table = toTable(await readTable("x,y\n\n1,2"), (name) => name === "y");
  expect(contents(table)).toEqual({ y: [2] });
  expect([...table.rowNumbers]).toEqual([3]);
});

test("a cell of the wrong kind is its column's fault", () => {
  const { x, y } = contents(toTable({ x: [1, [2]], y: [1, 2] }));
  expect(x.message).toMatch(/"x" has an Array in row 2/);
  expect(y).toEqual([1, 2]);
});

test.each([
  [{ x: [1, 2], y: [1] }, /"x" has length 2 and "y" has length 1/],
  [{ x: 1 }, /"x" is a Number, not an array/],
  [[[1, 2]], /Row 1 is an Array/],
  [[{ x: 1 }, null], /Row 2 is null/],
  ["x\n1", /readTable/],
  [undefined, /are undefined/],
  [new Map(), /a Map/],
  [Promise.resolve(), /Await/],
  [{ rowCount: 1, columns: [{ name: "x", type: "number", values: { 0: 1 } }] }, /not JSON/],
  [{ rowCount: 1, columns: [null] }, /column 1/i],
])("refuses a wrong shape (%#)", (data, pattern) => {
  expect(() => toTable(data)).toThrow(
    expect.objectContaining({ code: "bad-value", message: expect.stringMatching(pattern) }),
  );
});
