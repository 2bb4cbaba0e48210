import { describe, expect, test } from "vitest";
import { days, read, readColumn, readTable, tableOf, warningsOf } from "./support.js";

const fault = (code, pattern) => ({ code, message: expect.stringMatching(pattern) });
const repeat = (cells, times) => Array(times).fill(cells).flat();
const measurements = Array.from({ length: 300 }, (_, at) => String(at + 0.5));

describe("numbers", () => {
  test.each([
    ["1e-3|+2|.5|5.|−4|１２", [0.001, 2, 0.5, 5, -4, 12]],
    ["Inf|-inf|3", [Infinity, -Infinity, 3]],
    ["1,234.5|2,000|12", [1234.5, 2000, 12]],
    ["1.234,5|2.000|12", [1234.5, 2000, 12]],
    ["1,234,567|2,000", [1234567, 2000]],
    ["12,34,567|5", [1234567, 5]],
    ["1 234,5|2\u202f000", [1234.5, 2000]],
    ["1'234.5|2", [1234.5, 2]],
    ["0,125|1,234", [0.125, 1.234]],
    ["1.234|2.345", [1.234, 2.345]],
    ["0.7%|50 %", [0.007, 0.5]],
    ["$1,200.50|-$3|4", [1200.5, -3, 4]],
  ])("%s", async (cells, expected) => {
    expect(await readColumn(cells.split("|"))).toEqual(expected);
  });

  test("1,234 alone is ambiguous, and the decimal option settles it", async () => {
    const cells = ["12", "1,234"];
    expect(await readColumn(cells)).toEqual(fault("ambiguous", /"x" has "1,234" in row 3/));
    expect(await readColumn(cells, { decimal: "." })).toEqual([12, 1234]);
    expect(await readColumn(cells, { decimal: "," })).toEqual([12, 1.234]);
  });

  test("1.234 is ambiguous between semicolons", async () => {
    expect(await readColumn(["1.234"], {}, ";")).toEqual(fault("ambiguous", /1\.234 .* 1234/));
  });

  test("another column settles it, however late", async () => {
    const table = await readTable(`x;y\n${"1.234;1\n".repeat(300)}1.000;0,5`);
    expect(table.columns[0].values.at(-1)).toBe(1000);
    expect(warningsOf(table)).toMatch(/read as 1234/);
  });

  test("a comma among decimal points does not become a thousand", async () => {
    expect(await readColumn(["0.250", "1,625", "2.125"])).toEqual(fault("ambiguous", /row 3/));
    expect(await readColumn(["0.25", "1,6", "2.12"])).toEqual(fault("bad-value", /"1,6" in row 3/));
  });

  test("long identifiers are not rounded together", async () => {
    const ids = ["12345678901234567", "12345678901234568", "7"];
    expect(await readColumn(ids)).toEqual(ids);
  });
});

describe("missing values", () => {
  test("never become zero", async () => {
    const marks = ["", " ", "NA", "N/A", "#N/A", ".", "NaN", "null", "-", "?", ".a", "#DIV/0!"];
    expect(await readColumn(["0", ...marks, "1"])).toEqual([0, ...marks.map(() => null), 1]);
  });

  test("leave real labels alone", async () => {
    expect(await readColumn(["-", "+", "None", "Na", "NA"])).toEqual([
      "-",
      "+",
      "None",
      "Na",
      null,
    ]);
    expect(await readColumn(["EU", "NA"], { notMissing: ["NA"] })).toEqual(["EU", "NA"]);
  });

  test("can be declared", async () => {
    const missing = [-99, "refused", "-9,9"];
    expect(await readColumn(["1.5", "-99.0", "refused", "NA"], { missing })).toEqual([
      1.5,
      null,
      null,
      null,
    ]);
    expect(await readColumn(["1,5", "-9,9"], { missing })).toEqual([1.5, null]);
  });
});

