import { Worker } from "node:worker_threads";
import { fit, predict, readTable } from "ogive";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { neverAborted, ROUTES, WINE_LOG_LIK, WINE_SPEC, wine } from "./support.js";

const cellsOf = ({ values, codes, labels }) => [...(values ?? codes)].map((v) => labels?.[v] ?? v);
const columns = Object.fromEntries(wine.columns.map((column) => [column.name, cellsOf(column)]));
const { rating, temp, contact } = columns;
const warm = temp.map((value) => value === "warm");

describe.each(ROUTES)("%s", (_, route) => {
  const logLik = async (data, formula) =>
    (await fit(data, { model: "ordinal", formula }, route)).logLik;

  test.each([
    ["a cloned table", structuredClone(wine)],
    ["arrays", columns],
    ["rows", rating.map((value, i) => ({ rating: value, temp: temp[i], contact: contact[i] }))],
    ["booleans", { rating, temp: warm, contact }],
    ["typed arrays", { rating: Int8Array.from(rating), temp: Float32Array.from(warm), contact }],
    ["a view", { rating: Float64Array.of(9, ...rating, 9).subarray(1, -1), temp, contact }],
  ])("fits %s", async (_, data) => {
    expect(await logLik(data, WINE_SPEC.formula)).toBeCloseTo(WINE_LOG_LIK, 6);
  });

  test("says how it read the text of plain columns", async () => {
    const typed = { rating: ["?", ...rating.slice(1)], temp: [...temp.slice(0, -1), "Warm"] };
    const { warnings } = await fit(typed, { model: "ordinal", formula: "rating ~ temp" }, route);
    expect(warnings.slice(0, 3)).toMatchObject([
      { code: "set-missing", message: expect.stringMatching(/"rating".*missing \(1 cell\)/) },
      { code: "similar-labels", message: expect.stringContaining('"temp"') },
      { code: "rows-dropped", message: expect.any(String) },
    ]);
    expect((await fit(columns, WINE_SPEC, route)).warnings).toEqual([]);
  });

  test.each(["rating ~ temp + dose + stage + pay + comma", "rating ~ . - a - notes - comma"])(
    "the warnings of %s quote no cell, and name no unused column",
    async (formula) => {
      const cycle = (...cells) => rating.map((_, i) => cells[i % cells.length]);
      const data = {
        rating,
        temp,
        dose: rating.map((_, i) => (i === 5 ? "#MARK!" : i % 7)),
        stage: cycle(1, 2, 3, 1, "3mark"),
        pay: rating.map((_, i) => (i === 40 ? "7,654" : String(200 + ((i * 37) % 500)))),
        comma: cycle("1.5", "2.25"),
        a: cycle("Ward A", "ward a", "Refused"),
        notes: cycle(1, 2, 3, 999),
      };
      const spec = { model: "ordinal", formula };
      const text = JSON.stringify((await fit(data, spec, route)).warnings);
      for (const name of ["dose", "stage", "pay"]) expect(text).toContain(`Column \\"${name}\\"`);
      expect(text).not.toMatch(/#MARK|3mark|ward|7,?654|row 41|Refused|999|notes/i);
    },
  );

  test("points out a suspect code in a column that is used, in any form of data", async () => {
    const age = rating.map((_, i) => (i === 30 ? 999 : 20 + ((i * 7) % 50)));
    const rows = rating.map((y, i) => ({ rating: y, age: age[i], ag: i ? i % 5 : -99 }));
    const csv = ["rating,age,ag", ...rows.map((row) => Object.values(row).join())].join("\n");
    const spec = { model: "ordinal", formula: "rating ~ age" };
    for (const data of [rows, { rating, age }, await readTable(csv)]) {
      const { warnings } = await fit(data, spec, route);
      expect(warnings).toEqual([
        { code: "assumed", message: expect.stringMatching(/^Column "age" has 999, (?!.*row)/) },
      ]);
    }
    const mended = await fit(await readTable(csv, { missing: { age: [999] } }), spec, route);
    expect(mended.warnings.map(({ code }) => code)).toEqual(["rows-dropped"]);
  });

  test("points out an unknown that levels put at the end of a scale", async () => {
    const labels = ["none", "mild", "bad", "worst", "unknown"];
    const data = { pain: rating.map((y) => labels[y - 1]), temp };
    const spec = { model: "ordinal", formula: "pain ~ temp", levels: { pain: labels } };
    expect((await fit(data, spec, route)).warnings[0].message).toMatch(/"pain" has "unknown"/);
  });

  test.each([{ numberCodes: [1] }, { numberCodes: [1, "2"] }, { stringCodes: [1, 2] }])(
    "refuses a column with %j",
    async (codes) => {
      const edited = wine.columns.map((one) => (one.name === "temp" ? { ...one, ...codes } : one));
      await expect(logLik({ ...wine, columns: edited }, "rating ~ temp")).rejects.toThrow(
        /Codes of column "temp"/,
      );
    },
  );

  test.each([
    ["rating ~ .", { rating, temp, contact }],
    ["rating~.-judge-response", columns],
    ["rating ~ `a\\`b` + `température °C`", { rating, "a`b": contact, "température °C": temp }],
    ["rating ~ constructor + toString", { rating, constructor: temp, toString: contact }],
  ])("finds the columns of %s", async (formula, data) => {
    expect(await logLik(data, formula)).toBeCloseTo(WINE_LOG_LIK, 6);
  });

  test("predicts from a fit whose formula has a dot", async () => {
    const model = await fit({ rating, temp, contact }, { model: "ordinal", formula: "rating ~ ." });
    const { estimate } = await predict(model, [{ temp: "cold", contact: "no" }], {}, route);
    expect(estimate[0][0]).toBeCloseTo(0.2067901324, 6);
  });

  test.each([
    ["g", ["a", "b", "1", "2", "3a"], ["1", "2", "3a"]],
    ["g", ["a", "b", "c", "01", "02"], ["01"]],
    ["g", ["a", "b", "c", "1", "2"], [1, 2]],
    ["g", [true, false], [false]],
    ["factor(g)", [1e-7, 2.5, 1e5], [1e-7, 1e5]],
  ])("predicts for new rows of %s with the labels %j", async (term, labels, asked) => {
    const g = rating.map((_, i) => labels[i % labels.length]);
    const model = await fit({ rating, g }, { model: "ordinal", formula: `rating ~ ${term}` });
    const { estimate } = await predict(model, { g });
    const expected = asked.map((label) => estimate[labels.map(String).indexOf(String(label))]);
    expect((await predict(model, { g: asked }, {}, route)).estimate).toEqual(expected);
  });

  test("leaves the caller's buffers as they were", async () => {
    const data = { rating: Float64Array.from(rating), temp: Float64Array.from(warm), contact };
    const before = structuredClone(data);
    await logLik(data, WINE_SPEC.formula);
    expect(data).toEqual(before);
  });

  test("raises a column's fault only if the model uses it", async () => {
    const rows = rating.map((y, i) => `${y},${temp[i]},${contact[i]},${i === 9 ? "1O.5" : i}`);
    const table = await readTable(["rating,temp,contact,tem", ...rows].join("\n"));
    expect(await logLik(table, WINE_SPEC.formula)).toBeCloseTo(WINE_LOG_LIK, 6);
    await expect(logLik(table, "rating ~ tem")).rejects.toThrow(/\b11\b/);
  });

  test("numbers a bad row as the file does", async () => {
    const table = await readTable("y,n\n1,2\n\n2,1\n3,-1\n");
    const spec = { model: "ordinal", formula: "y ~ 1", weights: "n" };
    await expect(fit(table, spec, route)).rejects.toThrow(/row 5\b/i);
  });
});

test("posts a worker only the columns that the spec mentions", async () => {
  const post = vi.spyOn(Worker.prototype, "postMessage");
  onTestFinished(() => post.mockRestore());
  await fit(wine, { model: "ordinal", formula: "rating ~ temp", weights: "judge" }, neverAborted());
  const { data } = post.mock.calls.map(([message]) => message).find(({ kind }) => kind);
  expect(data.table.columns.map(({ name }) => name)).toEqual(["rating", "temp", "judge"]);
});

test("posts a worker the codes of labels", async () => {
  const post = vi.spyOn(Worker.prototype, "postMessage");
  onTestFinished(() => post.mockRestore());
  const codes = { temp: { numberCodes: [0, 1] }, contact: { stringCodes: ["n", "y"] } };
  const coded = wine.columns.map((column) => ({ ...column, ...codes[column.name] }));
  await fit({ ...wine, columns: coded }, WINE_SPEC, neverAborted());
  const { data } = post.mock.calls.map(([message]) => message).find(({ kind }) => kind);
  expect(data.table.columns.slice(1)).toMatchObject([codes.temp, codes.contact]);
});
