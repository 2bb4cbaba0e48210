import { fit, kaplanMeier, predict } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { sample, warningOf } from "./data.js";

const exact = sample(200).map((row, i) => ({
  ...row,
  time: row.time / 10,
  entry: Math.floor(row.time / 2) / 10,
  later: (row.time + 2) / 10,
  y: (row.y - 1) / 10,
  dose: (1 + (i % 3)) / 10,
  id: (i % 20) / 10,
}));

/** The same values, as differences between two ages would give them. */
const rounded = exact.map((row, i) => {
  const keys = ["time", "entry", "later", "y", "dose", "id"];
  const blur = (key, k) => [key, 40.1 + i / 10 + k + row[key] - 40.1 - (i / 10 + k)];
  return { ...row, ...Object.fromEntries(keys.map(blur)) };
});

test.each([
  { model: "cox", formula: "Surv(entry, time, status) ~ x + strata(dose)" },
  { model: "cox", formula: "Surv(time, status) ~ x", cluster: "id" },
  { model: "survival", formula: "Interval(time, later) ~ x" },
  { model: "discrete-hazard", formula: "Surv(time, status) ~ x", breaks: [0.3, 0.7, 1.2, 9] },
  { model: "ordinal", formula: "y ~ x + factor(dose)" },
  { model: "ordinal", formula: "y ~ x + dose", levels: { dose: [0.3], y: [-0.1, 0, 0.1, 0.2] } },
  { model: "multinomial", formula: "y ~ x" },
  {
    model: "censored",
    formula: "latent ~ I(dose == 0.3) + I(time > 0.7) + I(id %in% c(0.1, 0.7))",
  },
  { model: "censored", formula: "latent ~ cut(time, c(0, 0.3, 0.7, Inf))" },
])("rounding error changes nothing in $model $formula", async (spec) => {
  const [clean, blurred] = [await fit(exact, spec), await fit(rounded, spec)];
  expect(blurred.logLik).toBeCloseTo(clean.logLik, 7);
  expect(blurred.coefficients[0].stdError).toBeCloseTo(clean.coefficients[0].stdError, 7);
  expect(warningOf(blurred, "assumed")).toMatch(/rounding error/);
  expect(warningOf(clean, "assumed")).toBeUndefined();
});

test("new rows and times are matched despite rounding error", async () => {
  const model = await fit(exact, { model: "cox", formula: "Surv(time, status) ~ factor(dose)" });
  for (const type of ["survival", "hazard"]) {
    const blurred = await predict(model, [{ dose: 0.1 + 0.2 }], { type, times: [0.7 - 0.4] });
    const clean = await predict(model, [{ dose: 0.3 }], { type, times: [0.3] });
    expect(blurred.estimate).toEqual(clean.estimate);
  }
});

test("a curve is read at a time despite rounding error", async () => {
  const data = { time: [0.1, 0.1 + 0.2, 0.5, 0.7] };
  const { curves } = await kaplanMeier(data, { formula: "Surv(time) ~ 1", times: [0.3] });
  expect(curves[0].at.estimate[0]).toBeCloseTo(0.5, 12);
});

const { uniform } = seededRandom(3);
const many = (size, value) => Array.from({ length: size }, (_, i) => value(i));

test.each([
  ["tiny units", many(300, (i) => i * 1e-16)],
  ["a large origin", many(300, () => 1.7e9 + uniform())],
  ["milliseconds after a large origin, and a zero", [0, ...many(50, (i) => 1.7e9 + i / 1000)]],
  ["large whole numbers", [1, ...many(5, (i) => 9e15 + i)]],
  ["a chain of small steps", [1, ...many(300, (i) => 2 + i * 1e-11), 3]],
  ["many orders of magnitude", many(300, () => uniform() ** 40)],
  ["many continuous values", many(100000, () => 1 + uniform() / 100)],
])("times stay distinct: %s", async (_, time) => {
  const { curves, warnings } = await kaplanMeier({ time }, { formula: "Surv(time) ~ 1" });
  expect(warnings).toEqual([]);
  expect(curves[0].atRisk.length).toBe(new Set(time).size);
});
