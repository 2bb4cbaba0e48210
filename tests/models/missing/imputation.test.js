import {
  allowed,
  compare,
  fit,
  marginalEffects,
  predict,
  profile,
  simulate,
  summary,
  testAddedTerms,
  testTerms,
} from "ogive";
import { describe, expect, test } from "vitest";
import { distance, outcomes, TRUTH } from "./clusters.js";
import { sample, slopeOf } from "./sample.js";

const ordinal = { model: "ordinal", formula: "y ~ z + x" };
const cox = { model: "cox", formula: "Surv(time, dead) ~ z + x" };
const weibull = { ...cox, model: "survival", baseline: "weibull" };
const impute = (spec, imputations = 5) => ({ ...spec, missing: "impute", imputations });
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const data = outcomes(150, { continuous: true });

describe("agrees with the likelihood of all that was seen", () => {
  const steps = { ...cox, model: "survival", link: "cloglog" };
  test.each([
    ["ordinal", ordinal, {}],
    ["multinomial", { model: "multinomial", formula: "kind ~ z + x" }, { by: "kind" }],
    ["censored", { model: "censored", formula: "Surv(score, seen) ~ z * x" }, { by: "score" }],
    ["Weibull", weibull, { by: "time" }],
    ["spline", { ...steps, baseline: "spline", spline: { knots: 1 } }, { by: "time" }],
    ["grouped times", { ...steps, breaks: 0.5 }, { by: "time" }],
    ["Cox", cox, { by: "time" }, steps],
    [
      "random effects",
      { ...ordinal, formula: "y ~ z + x + (1 | g)" },
      { sd: 1.2, continuous: false },
    ],
  ])("%s", async (_, spec, design, like = spec) => {
    const rows = outcomes(200, { continuous: true, ...design });
    const [pooled, exact] = [
      await fit(rows, impute(spec, 30)),
      await fit(rows, { ...like, missing: "model" }),
    ];
    expect([pooled.converged, pooled.nobs, pooled.logLik]).toEqual([true, 200, null]);
    for (const term of ["z", "x"]) {
      const [a, b] = [slopeOf(pooled, term), slopeOf(exact, term)];
      expect(Math.abs(a.estimate - b.estimate) / b.stdError).toBeLessThan(0.45);
      expect(Math.abs(a.stdError / b.stdError - 1)).toBeLessThan(0.15);
    }
    // Predictions, from the fit as it is stored.
    const at = [[{ z: 1, x: 1 }], pooled.events ? { times: [0.5] } : {}];
    const [a, b] = [
      await predict(JSON.parse(JSON.stringify(pooled)), ...at),
      await predict(exact, ...at),
    ];
    expect(Math.abs(a.estimate[0][0] - b.estimate[0][0]) / b.stdError[0][0]).toBeLessThan(0.45);
    expect(Math.abs(a.stdError[0][0] / b.stdError[0][0] - 1)).toBeLessThan(0.2);
  });
});

describe("recovers the truth", () => {
  test.each([
    [
      "Cox's model with strata",
      { ...cox, formula: `${cox.formula} + strata(g %% 2)` },
      { by: "time" },
    ],
    [
      "a discrete hazard",
      { model: "discrete-hazard", link: "cloglog", formula: "Surv(period, dead) ~ z + x" },
      { by: "time" },
    ],
    [
      "a cure",
      { model: "survival", formula: "Surv(relapse, relapsed) ~ 1", cure: "~ z + x" },
      {},
      "cure",
    ],
    [
      "a frailty",
      { ...weibull, formula: `${cox.formula} + (1 | g)`, random: { distribution: "gamma" } },
      { sd: TRUTH.sd, by: "time" },
    ],
    [
      "a Poisson gee",
      { model: "gee", family: "poisson", formula: "events ~ z + x", cluster: "g" },
      { by: "time" },
    ],
    ["an ordinal gee", { ...ordinal, model: "gee", family: "ordinal", cluster: "g" }, {}],
    ["Firth's penalty", { ...ordinal, penalty: "firth" }, {}],
    ["a survey", { ...ordinal, survey: { cluster: "g" } }, {}],
    [
      "a continuous ordinal outcome",
      { ...ordinal, link: "probit", formula: "score ~ z + x" },
      { by: "score" },
    ],
  ])("with %s", async (_, spec, design, part = "location") => {
    const model = await fit(outcomes(500, { continuous: true, ...design }), impute(spec));
    expect([model.converged, model.nobs]).toEqual([true, 500]);
    for (const term of ["z", "x"]) expect(distance(model, term, part)).toBeLessThan(3);
    const { low } = await predict(JSON.parse(JSON.stringify(model)), [{ z: 0, x: 0, g: 0 }], {
      type: "linear",
    });
    expect(low[0][0]).not.toBeNaN();
  });

  test("where dropping rows does not", async () => {
    const rows = outcomes(3000, { continuous: true });
    expect(distance(await fit(rows, impute(ordinal)), "z")).toBeLessThan(3);
    expect(distance(await fit(rows, ordinal), "z")).toBeGreaterThan(5);
  });

  test("of a square, which follows its source", async () => {
    const rows = outcomes(600, { continuous: true }).map((row, i, all) => ({
      ...row,
      bent: row.whole ** 2 + all[(i + 1) % all.length].z / 2,
    }));
    const model = await fit(rows, impute({ model: "censored", formula: "bent ~ z + x + I(x^2)" }));
    const { estimate, stdError } = slopeOf(model, "I(x^2)");
    expect(Math.abs(estimate - 1)).toBeLessThan(3 * stdError);
    expect(stdError).toBeLessThan(0.03);
  });
});

