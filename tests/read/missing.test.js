import { readdirSync, readFileSync } from "node:fs";
import { utils, write } from "@e965/xlsx";
import { describe, expect, test } from "vitest";
import { fixture, read, readTable, tableOf } from "./support.js";

const range = (from, to, step = 1) =>
  Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, at) => from + at * step);
const times = (count, cells) => Array(count).fill(cells).flat();
const suspectsOf = (table) => table.warnings.filter(({ code }) => code === "suspect-missing");

describe("missing by column", () => {
  const rows = [
    ["age", "score", "arm"],
    [99, 99, "x"],
    [999, 3, "b"],
    [-9, -9, "99"],
  ];
  const book = utils.book_new();
  utils.book_append_sheet(book, utils.aoa_to_sheet(rows), "Data");

  test.each([
    ["CSV", rows.join("\n")],
    ["JSON", JSON.stringify(rows)],
    ["Excel", write(book, { type: "buffer" })],
  ])("in %s", async (_, file) => {
    const byColumn = { age: [999], score: ["99"], arm: ["x"] };
    expect(await read(file, { missing: byColumn })).toEqual({
      age: [99, null, -9],
      score: [null, 3, -9],
      arm: [null, "b", "99"],
    });
    expect(await read(file, { missing: [-9], missingByColumn: byColumn })).toMatchObject({
      age: [99, null, null],
      score: [null, 3, null],
    });
  });

  test.each(["plain.sav", "stata-14.dta"])("in %s", async (name) => {
    const missing = { agree: [2], pain: ["none"], city: ["Oslo"], seen: ["1970-01-01"] };
    const { agree, pain, city, seen, weight_in_kilograms } = await read(fixture(name), { missing });
    expect(agree).toEqual([1, null, 3, 4, 5]);
    expect(pain).toEqual(["sévère", null, null, "mild", null]);
    expect([city[2], seen[3], weight_in_kilograms[4]]).toEqual([null, null, 0]);
  });

  test.each([
    [{ missing: { agee: [1] } }, "unknown-column"],
    [{ missingByColumn: { agee: [1] } }, "unknown-column"],
    [{ missing: { age: 999 } }, "bad-option"],
    [{ missingByColumn: [999] }, "bad-option"],
  ])("refuses %j", async (options, code) => {
    await expect(read(rows.join("\n"), options)).rejects.toMatchObject({ code });
  });
});

describe("undeclared codes", () => {
  const scale = times(8, range(1, 5));
  const costs = range(1, 60).map((at) => Math.round(1.115 ** at));
  const agreement = times(3, ["Agree", "Neutral", "Disagree"]);

  test.each([
    [[999], range(18, 99)],
    [[99], range(18, 60)],
    [[-9], range(18, 90)],
    [[-1], range(18, 90)],
    [[-9], costs],
    [[9999], costs],
    [[9], scale],
    [[-9, 999], times(200, range(18, 99))],
    [[9], times(300, scale)],
    [[7, 9], scale],
    [[77, 88, 99], scale],
    [[-9, -8, 98, 99], scale],
    [[-99, 999], range(-3, 3, 0.25)],
    [[999.9], range(50, 120, 2.5)],
    [[99], [1, 2, 3, 2, 1, 4]],
    [["Don’t know", "Prefer not to say"], agreement],
    [["8. Refused", "DK/NA", "Not applicable"], agreement],
  ])("points out %j, and the advice removes them", async (values, others) => {
    const cells = [...others, ...values];
    const [warning] = suspectsOf(await tableOf(cells));
    expect(warning).toMatchObject({ column: "x", values });
    const missing = JSON.parse(/\{.*\}/.exec(warning.message)[0]);
    const mended = await tableOf(cells, { missing });
    expect(mended.warnings).toEqual([]);
  });

  test.each([
    ["ages up to 99", range(18, 99)],
    ["many ages up to 99", times(200, range(18, 99))],
    ["one very old person", [...range(40, 85), 99]],
    ["skewed costs", [...costs, 999]],
    ["counts", [...times(20, [0, 0, 1, 2]), 3, 3, 4, 5, 9]],
    ["doubling doses", times(9, [1, 2, 4, 8])],
    ["a scale to 9", times(5, range(1, 9))],
    ["changes", range(-9, 30)],
    ["signs", times(20, [-1, 1])],
    ["a scale without a middle", times(9, [-2, -1, 1, 2])],
    ["weekly visits", times(9, [-7, 0, 7, 14])],
    ["an unordered unknown", times(3, ["Ductal", "Lobular", "Unknown"])],
  ])("is silent on %s", async (_, cells) => {
    expect(suspectsOf(await tableOf(cells))).toEqual([]);
  });

  test("is silent on the examples", async () => {
    const folder = new URL("../../public/examples/", import.meta.url);
    for (const name of readdirSync(folder).filter((each) => each.endsWith(".csv"))) {
      expect(suspectsOf(await readTable(readFileSync(new URL(name, folder)))), name).toEqual([]);
    }
  });
});
