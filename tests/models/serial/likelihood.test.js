import { compare, fit, summary } from "ogive";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { firstOrderLogLik, secondOrderLogLik } from "./oracle.js";
import { estimatesOf, simulatePanel, specFor } from "./support.js";

const fitTruth = (truth, more) => fit(simulatePanel(truth), specFor(truth, more));
const numbers = ({ coefficients }) => coefficients.map(({ estimate }) => estimate);

function expectWithinErrors(model, values, errors) {
  expect(model.converged).toBe(true);
  expect(model.coefficients).toHaveLength(values.length);
  model.coefficients.forEach(({ estimate, stdError }, j) => {
    expect(Math.abs(estimate - values[j])).toBeLessThan(errors * stdError);
  });
}

describe("the log-likelihood equals nested sums", () => {
  test.each([
    { link: "probit", ar: [0.6] },
    { link: "logit", ar: [-0.5] },
    { link: "cloglog", ar: [0.6] },
    { link: "probit", ar: [0.4], sd: 1, series: 12 },
  ])("%o, with gaps", async (given) => {
    const truth = { series: 25, length: 6, seen: 0.7, ...given };
    const model = await fitTruth(truth);
    expect(model.converged).toBe(true);
    expect(model.logLik).toBeCloseTo(firstOrderLogLik(simulatePanel(truth), estimatesOf(model)), 4);
  });

  test("partly classified rows", async () => {
    const truth = { link: "probit", ar: [0.6], series: 30, length: 4 };
    const rows = simulatePanel(truth).map((row, i) => ({
      ...row,
      top: i % 5 === 0 && row.y < 2 ? row.y + 1 : row.y,
    }));
    const model = await fit(rows, specFor(truth, { formula: "Interval(y, top) ~ x" }));
    expect(model.logLik).toBeCloseTo(firstOrderLogLik(rows, estimatesOf(model)), 5);
  });

  test("order 2, with a gap", async () => {
    const truth = { link: "probit", ar: [0.5, 0.25], series: 50, length: 4 };
    const rows = simulatePanel(truth).filter(({ id, t }) => t !== 1 + (id % 4));
    const model = await fit(rows, specFor(truth));
    expect(model.serial.integration.rule).toBe("sequential-monte-carlo");
    expect(model.logLik).toBeCloseTo(secondOrderLogLik(rows, estimatesOf(model)), 1.5);
  });
});

describe("the truth is recovered", () => {
  test.each([
    { link: "loglog", ar: [0.7], series: 1, length: 1500, cuts: [1, 3] },
    { link: "logit", ar: [0.95], series: 80, length: 60, seen: 0.1 },
    { link: "logit", ar: [0.5, 0.3], series: 1, length: 800 },
    { link: "cloglog", ar: [0.6, -0.4], series: 100, length: 6, seen: 0.8 },
    { link: "cauchit", ar: [0.6], series: 150, length: 4 },
    { link: "logit", ar: [0.5], series: 60, length: 8, sd: 1.2 },
    { link: "probit", ar: [0.3, 0.3], series: 30, length: 12, sd: 1 },
  ])("%o", async (truth) => {
    const sampled = truth.ar.length > 1 || truth.link === "cauchit";
    const serial = { order: truth.ar.length, ...(sampled && { particles: 64 }) };
    const model = await fitTruth(truth, { serial });
    expectWithinErrors(model, [...(truth.cuts ?? [-1, 1]), 0.8, ...truth.ar], 3);
    for (const { sd, sdStdError } of model.random) {
      expect(Math.abs(sd[0] - truth.sd)).toBeLessThan(3 * sdStdError[0]);
    }
  });
});

