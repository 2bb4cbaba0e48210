import {
  compare,
  fit,
  predict,
  profile,
  summary,
  testAddedTerms,
  testParallel,
  testTerms,
} from "ogive";
import { expect, test } from "vitest";
import {
  close,
  codes,
  errors,
  estimates,
  expectRefusal,
  expectSameFit,
} from "../../support/results.js";
import { MODELS, rows as plain } from "../properties/specs.js";

const rows = plain.map((row, i) => ({
  ...row,
  w: 40 + ((i * 37) % 90),
  tiny: (40 + ((i * 37) % 90)) * 1e-9,
  stratum: row.b % 3,
  size: 50,
}));
const survey = { weights: "w", strata: "stratum", cluster: "b" };
const [ordinal] = MODELS;
const SURVIVAL = { model: "survival", formula: "Surv(period, status) ~ x + arm" };
const SPECS = [
  ...MODELS.map(({ cluster, ...spec }) => spec),
  { ...ordinal, type: "adjacent", nonParallel: "~ arm" },
  { ...ordinal, method: "slr" },
  { ...SURVIVAL, baseline: "weibull" },
  { ...SURVIVAL, formula: "Surv(period, status) ~ x", cure: "~ arm" },
];

test.each(SPECS)("%j does not depend on the scale of the weights", async (spec) => {
  const model = await fit(rows, { ...spec, survey });
  expectSameFit(model, await fit(rows, { ...spec, survey: { ...survey, weights: "tiny" } }), 6);
  expect(model).toMatchObject({ logLik: null, aic: null, bic: null, nobs: expect.closeTo(144, 8) });
  expect(summary(model)).not.toMatch(/Log-likelihood|AIC|QIC/);
  const [near, far] = await Promise.all(
    [model, JSON.parse(JSON.stringify(model))].map((one) => predict(one, [rows[0]])),
  );
  expect(far).toEqual(near);
});

test.each([
  ...SPECS,
  { ...ordinal, formula: "y ~ x + (1 | b)" },
  { model: "gee", formula: "latent ~ x", correlation: "exchangeable", cluster: "b" },
])("with clusters alone, %j has the corrected sandwich", async (spec) => {
  const model = await fit(rows, { ...spec, survey: { cluster: "b" } });
  expectSameFit(model, await fit(rows, { ...spec, cluster: "b", smallSample: true }), 4);
});

test("a finite population shrinks the errors by the share left unsampled", async () => {
  const whole = await fit(rows, { ...ordinal, survey });
  const finite = await fit(rows, { ...ordinal, survey: { ...survey, fpc: "size" } });
  const share = whole.survey.clusters / whole.survey.strata / 50;
  expect(errors(finite)).toEqual(
    close(
      errors(whole).map((error) => error * Math.sqrt(1 - share)),
      8,
    ),
  );
});

test("a domain keeps the clusters that it has no row in", async () => {
  const domain = await fit(rows, { ...ordinal, survey, subset: "b > 5" });
  const cut = await fit(
    rows.filter(({ b }) => b > 5),
    { ...ordinal, survey },
  );
  const zeroed = await fit(
    rows.map((row) => ({ ...row, y: row.b > 5 ? row.y : null })),
    { ...ordinal, survey },
  );
  expectSameFit(domain, zeroed, 8);
  expect(estimates(domain)).toEqual(close(estimates(cut), 8));
  expect(errors(domain)).not.toEqual(close(errors(cut), 4));
});

test("every test is Wald's or a score test, with the design's degrees of freedom", async () => {
  const spec = { ...ordinal, survey };
  const [smaller, larger] = await Promise.all([
    fit(rows, { ...spec, formula: "y ~ x" }),
    fit(rows, spec),
  ]);
  const expected = {
    method: "wald",
    pValue: expect.closeTo(larger.coefficients.at(-1).pValue, 8),
    denominatorDf: larger.survey.df,
  };
  expect((await compare(smaller, larger)).models[1]).toMatchObject({ aic: null, test: expected });
  expect((await testTerms(rows, spec)).terms[1]).toMatchObject(expected);
  expect((await testAddedTerms(rows, smaller.spec, "~ arm")).terms[0]).toMatchObject(expected);
  expect((await testParallel(rows, spec)).denominatorDf).toBeLessThan(larger.survey.df);
  await expectRefusal(profile(rows, spec), "bad-option", /survey/);
  const other = await fit(rows, { ...spec, survey: { weights: "w" } });
  await expectRefusal(compare(smaller, other), "bad-option", /same "survey"/);
});

test("the advice on fractional counts works", async () => {
  const { warnings } = await fit(rows, { ...ordinal, weights: "tiny" });
  const advice = JSON.parse(`{${warnings[0].message.match(/"survey": \{.*\}/)[0]}}`);
  expect(codes(await fit(rows, { ...ordinal, ...advice }))).toEqual([]);
});

test("a stratum with one cluster is refused, unless it was sampled whole", async () => {
  const lonely = rows.map((row) => (row.b === 0 ? { ...row, stratum: 9, size: 1 } : row));
  await expectRefusal(
    fit(lonely, { ...ordinal, survey }),
    "bad-value",
    /stratum=9.*one cluster.*"fpc"/,
  );
  expect((await fit(lonely, { ...ordinal, survey: { ...survey, fpc: "size" } })).converged).toBe(
    true,
  );
});

const inRow5 = (change) => rows.map((row, i) => (i === 4 ? { ...row, ...change } : row));

test.each([
  [inRow5({ w: -1 }), {}, "bad-value", /"w".*row 5/],
  [inRow5({ w: null }), {}, "bad-value", /"w".*row 5/],
  [inRow5({ stratum: null }), {}, "bad-value", /"stratum" is missing in row 5/],
  [inRow5({ b: null }), {}, "bad-value", /"b" is missing in row 5/],
  [
    inRow5({ size: 51 }),
    { survey: { ...survey, fpc: "size" } },
    "bad-value",
    /"size" differs.*row 5/,
  ],
  [rows, { survey: { fpc: "size" } }, "bad-value", /"size" is 50 in row 1, but the sample has 144/],
  [rows, { subset: "b < 3" }, "no-variation", /no degrees of freedom/],
  [rows, { survey: { weight: "w" } }, "bad-option", /weights/],
  [rows, { survey: "w" }, "bad-option", /survey/],
  [rows, { weights: "n" }, "bad-option", /survey\.weights/],
  [rows, { cluster: "b" }, "bad-option", /survey\.cluster/],
  [rows, { model: "gee", cluster: "b" }, "bad-option", /survey\.cluster/],
  [rows, { variance: "observed" }, "bad-option", /sandwich/],
  [rows, { penalty: "firth" }, "bad-option", /survey/],
  [rows, { formula: "y ~ x + (1 | b)" }, "bad-value", /sampling weight differs/],
  [rows, { formula: "y ~ x + (1 | a)", survey: { cluster: "visit" } }, "bad-option", /splits/],
])("bad design %# is refused", (data, more, code, message) =>
  expectRefusal(fit(data, { ...ordinal, survey, ...more }), code, message),
);