describe("words among numbers", () => {
  test.each([
    ["measurements", measurements, "1O.5"],
    ["a 0/1 column", repeat(["0", "1"], 150), "l"],
    ["measurements with a detection limit", measurements, "<5"],
  ])("one in %s is reported with its row", async (_, cells, typo) => {
    expect(await readColumn(cells.with(250, typo))).toEqual(
      fault("bad-value", new RegExp(`"x" holds numbers, but also "${typo}" in row 252`)),
    );
  });

  test("many do not make a factor of measurements", async () => {
    const cells = [...measurements, ...repeat(["low"], 400)];
    expect(await readColumn(cells)).toEqual(fault("bad-value", /399 more/));
  });

  test("spoil only their own column", async () => {
    expect((await read("x,y\n1.5,1\n2.x,2\n3.5,3")).y).toEqual([1, 2, 3]);
  });

  test.each([
    [["1", "2", "3", "4+"]],
    [repeat(["1", "2", "3a", "3b", "4"], 5)],
    [[...repeat(["01", "1", "1.0"], 100), "4+"]],
    [["Inf", "Inf", "Inf", "Ant"]],
  ])("categories stay as they are written (%#)", async (cells) => {
    expect(await readColumn(cells)).toEqual(cells);
  });

  test("a word that recurs among codes is pointed out", async () => {
    expect(warningsOf(await tableOf(repeat(["0", "1", "unknown"], 9)))).toMatch(/"unknown" among/);
  });

  test("a type can be forced", async () => {
    expect(await readColumn(["007", "7", "NA"], { types: { x: "text" } })).toEqual([
      "007",
      "7",
      null,
    ]);
    const table = await tableOf(["1", "2", "4+"], { types: { x: "number" } });
    expect([...table.columns[1].values]).toEqual([1, 2, Number.NaN]);
    expect(table.warnings).toMatchObject([{ code: "set-missing", column: "x" }]);
  });
});

describe("labels", () => {
  test("that differ only by case or spacing are kept apart and pointed out", async () => {
    const table = await tableOf(["Male", "male", "high  dose", "high dose", "female"]);
    expect(table.columns[1].labels).toHaveLength(5);
    expect(table.warnings).toMatchObject([{ code: "similar-labels", column: "x" }]);
    expect(warningsOf(table)).toContain('"Male", "male", "high  dose", "high dose".');
  });

  test.each([
    ["placebo", "placebo.", 1],
    ["placebo", "ｐｌａｃｅｂｏ", 1],
    ["don't know", "don’t know", 1],
    ["ex-smoker", "ex–smoker", 1],
    ["AB+", "AB-", 0],
    ["stage 1.1", "stage 11", 0],
  ])("%s and %s get %i warnings", async (one, other, count) => {
    const table = await tableOf([one, other, "unlike"]);
    expect(table.columns[1].labels).toEqual([one, other, "unlike"]);
    expect(table.warnings.filter(({ code }) => code === "similar-labels")).toHaveLength(count);
  });

  test("for true and false have one spelling", async () => {
    expect(await readColumn(["TRUE", "False", "", "true"])).toEqual([
      "true",
      "false",
      null,
      "true",
    ]);
  });
});

describe("dates", () => {
  test.each([
    "2020-04-13",
    "2020/4/13",
    "13/04/2020",
    "4/13/2020",
    "13.4.20",
    "13-Apr-20",
    "13APR2020",
    "April 13, 2020",
    "13th April 2020",
    "2020-04-13T00:00:00Z",
    "2020-04-13 02:00+02:00",
    "4/13/2020 12:00 AM",
  ])("%s", async (cell) => {
    const { columns } = await tableOf([cell, ""]);
    expect(columns[1]).toMatchObject({ date: true, values: Float64Array.of(18365, Number.NaN) });
    expect(columns[1].fault).toBeUndefined();
  });

  test("keep the time of day", async () => {
    expect(await readColumn(["1970-01-02 6:00 pm", "1969-12-31 12:00:00"])).toEqual([1.75, -0.5]);
  });

  test("03/04/2020 is ambiguous, and the dateOrder option settles it", async () => {
    const cells = ["01/01/2020", "03/04/2020"];
    expect(await readColumn(cells)).toEqual(fault("ambiguous", /row 3.*2020-04-03 or 2020-03-04/));
    expect((await readColumn(cells, { dateOrder: "mdy" }))[1]).toBe(days("2020-03-04"));
  });

  test("another column settles it", async () => {
    const { start, end } = await read("start,end\n03/04/2020,25/04/2020");
    expect(end[0] - start[0]).toBe(22);
  });

  test.each([
    ["a day that does not exist", "2021-02-29", "bad-value"],
    ["a bare number", "43831", "bad-value"],
  ])("%s is reported", async (_, cell, code) => {
    expect(await readColumn(["2020-02-29", cell, "2020-03-01"])).toEqual(fault(code, /row 3/));
  });

  test("in both orders are reported", async () => {
    expect(await readColumn(["13/01/2020", "14/01/2020", "01/15/2020"])).toEqual(
      fault("bad-value", /row 4/),
    );
  });

  test("can be forced from numbers", async () => {
    expect(await readColumn(["20200413", "43934"], { types: { x: "date" } })).toEqual([
      18365, 18365,
    ]);
  });
});
