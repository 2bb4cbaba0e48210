import { bootstrap, fit } from "ogive";
import { describe, expect, test } from "vitest";
import { close, codes, errors, estimates, expectRefusal } from "../../support/results.js";
import { slope, study } from "./support.js";

const rows = study(200);
const tied = study(200, { spread: 1 });
const ordinal = { model: "ordinal", formula: "y ~ x" };
const timed = { formula: "Surv(time, status) ~ x" };
const weibull = { ...timed, model: "survival", baseline: "weibull" };
const few = { replicates: 40 };

/** The bootstrap's error of the slope, over the fit's. 150 replicates leave it uncertain by 6%. */
async function expectLikeFit(data, spec, type, fitted = spec) {
  const result = await bootstrap(data, spec, { type, replicates: 150 });
  const model = await fit(data, fitted);
  expect(result.failed).toBeLessThan(4);
  expect(estimates(result)).toEqual(close(estimates(model)));
  const ratio = slope(result).stdError / slope(model).stdError;
  expect(Math.abs(Math.log(ratio))).toBeLessThan(0.25);
  expect(Math.abs(slope(result).bias)).toBeLessThan(0.6 * slope(model).stdError);
}

describe.each(["cases", "parametric"])("%s", (type) => {
  test.each([
    [{ ...ordinal, link: "probit", scale: "~ end" }],
    [{ ...ordinal, formula: "kind ~ x", levels: { kind: ["low", "fair", "high"] } }],
    [{ ...ordinal, formula: "y > 1 ~ x", penalty: "firth" }],
    [{ model: "multinomial", formula: "kind ~ x" }],
    [{ ...timed, model: "cox" }],
    [{ ...timed, model: "survival" }],
    [weibull],
    [{ ...timed, model: "survival", baseline: "spline", spline: { knots: 3 } }],
    [{ model: "discrete-hazard", formula: "Surv(period, seen) ~ x" }],
    [{ ...weibull, formula: "Interval(before, after) ~ x" }],
    [{ ...weibull, formula: "Interval(lookedLow, lookedHigh) ~ x" }],
    [{ model: "censored", formula: "Interval(floorLow, floorHigh) ~ x" }],
    [{ model: "censored", formula: "value ~ x" }],
    [{ ...ordinal, formula: "y ~ x + (1 | id)", quadrature: { points: 3 } }, tied],
    [
      { ...weibull, formula: `${timed.formula} + (1 | id)`, random: { distribution: "gamma" } },
      tied,
    ],
    [{ model: "gee", formula: "value ~ x", cluster: "id", correlation: "exchangeable" }, tied],
  ])("gives the error that theory does: %j", (spec, data = rows) =>
    expectLikeFit(data, spec, type),
  );

  test("depends on the seed alone, and reports each replicate's start", async () => {
    const stages = [];
    const onProgress = ({ stage }) => stages.push(stage);
    const first = await bootstrap(rows, ordinal, { ...few, type }, { onProgress });
    expect(stages.filter((stage) => stage.startsWith("Bootstrap"))).toHaveLength(40);
    expect(await bootstrap(rows, ordinal, { ...few, type, seed: 1 })).toEqual(first);
    expect(await bootstrap(rows, ordinal, { ...few, type, seed: 2 })).not.toEqual(first);
    expect(JSON.parse(JSON.stringify(first))).toEqual(first);
  });

  test("takes a row of weight w as w observations", async () => {
    const counted = rows.slice(0, 60).map((row, i) => ({ ...row, w: [1, 12, 0][i % 3] }));
    await expectLikeFit(counted, { ...ordinal, weights: "w" }, type);
  });

  test("reads a dot as the data's own columns", async () => {
    const data = rows.map(({ time, status, x, id }) => ({ time, status, x, id }));
    const run = (formula) =>
      bootstrap(data, { model: "cox", formula, cluster: "id" }, { ...few, type });
    expect(await run("Surv(time, status) ~ .")).toEqual(await run(timed.formula));
  });

  test("refuses weights that count nothing", () => {
    const call = bootstrap(rows, { ...ordinal, weights: "end" }, { type });
    return expect(call).rejects.toThrow(/whole number/);
  });
});

test("cases of a huge table of counts have the binomial's error", async () => {
  const table = { y: [0, 1, 0, 1], x: [0, 0, 1, 1], w: [3e7, 1e7, 2e7, 40] };
  const result = await bootstrap(table, { ...ordinal, weights: "w" }, { replicates: 600 });
  expect(slope(result).stdError * Math.sqrt(40)).toBeCloseTo(1, 1);
  expect(result.units).toBe(6e7 + 40);
});

describe("a cluster drawn twice counts as two", () => {
  // Every cluster is the same, so every resample is the data again, unless copies merge.
  const alike = Array.from({ length: 12 }, (_, id) =>
    tied.slice(0, 30).map((row) => ({ ...row, id, part: row.id })),
  ).flat();
  test.each([
    [{ ...ordinal, formula: "y ~ x + (1 | id:part)", cluster: "id", quadrature: { points: 3 } }],
    [{ model: "cox", formula: `${timed.formula} + strata(id)`, cluster: "id" }],
    [{ model: "gee", formula: "value ~ x", cluster: "id", correlation: "exchangeable" }],
  ])("%j", async (spec) => {
    const result = await bootstrap(alike, spec, { replicates: 5 });
    expect(result).toMatchObject({ failed: 0, unit: "id", units: 12 });
    expect(Math.max(...errors(result))).toBeLessThan(1e-5);
  });
});

