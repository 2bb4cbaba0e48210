import { compare, fit } from "ogive";
import { describe, expect, test } from "vitest";
import {
  clustersOf,
  coefficient,
  covarianceOf,
  estimatesOf,
  gradientOf,
  inner,
  simulate,
  specFor,
  sum,
  TRUTH,
  weibull,
} from "./support.js";

const codes = (model) => model.warnings.map(({ code }) => code);

describe("against a plainly written likelihood", () => {
  test.each([
    ["normal", "conditional", 4],
    ["gamma", "marginal", 4],
    ["binary", "marginal", 4],
    ["binary", "conditional", 4],
  ])("%s, %s, clusters of %i", async (distribution, truncation, members) => {
    const design = { distribution, truncation, members, clusters: 40 };
    const rows = simulate(design);
    const model = await fit(rows, specFor(design));
    const robust = await fit(rows, { ...specFor(design), variance: "sandwich" });
    const clusters = clustersOf(rows);
    const termOf = (cluster) => (at) => weibull(at, distribution).logLik(cluster, truncation);
    const logLik = (at) => sum(clusters, (cluster) => termOf(cluster)(at));
    const at = estimatesOf(model);
    expect(model.logLik).toBeCloseTo(logLik(at), 5);
    for (const slope of gradientOf(logLik, at)) expect(slope).toBeCloseTo(0, 3);

    const scores = clusters.map((cluster) => gradientOf(termOf(cluster), at));
    covarianceOf(logLik, at).forEach((row, j) => {
      expect(model.coefficients[j].stdError / Math.sqrt(row[j])).toBeCloseTo(1, 3);
      const sandwich = sum(scores, (score) => inner(row, score) ** 2);
      expect(robust.coefficients[j].stdError / Math.sqrt(sandwich)).toBeCloseTo(1, 3);
    });
  });
});

describe("recovers the truth", () => {
  const designs = ["normal", "gamma", "binary"].flatMap((distribution, i) =>
    ["weibull", "spline", "step"].map((baseline, j) => ({
      distribution,
      baseline,
      truncation: ["marginal", "conditional", undefined][(i + j) % 3],
      members: baseline === "weibull" ? 1 : 4,
      clusters: baseline === "weibull" ? 2500 : 250,
      seed: 10 + 3 * i + j,
    })),
  );
  test.each(designs)("$distribution, $baseline, $truncation", async (design) => {
    const model = await fit(simulate(design), specFor(design));
    expect(model.converged).toBe(true);
    const truths = [
      ["location", "x", TRUTH.slope],
      ["random", "(Intercept)", TRUTH.level],
      ["random", "z", TRUTH.dependence],
      ...(design.distribution === "binary" ? [["random", "(Size)", TRUTH.size]] : []),
    ];
    for (const [part, term, truth] of truths) {
      const { estimate, stdError } = coefficient(model, part, term);
      expect(stdError).toBeLessThan(0.4);
      expect(Math.abs(estimate - truth)).toBeLessThan(3 * stdError);
    }
  });
});

test.each([
  ["gamma", 1, "marginal"],
  ["normal", 3, "conditional"],
  ["gamma", 3, "marginal"],
])("errors with a long step baseline match the curvature: %s, %i, %s", async (...given) => {
  const [distribution, members, truncation] = given;
  const design = { distribution, members, truncation, clusters: 240 / members, baseline: "step" };
  const rows = simulate(design);
  const spec = specFor(design);
  const model = await fit(rows, spec);
  expect(model.baseline.at.length).toBeGreaterThan(100);
  const { estimate, stdError } = coefficient(model, "location", "x");
  const held = async (by) => {
    const moved = rows.map((row) => ({ ...row, o: (estimate + by * stdError) * row.x }));
    const formula = spec.formula.replace("~ x", "~ offset(o)");
    return (await fit(moved, { ...spec, formula })).logLik;
  };
  const fall = 2 * model.logLik - (await held(0.05)) - (await held(-0.05));
  expect(fall / 0.05 ** 2).toBeCloseTo(1, 2);
});

