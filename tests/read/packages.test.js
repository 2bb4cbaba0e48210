import { describe, expect, test } from "vitest";
import { contents, days, fixture, read, readTable, warningsOf } from "./support.js";

// fixtures/write.R has the data of these files.
const COMMON = {
  weight_in_kilograms: [61.5, null, -80.25, 1e6, 0],
  city: ["Zürich", null, "Oslo", "a rather longer name", "Oslo"],
  seen: [days("2020-04-03"), days("1959-12-31"), null, 0, days("2024-02-29")],
  stamp: [days("2020-04-03T12:00Z"), null, null, null, 0.25],
  agree: [1, 2, 3, 4, 5],
  pain: ["sévère", "none", null, "mild", null],
  age: [34, null, null, null, 70],
};
const note = (times) => ["0123456789é".repeat(times), "short", null, "short", "x"];
const column = (table, name) => table.columns.find((each) => each.name === name);

/** Packs [DataView type, value] pairs and zero-padded [size, text] pairs. */
function pack(littleEndian, fields) {
  return Buffer.concat(
    fields.map(([type, value]) => {
      if (typeof type === "number") return Buffer.from(value.padEnd(type, "\0"), "latin1");
      const view = new DataView(new ArrayBuffer(type.match(/\d+/)[0] / 8));
      view[`set${type}`](0, value, littleEndian);
      return Buffer.from(view.buffer);
    }),
  );
}

describe("SPSS", () => {
  const EXPECTED = {
    ...COMMON,
    sex: ["female", "male", null, "female", "male"],
    ward: ["ICU", "outpatients", "ICU", "outpatients", "ICU"],
    note: note(50),
    last: [1, 2, 3, 4, 5],
  };

  test.each(["plain.sav", "compressed.sav", "zlib.zsav"])("%s", async (name) => {
    const bytes = fixture(name);
    const table = await readTable(bytes);
    expect(contents(table)).toEqual(EXPECTED);
    expect(column(table, "pain")).toMatchObject({
      ordered: true,
      labels: ["none", "mild", "sévère"],
    });
    expect(column(table, "pain").numberCodes).toEqual([0, 1, 2]);
    expect(column(table, "sex").stringCodes).toEqual(["f", "m"]);
    expect(column(table, "seen").date).toBe(true);
    await expect(read(bytes.subarray(0, -40))).rejects.toThrow(/damaged/);

    const uncounted = Buffer.from(bytes);
    uncounted.writeInt32LE(-1, 80);
    expect(await read(uncounted)).toEqual(EXPECTED);
  });

  test("a big-endian, weighted file whose codes share a label", async () => {
    const ints = (...values) => values.map((value) => ["Int32", value]);
    const label = (code) => [
      ["Float64", code],
      [8, "\x04same"],
    ];
    const header = [[64, "$FL2"], ...ints(2, 1, 1, 1, 3), ["Float64", 100], [84, ""]];
    const variable = [...ints(2, 0, 0, 0, 0, 0), [8, "N"]];
    const labels = [...ints(3, 2), ...label(1), ...label(2), ...ints(4, 1, 1)];
    const cases = [8, "\x66\x65\xff"];
    const table = await readTable(
      pack(false, [...header, ...variable, ...labels, ...ints(999, 0), cases]),
    );
    expect(contents(table)).toEqual({ N: ["same (2)", "same (1)", null] });
    expect(warningsOf(table)).toMatch(/weights this file by "N"/);
  });
});

describe("Stata", () => {
  test.each([8, 12, 13, 14, 15])("version %d", async (version) => {
    const bytes = fixture(`stata-${version}.dta`);
    const table = await readTable(bytes);
    expect(contents(table)).toEqual({ ...COMMON, note: note(version < 13 ? 5 : 200) });
    expect(column(table, "pain")).toMatchObject({
      ordered: true,
      labels: ["none", "mild", "sévère"],
    });
    await expect(read(bytes.subarray(0, -40))).rejects.toThrow(/damaged/);
  });

  test("version 7", async () => {
    expect(await read(fixture("stata-7.dta"))).toEqual({
      pain: ["severe", "none", null],
      dose: [0.1, null, 3],
      dead: [1, null, 0],
      city: ["Oslo", "Bern", "Oslo"],
    });
  });

  test.each([true, false])(
    "small types end where missing begins (little-endian: %s)",
    async (little) => {
      const row = (byte, int, float) => [
        ["Int8", byte],
        ["Int16", int],
        ["Float32", float],
      ];
      const start = [
        [4, `\x73${little ? "\x02" : "\x01"}\x01`],
        ["Int16", 3],
        ["Int32", 2],
        [99, ""],
      ];
      const names = [
        [3, "\xfb\xfc\xfe"],
        [33, "b"],
        [33, "i"],
        [33, "f"],
      ];
      const unused = [8 + 3 * (49 + 33 + 81) + 5, ""];
      const bytes = pack(little, [
        ...start,
        ...names,
        unused,
        ...row(100, 32740, 0.1),
        ...row(101, 32741, 2 ** 127),
      ]);
      expect(await read(bytes)).toEqual({ b: [100, null], i: [32740, null], f: [0.1, null] });
    },
  );
});

test("labels that cover only some values are pointed out, and types override", async () => {
  const bytes = fixture("plain.sav");
  expect(warningsOf(await readTable(bytes))).toMatch(/"agree" .* "1 = never"/);
  expect(
    await read(bytes, { types: { agree: "text", pain: "number", seen: "text" } }),
  ).toMatchObject({
    agree: ["never", "2", "3", "4", "always"],
    pain: [2, 0, null, 1, null],
    seen: ["2020-04-03", "1959-12-31", null, "1970-01-01", "2024-02-29"],
  });
});

test("a label or its code can be declared missing", async () => {
  const { pain } = await read(fixture("stata-14.dta"), { missing: ["mild", 2] });
  expect(pain).toEqual([null, "none", null, null, null]);
});