describe("mcem reaches the direct maximum", () => {
  test.each([
    { link: "logit", ar: [0.6], series: 1, length: 120, seen: 0.8 },
    { link: "probit", ar: [0.4], series: 15, length: 8, sd: 1 },
    { link: "probit", ar: [0.5, -0.3], series: 25, length: 5 },
  ])("%o", async (truth) => {
    const [direct, em] = [await fitTruth(truth), await fitTruth(truth, { method: "mcem" })];
    expect(em.method).toBe("mcem");
    expect(em.monteCarlo.draws).toBeGreaterThan(0);
    expectWithinErrors(em, numbers(direct), truth.ar.length > 1 ? 0.3 : 0.05);
  });
});

test("a sampled fit depends on the seed and not on the order of the rows", async () => {
  const truth = { link: "probit", ar: [0.5, 0.2], series: 20, length: 6, seen: 0.9 };
  const spec = specFor(truth, { serial: { order: 2, particles: 64 } });
  const rows = simulatePanel(truth);
  const first = await fit(rows, spec);
  expectWithinErrors(await fit(seededRandom(3).shuffle(rows), spec), numbers(first), 1e-6);
  const reseeded = await fit(rows, { ...spec, seed: 2 });
  expect(numbers(reseeded)).not.toEqual(numbers(first));
  expectWithinErrors(reseeded, numbers(first), 0.3);
});

test("a weight counts identical series, and a missing outcome is a gap", async () => {
  const truth = { link: "probit", ar: [0.5], series: 20, length: 5 };
  const rows = simulatePanel(truth).map((row) => ({ ...row, n: row.id <= 5 ? 2 : 1 }));
  const copies = rows.filter(({ n }) => n === 2).map((row) => ({ ...row, id: -row.id }));
  const weighted = await fit(
    rows.map((row) => (row.t === 3 ? { ...row, y: null } : row)),
    specFor(truth, { weights: "n" }),
  );
  const repeated = await fit(
    [...rows, ...copies].filter(({ t }) => t !== 3),
    specFor(truth),
  );
  expect(weighted.logLik).toBeCloseTo(repeated.logLik, 6);
  expect(weighted.serial.series).toBe(25);
  expect(weighted.serial.kendall).toEqual(repeated.serial.kendall);
});

test("a higher order's log-likelihood is what was sampled, even if it is the lower", async () => {
  const truth = { link: "probit", ar: [0.5], series: 15, length: 4, seed: 22 };
  const first = await fitTruth(truth);
  const second = await fitTruth(truth, { serial: { order: 2, particles: 16 } });
  const { error } = second.serial.integration;
  expect(second.logLik).toBeLessThan(first.logLik);
  expect(second.logLik).toBeGreaterThan(first.logLik - 4 * error);
  expect(summary(second)).toContain(`log-likelihood ± ${error.toFixed(3)}`);
  expect((await compare([first, second])).models[1].test).toMatchObject({
    statistic: 0,
    pValue: 1,
  });
});

test("compare tests each order against the last, and against a random intercept", async () => {
  const truth = { link: "probit", ar: [0.5], series: 30, length: 5 };
  const rows = simulatePanel(truth);
  const plain = { model: "ordinal", formula: "y ~ x", link: "probit" };
  const formula = "y ~ x + (1 | id)";
  const first = await fit(rows, specFor(truth));
  const second = await fit(rows, specFor(truth, { serial: { order: 2, particles: 128 } }));
  const { models } = await compare([await fit(rows, plain), first, second]);
  expect(models[1].test.statistic).toBeCloseTo(first.serial.test.statistic, 6);
  expect(models[1].test.pValue).toBeLessThan(0.01);
  expect(models[2].test.df).toBe(1);
  expect(models[2].test.pValue).toBeGreaterThan(0.01);

  const both = await fit(rows, specFor(truth, { formula }));
  expect((await compare([first, both])).models[1].test.boundary).toBe(true);
  const againstMixed = await compare([await fit(rows, { ...plain, formula }), both]);
  expect(againstMixed.df).toBe(1);
  expect(againstMixed.models[1].test.boundary).toBeUndefined();
});