test("reports what was imputed and how much it cost", async () => {
  const rows = sample(200).map((row) => ({ ...row, v: row.v && Math.exp(row.v) }));
  const spec = impute({ ...ordinal, formula: "y ~ z + b + ns(u, df = 2) + log(v) + f" });
  const model = await fit([...rows, { ...rows[0], y: null, f: "unused" }], spec);
  const lacking = (name) => rows.filter((row) => row[name] === null).length;
  expect(model.imputation.columns).toEqual(
    Object.entries({ b: "logistic", u: "normal", v: "log-normal", f: "multinomial" }).map(
      ([name, law]) => ({ name, missing: lacking(name), model: law }),
    ),
  );
  expect(model.rows).toEqual({ given: 201, used: 200 });
  expect(codes(model)).toEqual(["rows-dropped", "few-imputations"]);
  for (const { df, missingInformation, estimate, stdError, high } of model.coefficients) {
    expect(missingInformation > 0 && missingInformation < 1 && df < 200).toBe(true);
    expect(high - estimate).toBeGreaterThan(1.97 * stdError);
  }
  expect(model.smooths).toHaveLength(1);
  expect(summary(model)).toMatch(/t value[\s\S]*Imputed in 5 copies[\s\S]*Missing information/);
  expect(summary(model)).not.toContain("AIC");
  expect((await simulate(model, rows)).data.rowCount).toBeGreaterThan(50);
});

test("the seed alone sets the digits", async () => {
  const spec = impute(cox);
  const here = await fit(data, spec);
  expect(await fit(data, spec, { signal: new AbortController().signal })).toEqual(here);
  expect((await fit(data, { ...spec, seed: 2 })).coefficients).not.toEqual(here.coefficients);
});

test("complete data gives the ordinary fit", async () => {
  const spec = { ...ordinal, formula: "y ~ z + whole" };
  const [model, plain] = [await fit(data, impute(spec)), await fit(data, spec)];
  expect([model.imputation, model.logLik, model.coefficients]).toEqual([
    undefined,
    plain.logLik,
    plain.coefficients,
  ]);
});

test("each observation of a weighted row is imputed apart", async () => {
  const counted = data.map((row) => ({ ...row, n: 4 }));
  const model = await fit(counted, impute({ ...ordinal, weights: "n" }, 20));
  const exact = await fit(counted, { ...ordinal, weights: "n", missing: "model" });
  expect([model.nobs, model.rows.used]).toEqual([600, 150]);
  expect(slopeOf(model, "x").stdError / slopeOf(exact, "x").stdError).toBeCloseTo(1, 0.8);
  const halves = counted.map((row) => ({ ...row, n: 1.5 }));
  await expect(fit(halves, impute({ ...ordinal, weights: "n" }))).rejects.toThrow(
    /"n" is not a whole number in row \d/,
  );
});

test("a subject's start-stop rows share one value", async () => {
  const whole = outcomes(200, { continuous: true, by: "time" });
  const split = whole.flatMap((row, id) => [
    { ...row, id, start: 0, time: row.time / 2, dead: 0 },
    { ...row, id, start: row.time / 2 },
  ]);
  const pieces = { ...weibull, formula: "Surv(start, time, dead) ~ z + x", cluster: "id" };
  const [a, b] = [
    await fit(split, impute(pieces, 20)),
    await fit(whole, { ...weibull, missing: "model" }),
  ];
  expect(Math.abs(slopeOf(a, "x").estimate - slopeOf(b, "x").estimate)).toBeLessThan(
    0.45 * slopeOf(b, "x").stdError,
  );
});