test.each(["step", "lognormal"])("one normal law is a random intercept: %s", async (baseline) => {
  const rows = simulate({
    distribution: "normal",
    clusters: 30,
    members: 3,
    truncation: "marginal",
  });
  const link = baseline === "step" ? "cloglog" : "probit";
  const formula = "Surv(entry, time, status) ~ x + (1 | g)";
  const mixed = await fit(rows, { model: "survival", formula, baseline, link });
  const model = await fit(rows, {
    model: "survival",
    formula,
    baseline,
    random: { formula: "~ 1" },
  });
  expect(model.spec.link).toBe(link);
  expect(model.logLik).toBeCloseTo(mixed.logLik, 3);
  expect(model.randomTest.pValue).toBeCloseTo(mixed.randomTest.pValue, 4);
  expect(model.random[0].sd[0]).toBeCloseTo(mixed.random[0].sd[0], 3);
  expect(model.random[0].sdStdError[0]).toBeCloseTo(mixed.random[0].sdStdError[0], 3);
});

test.each([
  ["gamma", 1],
  ["binary", 1],
  ["normal", 3],
])("weights are repeated rows: %s, clusters of %i", async (distribution, members) => {
  const design = { distribution, members, clusters: 300 / members, truncation: "marginal" };
  const rows = simulate(design).map((row, i) => ({ ...row, w: 1 + (i % 3) }));
  const spec = { ...specFor(design), variance: "sandwich" };
  const weighted = await fit(rows, { ...spec, weights: "w" });
  const repeated = await fit(
    rows.flatMap((row) => Array(row.w).fill(row)),
    spec,
  );
  expect(weighted.converged).toBe(true);
  expect(weighted.logLik).toBeCloseTo(repeated.logLik, 6);
  weighted.coefficients.forEach(({ stdError }, j) => {
    expect(stdError / repeated.coefficients[j].stdError).toBeCloseTo(1, 3);
  });
});

test("the test of the law's covariates is the likelihood ratio of two fits", async () => {
  const design = { distribution: "gamma", clusters: 100, members: 4 };
  const [rows, spec] = [simulate(design), specFor(design)];
  const full = await fit(rows, spec);
  const constant = await fit(rows, { ...spec, random: { distribution: "gamma" } });
  expect(full.frailty.covariateTest.statistic).toBeCloseTo(2 * (full.logLik - constant.logLik), 4);
  expect(full.frailty.covariateTest.df).toBe(1);
  expect(constant.frailty.covariateTest).toBeUndefined();
  const { pValue } = await compare(constant, full);
  expect(pValue).toBeCloseTo(full.frailty.covariateTest.pValue, 5);
});

test("a covariate in both the hazard and a binary law gives several maxima", async () => {
  const rows = simulate({ distribution: "binary", clusters: 400, seed: 2 });
  const model = await fit(rows, {
    model: "survival",
    formula: "Surv(time, status) ~ x + z",
    baseline: "weibull",
    random: { distribution: "binary", formula: "~ x + z" },
  });
  expect(codes(model)).toContain("multiple-maxima");
  expect(model.frailty.maxima[0]).toBe(model.logLik);
  expect(model.frailty.maxima[1]).toBeLessThan(model.logLik);
});

test.each([
  ["normal", "~ 1", "weibull"],
  ["gamma", "~ 1", "step"],
  ["gamma", "~ z", "weibull"],
  ["binary", "~ 1", "weibull"],
])("clusters that are all alike give a boundary: %s %s %s", async (distribution, law, baseline) => {
  const one = simulate({ distribution: "normal", clusters: 12 });
  const rows = [0, 1, 2, 3, 4, 5].flatMap((g) => one.map((row) => ({ ...row, g, z: g })));
  const spec = { model: "survival", formula: "Surv(time, status) ~ x", baseline, link: "cloglog" };
  const plain = await fit(rows, spec);
  const formula = `${spec.formula} + (1 | g)`;
  const model = await fit(rows, { ...spec, formula, random: { distribution, formula: law } });
  expect(codes(model)).toEqual(["boundary"]);
  expect(model.logLik).toBeCloseTo(plain.logLik, 5);
  const slope = (of) => coefficient(of, "location", "x");
  expect(slope(model).stdError).toBeCloseTo(slope(plain).stdError, 4);
});

test.each(["newton", "mcem"])("a variance without limit is reported: %s", async (method) => {
  const rows = simulate({ distribution: "normal", clusters: 60 }).map(({ x, z }) => ({
    x,
    time: Math.exp(x + z + z * z),
    status: 1,
  }));
  const formula = "Surv(time, status) ~ x";
  const random = { distribution: "normal" };
  const model = await fit(rows, {
    model: "survival",
    formula,
    baseline: "weibull",
    random,
    method,
  });
  expect(model.converged).toBe(false);
  expect(model.warnings.at(-1).message).toMatch(/grows without limit/);
});
