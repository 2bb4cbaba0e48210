import {
  compare,
  empiricalLogits,
  fit,
  kaplanMeier,
  marginalEffects,
  summary,
  testAddedTerms,
} from "ogive";
import { expect, test } from "vitest";
import { codes, expectRefusal, expectSameFit } from "../../support/results.js";
import { MODELS, rows } from "../properties/specs.js";

const subset = 'visit < 4 | arm == "drug"';
const kept = rows.filter(({ visit, arm }) => visit < 4 || arm === "drug");
const [ordinal] = MODELS;

test.each(MODELS)("with $model, a subset is the fit to those rows", async (spec) => {
  const model = await fit(rows, { ...spec, subset, weights: "n" });
  expectSameFit(model, await fit(kept, { ...spec, weights: "n" }), 8);
  expect(model.rows).toEqual({ given: rows.length, inSubset: kept.length, used: kept.length });
  expect(summary(model)).toContain(`Subset: ${subset}`);
});

test("every call that reads data takes it", async () => {
  for (const [call, spec] of [
    [kaplanMeier, { formula: "Surv(period, status) ~ arm" }],
    [empiricalLogits, { formula: "y ~ arm" }],
    [marginalEffects, ordinal],
    [(data, given) => testAddedTerms(data, given, "~ visit"), ordinal],
  ]) {
    expect(await call(rows, { ...spec, subset })).toEqual(await call(kept, spec));
  }
});

test("what lies outside it cannot spoil the fit", async () => {
  const spoilt = rows.map((row) => (row.x > 0 ? row : { ...row, y: null, n: -1.5 }));
  const spec = { model: "ordinal", formula: "y ~ log(x) + arm", weights: "n" };
  const model = await fit(spoilt, { ...spec, subset: "x > 0" });
  expectSameFit(
    model,
    await fit(
      rows.filter(({ x }) => x > 0),
      spec,
    ),
    8,
  );
  expect(codes(model)).toEqual([]);
});

test("a row whose test is missing is left out, and counted", async () => {
  const gaps = rows.map((row, i) => ({ ...row, visit: i < 3 ? null : row.visit }));
  const { warnings, nobs } = await fit(gaps, { ...ordinal, subset: "visit >= 0" });
  expect(nobs).toBe(rows.length - 3);
  expect(warnings).toEqual([
    { code: "rows-dropped", message: expect.stringMatching(/^3 of 144 rows/), rows: [1, 2, 3] },
  ]);
});

test("fits to different subsets are not compared", async () => {
  const fits = ["visit < 5", "visit > 0"].map((test) => fit(rows, { ...ordinal, subset: test }));
  await expectRefusal(compare(await Promise.all(fits)), "bad-option", /same rows/);
});

test.each([
  ["visit", "bad-option", /true or false/],
  ["1 < 2", "bad-option", /true or false/],
  ["visit > 9", "no-variation", /No row passes/],
  ["vist > 2", "unknown-column", /"visit"/],
  ["visit >", "bad-formula", /./],
  [3, "bad-option", /subset/],
])("subset %j is refused", (test, code, message) =>
  expectRefusal(fit(rows, { ...ordinal, subset: test }), code, message),
);
