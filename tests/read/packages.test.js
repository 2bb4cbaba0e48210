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

test("labels of text codes keep the order of codes that have one", async () => {
  const table = await readTable(fixture("coded.sav"));
  expect(table.columns).toMatchObject([
    {
      labels: ["None", "Some", "Worst", "Refused"],
      stringCodes: ["1", "2", "10", "99"],
      ordered: true,
    },
    { labels: ["Good", "Fair", "Bad"], ordered: true },
    { labels: ["High", "Low", "Medium", "Absent"], stringCodes: ["H", "L", "M", "NA"] },
    { labels: ["Same (severity_1)", "Same (severity_2)", "Top"], ordered: true },
    { values: Float64Array.of(34, 51, 88, 70) },
    { labels: ["Survived", "Died"], numberCodes: [0, 1] },
  ]);
  expect(column(table, "initials").ordered).toBeUndefined();
  expect(contents(table).numerals).toEqual(["Worst", "Some", "None", "Refused"]);
  expect((await read(fixture("coded.sav"), { types: { numerals: "number" } })).numerals).toEqual([
    10, 2, 1, 99,
  ]);
});

test.each([
  ["coded.sav", { numerals: ["Refused"], age: [88] }],
  ["coded.dta", { score: [8] }],
])("%s has codes labelled as no answer, which can be declared", async (name, missing) => {
  const suspects = async (options) => {
    const { warnings } = await readTable(fixture(name), options);
    return Object.fromEntries(
      warnings.filter((one) => one.values).map((one) => [one.column, one.values]),
    );
  };
  expect(await suspects()).toEqual(missing);
  expect(await suspects({ missing })).toEqual({});
});

test("Stata keeps the codes of labels, and a clock without a date is a duration", async () => {
  const bytes = fixture("coded.dta");
  expect(column(await readTable(bytes), "dead").numberCodes).toEqual([0, 1]);
  expect((await read(bytes)).wait).toEqual([0.25, 1.5, 0.5, null]);
});

describe.each(["stata-14.dta", "stata-12.dta", "plain.sav"])("invalid bytes in %s", (name) => {
  /** The file with its two cells "Oslo" replaced. */
  function withCities(...cities) {
    const bytes = fixture(name);
    for (const city of cities) bytes.write(city, bytes.indexOf("Oslo"), "latin1");
    return bytes;
  }

  test("are pointed out, and the encoding option reads them", async () => {
    const bytes = withCities("\xce\xec\xf1\xea", "\xd2\xf3\xeb\xe0");
    const table = await readTable(bytes);
    expect(column(table, "city").labels).toHaveLength(4);
    expect(warningsOf(table)).toMatch(/not valid utf-8.*"encoding"/);
    const { city } = await read(bytes, { encoding: "windows-1251" });
    expect([city[2], city[4]]).toEqual(["Омск", "Тула"]);
  });

  test.each([
    ["a\xc3\xa9\xc3", "a\xc3\xa9\xc4"],
    ["\x81\x82\x83\xa0", "\x81\x82\x83 "],
  ])("never merge labels (%#)", async (...cities) => {
    expect(column(await readTable(withCities(...cities)), "city").labels).toHaveLength(4);
  });
});

test.each([
  ["SPSS", (size, [a, b]) => [size, a, b]],
  ["old PSPP", (size, [a, b]) => [size, a, size, b]],
])("reads the missing values of a long text as %s writes them", async (_, layout) => {
  const ints = (...values) => values.map((value) => ["Int32", value]);
  const header = [[64, "$FL2"], ...ints(2, 2, 0, 0, 3), ["Float64", 100], [84, ""]];
  const variables = [9, -1].flatMap((width) => [...ints(2, width, 0, 0, 0, 0), [8, "ARM"]]);
  const values = layout(
    ["Int32", 8],
    [
      [8, "refused "],
      [8, "unknown "],
    ],
  );
  const record = [...ints(3), [3, "ARM"], ["Int8", 2], ...values];
  const extension = [...ints(7, 22, 1, pack(true, record).length), ...record];
  const cases = ["unknown", "active", "refused"].map((text) => [16, text.padEnd(16)]);
  const bytes = pack(true, [...header, ...variables, ...extension, ...ints(999, 0), ...cases]);
  expect(await read(bytes)).toEqual({ ARM: [null, "active", null] });
});

test("a label or its code can be declared missing", async () => {
  const { pain } = await read(fixture("stata-14.dta"), { missing: ["mild", 2] });
  expect(pain).toEqual([null, "none", null, null, null]);
});