test("a cluster's own covariate comes from its other rows, or is refused", async () => {
  const rows = data.map((row, i) => ({ ...row, whole: row.g % 3, x: i % 5 ? row.g % 3 : null }));
  const spec = { ...ordinal, cluster: "g" };
  const known = await fit(rows, { ...spec, formula: "y ~ z + whole" });
  expect(slopeOf(await fit(rows, impute(spec)), "x").estimate).toBeCloseTo(
    slopeOf(known, "whole").estimate,
    6,
  );
  const lacking = rows.map((row) => (row.g === 1 ? { ...row, x: null } : row));
  await expect(fit(lacking, impute(spec))).rejects.toThrow(/one value for each "g".*rows 6, 7/);
});

test.each([
  ["a square", (x) => x * x, true],
  ["a band", (x) => (x > 0.5 ? "high" : "low"), true],
  ["a product", (x, row) => x * row.z, true],
  ["another measure", (x, row) => x + row.score, false],
])("warns of %s made beforehand: %#", async (_, derive, warns) => {
  const rows = data.map((row) => ({ ...row, made: row.x === null ? null : derive(row.x, row) }));
  const model = await fit(rows, impute({ ...ordinal, formula: "y ~ z + x + made" }, 2));
  expect(codes(model).includes("derived-column")).toBe(warns);
});

test("terms are tested by D1, and average effects are pooled", async () => {
  const rows = sample(200);
  const spec = { ...ordinal, formula: "y ~ z + u + f" };
  const [model, { terms }] = [
    await fit(rows, impute(spec, 20)),
    await testTerms(rows, impute(spec, 20)),
  ];
  expect(terms[1].pValue / slopeOf(model, "u").pValue).toBeCloseTo(1, 6);
  expect(terms[1].denominatorDf).toBeCloseTo(slopeOf(model, "u").df, 6);
  const exact = (await testTerms(rows, { ...spec, missing: "model" })).terms[2];
  expect(terms[2].df).toBe(2);
  expect(Math.abs(Math.sqrt(terms[2].statistic) - Math.sqrt(exact.statistic))).toBeLessThan(0.45);

  // In a linear model, the average effect is the slope.
  const linear = impute({ model: "censored", formula: "score ~ z + x" });
  const { effects } = await marginalEffects(data, linear, { type: "mean" });
  const slope = slopeOf(await fit(data, linear), "x");
  for (const key of ["estimate", "stdError", "low"])
    expect(effects[1][key][0]).toBeCloseTo(slope[key], 4);
});

test("calls that need one set of data refuse", async () => {
  const spec = impute(ordinal, 2);
  await expect(profile(data, spec)).rejects.toThrow(/imputation makes many/);
  await expect(testAddedTerms(data, spec, "~ g")).rejects.toThrow(/imputation makes many/);
  const model = await fit(data, spec);
  await expect(compare([model, model])).rejects.toThrow(/testTerms/);
  expect((await allowed(spec)).features.profile.allowed).toBe(false);
});

test.each([
  [{ missing: "drop" }, "bad-option", /"imputations" counts/],
  [{ imputations: 1 }, "bad-option", /imputations/],
  [{ serial: { order: 1 }, time: "period", weights: "g" }, "bad-option", /whole series/],
  [{ model: "gee", formula: "cbind(y, z) ~ x" }, "bad-option", /cbind/],
  [{ formula: "y ~ z + never" }, "no-variation", /every row/],
])("refuses %j", async (extra, code, message) => {
  const rows = data.map((row) => ({ ...row, never: null }));
  await expect(fit(rows, { ...impute(ordinal), ...extra })).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test("draws keep to what a term can take, and leave a gap that a term gives a meaning", async () => {
  const rows = sample(150).map((row) => ({
    ...row,
    v: row.v === null ? null : Math.max(row.v, 0),
  }));
  const model = await fit(rows, impute({ ...ordinal, formula: "y ~ sqrt(v) + addNA(f)" }, 3));
  expect([model.nobs, model.imputation.columns.map(({ name }) => name)]).toEqual([150, ["v"]]);
});
