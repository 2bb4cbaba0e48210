import { compare, fit, predict, profile, summary, testParallel, testTerms } from "ogive";
import { describe, expect, test } from "vitest";
import { expectNearMaximum, expectSameErrors } from "../monte-carlo/support.js";
import { logistic, SLOPES, sample, slopeOf } from "./sample.js";

const ordinal = { model: "ordinal", formula: "y ~ z + b + u + v", missing: "model" };
const survival = {
  model: "survival",
  formula: "Surv(time, dead) ~ z + b + u + v",
  missing: "model",
};
const data = sample(200);
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const errorIn = (model, term) =>
  Math.abs(slopeOf(model, term).estimate - SLOPES[term]) / slopeOf(model, term).stdError;

describe("recovers the truth", () => {
  const times = sample(1200, { by: "time" });
  const grouped = times.map((row) => {
    const lo = Math.floor(row.time * 4) / 4;
    return { ...row, lo, hi: row.dead ? lo + 0.25 : null };
  });
  const late = times.map((row) => ({ ...row, entry: row.g ? 0 : Math.min(1e-3, row.time / 2) }));
  const hazards = { ...survival, link: "cloglog" };
  test.each([
    ["weibull", times, { ...survival, baseline: "weibull" }],
    ["spline", times, { ...hazards, baseline: "spline", spline: { knots: 3 } }],
    ["step", times, hazards],
    [
      "intervals and strata",
      grouped,
      { ...hazards, formula: "Interval(lo, hi) ~ z + b + u + v + strata(g)" },
    ],
    ["late entry", late, { ...hazards, formula: "Surv(entry, time, dead) ~ z + b + u + v" }],
    ["scale", sample(1200), { ...ordinal, scale: "~ g", nonParallel: "~ w" }],
  ])("with %s", async (_, rows, spec) => {
    const model = await fit(rows, spec);
    expect(model.converged).toBe(true);
    expect(model.nobs).toBe(rows.length);
    for (const term of Object.keys(SLOPES)) expect(errorIn(model, term)).toBeLessThan(3);
  });

  test("where dropping rows does not", async () => {
    const rows = sample(2000);
    const model = await fit(rows, ordinal);
    for (const term of Object.keys(SLOPES)) expect(errorIn(model, term)).toBeLessThan(3);
    expect(model.missing[1].sd).toBeCloseTo(0.9, 1);
    expect(errorIn(await fit(rows, { ...ordinal, missing: "drop" }), "z")).toBeGreaterThan(5);
  });
});

describe("the published algorithms reach the same maximum", () => {
  const steps = { ...survival, formula: "Surv(time, dead) ~ z + b + f" };
  test.each([{ ...ordinal, formula: "y ~ z * b + f", type: "continuation" }, steps])(
    "em for $model",
    async (spec) => {
      const [em, exact] = [
        await fit(data, { ...spec, method: "em", variance: "louis" }),
        await fit(data, spec),
      ];
      expect(em.converged).toBe(true);
      expect(em.logLik).toBeCloseTo(exact.logLik, 6);
      expect(em.trace.every((value, i) => i === 0 || value > em.trace[i - 1] - 1e-9)).toBe(true);
      expectSameErrors(em, exact, 1e-3);
    },
  );

  test.each([
    { ...ordinal, formula: "y ~ z + u + b" },
    { ...survival, formula: "Surv(time, dead) ~ z + u + v", baseline: "weibull" },
  ])("mcem for $model", async (spec) => {
    const [sampled, exact] = [
      await fit(data, { ...spec, method: "mcem", variance: "louis" }),
      await fit(data, spec),
    ];
    expectNearMaximum(sampled, exact);
    expectSameErrors(sampled, exact, 0.03);
  });
});

test("a transformed covariate is modelled as it is written", async () => {
  const rows = data.map((row) => ({ ...row, raw: row.u && Math.exp(row.u) }));
  const plain = await fit(rows, { ...ordinal, formula: "y ~ z + u" });
  const logged = await fit(rows, { ...ordinal, formula: "y ~ z + log(raw)" });
  expect(logged.logLik).toBeCloseTo(plain.logLik, 6);
  expect(logged.predictors.every(({ mean }) => Number.isFinite(mean))).toBe(true);
});

test("predicts from a saved fit, which describes the values that were seen", async () => {
  const model = JSON.parse(JSON.stringify(await fit(data, { ...ordinal, formula: "y ~ f + u" })));
  const rows = [{ f: "a", u: 2 }];
  const { estimate, low } = await predict(model, rows, { type: "probability" });
  const eta = 2 * slopeOf(model, "u").estimate;
  expect(estimate[0][0]).toBeCloseTo(logistic(model.coefficients[0].estimate - eta), 10);
  expect(low[0][0]).toBeLessThan(estimate[0][0]);
  expect([0, 1, 2]).toContain((await predict(model, rows, { type: "quantile" })).estimate[0][0]);
  const count = (level) => data.filter(({ f }) => f === level).length;
  expect(model.predictors[0].counts).toEqual(["a", "b", "c"].map(count));
  expect(summary(model)).toContain(`f: ${count(null)} missing, multinomial`);
});

