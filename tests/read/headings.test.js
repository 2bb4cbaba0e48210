import { utils, write } from "@e965/xlsx";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { readTable, warningsOf } from "./support.js";

const ROWS = 24;
const answer = (at) => ["Agree", "Neutral", "Disagree"][at % 3];
const sex = (at) => (at % 2 ? "Female" : "Male");
const tick = (label, at) => (at % 3 ? label : "");
const blanks = (count) => Array(count).fill("");

function asWorkbook(rows) {
  const book = utils.book_new();
  utils.book_append_sheet(book, utils.aoa_to_sheet(rows), "Data");
  return write(book, { type: "buffer" });
}

describe.each([
  ["CSV", (rows) => Papa.unparse(rows)],
  ["Excel", asWorkbook],
])("in %s", (_, save) => {
  const fileOf = (top, rowAt) =>
    save([...top, ...Array.from({ length: ROWS }, (_, at) => rowAt(at))]);

  test.each([
    [
      "questions and import ids",
      [
        ["Q1", "Q2"],
        ["2020 was good", "1"],
        ['{"ImportId":"QID1"}', '{"ImportId":"QID2"}'],
      ],
      (at) => [answer(at), 20 + at],
    ],
    [
      "numbered questions",
      [
        ["id", "Q1", "Q2"],
        ["Response ID", "1. Age", "2) How many children do you have?"],
      ],
      (at) => [`R_${at}`, 20 + at, at % 4],
    ],
    [
      "questions above labels alone",
      [
        ["Q1", "Q2"],
        ["I like it", "What is your sex?"],
      ],
      (at) => [answer(at), sex(at)],
    ],
    [
      "Response",
      [
        ["Respondent ID", "Happy", "Sex"],
        ["", "Response", "Response"],
      ],
      (at) => [1000 + at, answer(at), sex(at)],
    ],
    [
      "options above ticks",
      [
        ["Respondent ID", "Collector ID", "Pets", ""],
        ["", "", "Cat", "Dog"],
      ],
      (at) => [1000 + at, 7, tick("Cat", at), tick("Dog", at + 1)],
    ],
    [
      "the items of a wide matrix",
      [
        ["Respondent ID", "Collector ID", "Rate", ...blanks(7)],
        ["", "", ..."ABCDEFGH"].map((item) => item && `Item ${item}`),
      ],
      (at) => [1000 + at, 7, ...blanks(8).map((_, item) => 1 + ((at + item) % 5))],
    ],
    [
      "a number among options",
      [
        ["Respondent ID", "Collector ID", "Sex", "Rate", ""],
        ["", "", "Response", "2019", "Now"],
      ],
      (at) => [1000 + at, 7, sex(at), 1 + (at % 5), 1 + (at % 4)],
    ],
    [
      "one unit",
      [
        ["arm", "weight"],
        ["", "kg"],
      ],
      (at) => [answer(at), 60 + at],
    ],
    [
      "labels, types and units",
      [
        ["age", "dose"],
        ["Age at entry", "Daily dose"],
        ["integer", "decimal"],
        ["years", "mg"],
      ],
      (at) => [20 + at, at / 2],
    ],
  ])("leaves out %s, unless told", async (_, top, rowAt) => {
    const file = fileOf(top, rowAt);
    const table = await readTable(file);
    expect(table).toMatchObject({ rowCount: ROWS, detected: { headerRow: 1 } });
    expect(table.columns.filter(({ fault }) => fault)).toEqual([]);
    expect(warningsOf(table)).toMatch(/"firstRow" option to 2/);
    expect((await readTable(file, { firstRow: 2 })).rowCount).toBe(ROWS + top.length - 1);
  });

  test.each([
    ["rare labels", [1, "Strongly agree", "Other", 30]],
    ["gaps", ["", "Agree", "", ""]],
    ["a slip", [1, "Agree", "Male", "3O"]],
    ["a word", [1, "Strongly agree", "", "unknown"]],
    ["marks", ["?", "Agree", "Male", "?"]],
  ])("keeps a first row with %s", async (_, first) => {
    const file = fileOf([["id", "Q1", "sex", "age"], first], (at) => [
      at + 2,
      answer(at),
      sex(at),
      20 + at,
    ]);
    expect((await readTable(file)).rowCount).toBe(ROWS + 1);
  });
});