test("nested effects are resampled by their outer factor, and crossed ones refused", async () => {
  const spec = { ...ordinal, formula: "y ~ x + (1 | site/id)", quadrature: { points: 1 } };
  expect(await bootstrap(tied, spec, { replicates: 3 })).toMatchObject({ unit: "site", failed: 0 });
  const crossed = { ...spec, formula: "y ~ x + (1 | visit) + (1 | id)" };
  await expectRefusal(bootstrap(tied, crossed), "bad-option", /crossed.*parametric/);
  expect((await bootstrap(tied, crossed, { replicates: 3, type: "parametric" })).failed).toBe(0);
});

test("start-stop rows need their subject, and then are resampled as whole rows are", async () => {
  const whole = rows.map((row, subject) => ({ ...row, subject }));
  const split = whole.flatMap((row) => [
    { ...row, start: 0, time: row.time / 2, status: 0 },
    { ...row, start: row.time / 2 },
  ]);
  const spec = { model: "cox", formula: "Surv(start, time, status) ~ x" };
  await expectRefusal(bootstrap(split, spec), "bad-option", /"cluster"/);
  const pieces = await bootstrap(split, { ...spec, cluster: "subject" }, few);
  expect(errors(pieces)).toEqual(close(errors(await bootstrap(whole, { ...spec, ...timed }, few))));
  const late = split.filter(({ start }) => start > 0);
  expect(codes(await bootstrap(late, spec, few))).toEqual(["assumed"]);
});

test("replicates that fail are counted and explained", async () => {
  const data = rows.map((row, i) => ({
    ...row,
    g: i < 2 ? "rare" : "usual",
    y: i < 2 ? 1 : row.y,
  }));
  const result = await bootstrap(data, { ...ordinal, formula: "y ~ x + g" }, { replicates: 200 });
  // Both rare rows are missed with chance exp(-2).
  expect(result.failed).toBeGreaterThan(14);
  expect(result.failed).toBeLessThan(42);
  expect(slope(result).replicates).toBe(200 - result.failed);
  expect(result.warnings).toEqual([
    { code: "failed-replicates", message: expect.stringMatching(`^${result.failed} of 200`) },
  ]);
});

test("a category that is not drawn costs only its thresholds", async () => {
  const data = rows.map((row, i) => ({ ...row, y: i === 0 ? 4 : row.y }));
  const result = await bootstrap(data, ordinal, { replicates: 60 });
  expect(slope(result).replicates).toBe(60);
  expect(result.coefficients.find(({ term }) => term === "3|4").replicates).toBeLessThan(50);
  expect(codes(result)).toEqual(["failed-replicates"]);
});

test("it says what it cannot do", async () => {
  const separated = { ...ordinal, formula: "y ~ I(y > 1)" };
  await expectRefusal(bootstrap(rows, separated), "bad-value", /converged.*perfectly/);
  await expectRefusal(bootstrap(rows, ordinal, { type: "wild" }), "bad-option", /parametric/);
  await expectRefusal(bootstrap(rows, ordinal, { draws: 9 }), "bad-option", /draws/);
  expect(codes(await bootstrap(rows, ordinal, { replicates: 10 }))).toEqual(["few-replicates"]);
  const robust = { ...ordinal, cluster: "id" };
  expect(codes(await bootstrap(rows, robust, { ...few, type: "parametric" }))).toEqual(["assumed"]);
});

describe("a survey's replicates have the variance of its design", () => {
  const sample = study(600, { spread: 1 }).map((row, i) => ({
    ...row,
    w: 1 + (i % 7),
    stratum: Math.floor(row.id / 2),
    psu: row.id % 2,
    size: row.id < 2 ? 2 : 3,
  }));
  const survey = { weights: "w", strata: "stratum", cluster: "psu" };
  // With two clusters to a stratum, plain resampling would halve the variance.
  test.each([
    [{ ...ordinal, survey }],
    [{ ...ordinal, survey: { ...survey, fpc: "size" } }],
    [{ ...timed, model: "cox", survey, subset: "id != 7 & end > 1" }],
  ])("%j", (spec) => expectLikeFit(sample, spec, "cases"));

  test("and are not drawn from the model", () => {
    const call = bootstrap(sample, { ...ordinal, survey }, { type: "parametric" });
    return expectRefusal(call, "bad-option", /design/);
  });
});

test.each([{}, { cluster: "id" }])("a subset is chosen once: %j", async (more) => {
  const middle = rows.map(({ end }) => end).sort((a, b) => a - b)[100];
  const kept = rows.filter(({ end }) => end >= middle);
  for (const type of ["cases", "parametric"]) {
    const spec = { ...ordinal, ...more };
    const part = await bootstrap(rows, { ...spec, subset: "end > median(end)" }, { ...few, type });
    expect(errors(part)).toEqual(close(errors(await bootstrap(kept, spec, { ...few, type }))));
  }
});