test("complete data gives the ordinary fit", async () => {
  const rows = sample(100, { gaps: [] });
  rows.push({ ...rows[0], y: null, u: null });
  const model = await fit(rows, ordinal);
  expect(model.missing).toBeUndefined();
  expect(model.coefficients).toEqual(
    (await fit(rows, { ...ordinal, missing: "drop" })).coefficients,
  );
});

test("a warning of dropped rows points to the option only where it would help", async () => {
  const message = async (rows, extra) =>
    (await fit(rows, { ...ordinal, missing: "drop", ...extra })).warnings[0].message;
  expect(await message(data)).toContain('"missing" to "model"');
  expect(await message(data, { penalty: "firth" })).toContain('"missing" to "impute"');
  expect(await message(data, { formula: "y ~ u + I(u^2)" })).toContain('"missing" to "impute"');
  const rows = data.map((row) => ({ ...row, y: row.u && row.y }));
  expect(await message(rows, { formula: "y ~ u" })).not.toContain('"model"');
});

test.each(["newton", "em", "mcem"])(
  "a covariate that others predict perfectly does not spoil a fit by %s",
  async (method) => {
    const rows = data.map((row) => ({ ...row, b: row.g === 0 && row.b !== null ? 0 : row.b }));
    const right = `factor(g) + b + ${method === "newton" ? "u" : "f"}`;
    const model = await fit(rows, { ...ordinal, formula: `y ~ ${right}`, method });
    expect(model.converged).toBe(true);
    expect(codes(model)).toEqual(["boundary"]);
    expect(slopeOf(model, "b").stdError).toBeLessThan(1);
  },
);

test("separation in the outcome is still reported", async () => {
  const rows = data.map((row) => ({ ...row, s: Number(row.y === 2 && row.g === 0) }));
  expect(codes(await fit(rows, { ...ordinal, formula: "y ~ s + u" }))).toContain("separation");
});

test("term tests and profiles agree roughly with Wald's", async () => {
  const spec = { ...survival, formula: "Surv(time, dead) ~ z + u" };
  const { statistic, low, stdError } = slopeOf(await fit(data, spec), "u");
  const { terms } = await testTerms(data, spec);
  expect(Math.sqrt(terms[1].statistic) / -statistic).toBeCloseTo(1, 0.5);
  const { coefficients } = await profile(data, spec);
  expect(Math.abs(coefficients.find(({ term }) => term === "u").low - low)).toBeLessThan(
    stdError / 4,
  );
});

test("compares only fits that model the same covariates", async () => {
  const fitOf = (right) => fit(data, { ...ordinal, formula: `y ~ ${right}` });
  const additive = await fitOf("z + u");
  expect((await compare([additive, await fitOf("z * u")])).df).toBe(1);
  await expect(compare([await fitOf("z"), additive])).rejects.toThrow(/of u given z/);
  await expect(testParallel(data, ordinal)).rejects.toThrow(/complete rows/);
});

test.each([
  [{ formula: "y ~ u + I(u^2)" }, "bad-formula", /same column/],
  [{ formula: "y ~ ns(u, df = 2)" }, "bad-formula", /spline/],
  [{ nonParallel: "~ u" }, "bad-formula", /nonParallel/],
  [{ scale: "~ u" }, "bad-formula", /scale/],
  [{ formula: "y ~ u + (1 + u | g)" }, "bad-formula", /random slope/],
  [{ formula: "y ~ b + (1 | g)", method: "mcem" }, "bad-option", /not both/],
  [{ model: "cox", formula: "Surv(time, dead) ~ u" }, "bad-option", /Cox.*"impute"/],
  [{ penalty: "firth" }, "bad-option", /penalty/],
  [{ method: "em" }, "bad-option", /mcem/],
  [{ formula: "y ~ z + never" }, "no-variation", /every row/],
  [{ formula: "y ~ z + same" }, "no-variation", /same value/],
  [{ formula: "y ~ z + twice" }, "no-variation", /determine it exactly/],
  [{ formula: "y ~ w + rare" }, "no-variation", /"w" does not vary/],
])("refuses %j", async (extra, code, message) => {
  const rows = data.map((row) => {
    const [same, twice, rare] = [1, 2 * row.z, row.z].map((x) => (row.w === 1 ? x : null));
    return { ...row, never: null, same, twice, rare };
  });
  await expect(fit(rows, { ...ordinal, ...extra })).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});
