// Each case meets a message, and then does each thing that the message advises.
import { allowed, fit, marginalEffects, predict } from "ogive";
import { expect, test } from "vitest";
import { codes } from "../../support/results.js";
import { MODELS, rows as plain } from "../properties/specs.js";

const rows = plain.map((row, i) => ({
  ...row,
  id: i,
  gaps: i % 9 === 0 ? null : Math.sin(i),
  sure: Number(row.y > 0 && i % 2 === 0),
  lo: row.good ? 0 : null,
  hi: row.good ? null : 0,
  until: row.status ? row.period + 1 : null,
}));
const [ordinal, , survival] = MODELS;
const gee = { model: "gee", formula: "latent ~ x", cluster: "b", correlation: "exchangeable" };
const INTERVALS = "Interval(period - 1, until) ~ x";
const shared = { ...survival, baseline: "weibull", formula: `${survival.formula} + (1 | b)` };

const REFUSALS = [
  [
    { model: "censored", formula: "Interval(lo, hi) ~ x" },
    'model "ordinal"',
    { model: "ordinal", formula: "good ~ x" },
  ],
  [{ model: "censored", formula: "cbind(x, latent) ~ arm" }, 'model "gee"', { model: "gee" }],
  [{ ...gee, method: "gee2", weights: "n" }, 'method "gee"', { method: "gee" }],
  [
    { ...gee, family: "binomial", formula: "y ~ x" },
    '"ordinal" or "poisson"',
    { family: "ordinal" },
    { family: "poisson" },
  ],
  [
    { ...gee, family: "ordinal" },
    'model "ordinal"',
    { model: "ordinal", family: undefined, correlation: undefined },
  ],
  [
    { ...gee, correlation: "ar1", time: "visit", weights: "n" },
    '"independence"',
    { correlation: "independence", time: undefined },
  ],
  [{ ...gee, cluster: "id" }, '"independence"', { correlation: "independence" }],
  [{ model: "ordinal", formula: "good ~ arm", scale: "~ arm" }, '"scale"', { scale: undefined }],
  [{ model: "discrete-hazard", formula: INTERVALS }, 'model "survival"', { model: "survival" }],
  [
    { ...ordinal, cluster: "arm", variance: "outer-product" },
    '"sandwich" or "observed"',
    { variance: "sandwich" },
  ],
  [
    { ...ordinal, formula: "y ~ x + (1 | good)", method: "fisher-scoring" },
    '"newton"',
    { method: "newton" },
  ],
  [
    { ...shared, random: { formula: "~ x" } },
    "remove the ( | ) term",
    { formula: survival.formula },
  ],
  [
    { ...ordinal, formula: "y ~ gaps", missing: "model", method: "em" },
    '"newton" or "mcem"',
    { method: "newton" },
  ],
  [
    { ...ordinal, formula: "y ~ ns(gaps, df = 2)", missing: "model" },
    '"drop"',
    { missing: "drop" },
  ],
  [
    { ...ordinal, serial: { order: 6 }, cluster: "b", time: "visit" },
    "Lower the order",
    { serial: { order: 1 } },
  ],
];

test.each(REFUSALS)("the refusal of %j advises %s", async (spec, words, ...remedies) => {
  await expect(fit(rows, spec)).rejects.toThrow(words);
  for (const remedy of remedies)
    await expect(fit(rows, { ...spec, ...remedy })).resolves.toBeDefined();
});

test.each([
  [{ ...ordinal, formula: "good ~ x + sure" }, "separation", '"firth"', { penalty: "firth" }],
  [{ ...ordinal, maxIterations: 1 }, "not-converged", '"maxIterations"', { maxIterations: 50 }],
  [{ ...ordinal, formula: "y ~ gaps" }, "rows-dropped", '"model"', { missing: "model" }],
  [
    { ...ordinal, formula: "y ~ x + (1 + x | b)", random: { distribution: "uniform" } },
    "order-matters",
    '"diagonal"',
    { random: { distribution: "uniform", structure: "diagonal" } },
  ],
])("the warning on %j goes when it is heeded", async (spec, code, words, remedy) => {
  const { warnings } = await fit(rows, spec);
  expect(warnings).toContainEqual(
    expect.objectContaining({ code, message: expect.stringContaining(words) }),
  );
  expect(codes(await fit(rows, { ...spec, ...remedy }))).not.toContain(code);
});

test("the advice on predictions works", async () => {
  const model = await fit(rows, shared);
  const stranger = [{ x: 0, arm: "drug" }];
  await expect(
    predict(model, stranger, { type: "quantile", effects: "population" }),
  ).rejects.toThrow('"typical"');
  expect(
    (await predict(model, stranger, { type: "quantile", effects: "typical" })).estimate[0][0],
  ).toBeGreaterThan(0);
  const modelled = { ...ordinal, formula: "y ~ gaps", missing: "model" };
  await expect(marginalEffects(rows, modelled)).rejects.toThrow('"drop"');
  expect((await marginalEffects(rows, { ...modelled, missing: "drop" })).effects).toHaveLength(1);
});

test.each(MODELS)("with $model, every method that a refusal offers runs", async (spec) => {
  const { values, refused } = (await allowed(spec)).options.method;
  for (const { reason, option } of refused.filter((one) => one.option === "method")) {
    for (const method of values) expect(reason, option).toContain(`"${method}"`);
  }
  for (const method of values) expect((await fit(rows, { ...spec, method })).method).toBe(method);
});
