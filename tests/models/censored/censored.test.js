import { compare, fit, predict, summary } from "ogive";
import { describe, expect, test } from "vitest";
import {
  dot,
  gradient,
  information,
  inverse,
  logistic,
  solve,
  sum,
} from "../../support/algebra.js";
import { seededRandom } from "../../support/random.js";
import {
  close,
  codes,
  errors,
  estimates,
  expectRefusal,
  expectSameFit,
} from "../../support/results.js";

const random = seededRandom(1);
/** Exact, left-, right- and interval-censored rows in turn. */
const rows = Array.from({ length: 160 }, (_, i) => {
  const [x, z] = [random.normal(), random.uniform()];
  const y = 0.5 * x + Math.exp(z - 1) * random.logistic();
  const ends = [
    [y, y],
    y < 0 ? [null, 0] : [y, y],
    y > -0.5 ? [-0.5, null] : [y, y],
    [Math.floor(y), Math.floor(y) + 1],
  ];
  const [lo, hi] = ends[i % 4];
  const [from, to] = [lo === null ? 0 : Math.exp(lo), hi === null ? null : Math.exp(hi)];
  return {
    x,
    z,
    y,
    lo,
    hi,
    from,
    to,
    time: Math.exp(y),
    seen: +(i % 3 > 0),
    entry: (i % 2) * Math.exp(y - z),
  };
});
const censored = (formula, distribution, more) => ({
  model: "censored",
  formula,
  distribution,
  ...more,
});

function expectMaximum(model, logLik) {
  const at = estimates(model);
  const covariance = inverse(information(logLik, at));
  expect(model.logLik).toBeCloseTo(logLik(at), 7);
  expect(solve(inverse(covariance), gradient(logLik, at))).toEqual(close(at.map(() => 0)));
  expect(errors(model)).toEqual(
    close(
      covariance.map((row, j) => Math.sqrt(row[j])),
      4,
    ),
  );
}

test("every kind of censoring with a scale formula maximises its likelihood", async () => {
  const model = await fit(rows, censored("Interval(lo, hi) ~ x", "logistic", { scale: "~ z" }));
  const term = ([a, b, c, d], { x, z, lo, hi }) => {
    const sigma = Math.exp(c + d * z);
    const [below, above] = [lo ?? -Infinity, hi ?? Infinity].map((end) =>
      logistic((end - a - b * x) / sigma),
    );
    return Math.log(lo === hi ? (below * (1 - below)) / sigma : above - below);
  };
  expectMaximum(model, (beta) => sum(rows.map((row) => term(beta, row))));
  expect(model.censoring.interval).toBe(40);
  expect(summary(model)).toMatch(/\d+ exact, \d+ left-censored/);
  const logged = await fit(
    rows,
    censored("Interval(from, to) ~ x", "loglogistic", { scale: "~ z" }),
  );
  expectSameFit(logged, model);
});

test("late entry divides by survival, and the exponential is a Weibull with scale one", async () => {
  const formula = "Surv(entry, time, seen) ~ x";
  const logLik = ([a, b, c = 0]) =>
    sum(
      rows.map(({ x, entry, time, seen }) => {
        const hazard = (t) => (t / Math.exp(a + b * x)) ** Math.exp(-c);
        return seen * (Math.log(hazard(time) / time) - c) - hazard(time) + hazard(entry);
      }),
    );
  const fits = await Promise.all(
    ["exponential", "weibull"].map((law) => fit(rows, censored(formula, law))),
  );
  for (const model of fits) expectMaximum(model, logLik);
  expect((await compare(fits)).df).toBe(1);
});

test("the outcome's units do not matter", async () => {
  const plain = await fit(rows, censored("Surv(y, seen) ~ x", "gaussian"));
  for (const unit of [1e-9, 1e9]) {
    const scaled = await fit(rows, censored(`Surv(I(${unit} * (y + 1000)), seen) ~ x`, "gaussian"));
    const [a, b, c] = estimates(scaled);
    expect([scaled.converged, a / unit - 1000, b / unit, c - Math.log(unit)]).toEqual([
      true,
      ...close(estimates(plain)),
    ]);
  }
});

test("nor do they with a random intercept", async () => {
  const grouped = rows.map((row, i) => ({ ...row, g: i % 10, y: row.y + Math.sin(i % 10) }));
  const results = [];
  for (const unit of [1, 1e-6, 1e6]) {
    const spec = censored(`Surv(I(${unit} * y), seen) ~ x + (1 | g)`, "gaussian");
    const model = await fit(grouped, spec);
    const [{ sd, icc }] = model.random;
    const { estimate } = await predict(model, [{ x: 1, g: 99 }], { times: [unit] });
    expect(model.warnings).toEqual([]);
    expect(icc.estimate).toBeCloseTo(1 / (1 + Math.exp(2 * estimates(model)[2]) / sd[0] ** 2), 4);
    results.push([sd[0] / unit, estimates(model)[1] / unit, estimate[0][0]]);
  }
  expect(results).toEqual(Array(3).fill(close(results[0], 4)));
});

describe("a life table", async () => {
  const table = {
    from: [0, 1, 2, 4, 1, 2, 4, 8],
    to: [1, 2, 4, 8, null, null, null, null],
    count: [90, 76, 51, 25, 12, 20, 9, 31],
  };
  const spec = censored("Interval(from, to) ~ 1", "weibull", { weights: "count" });
  const exact = await fit(table, spec);

  test("is its rows repeated", async () => {
    const people = table.count.flatMap((count, i) =>
      Array(count).fill({ from: table.from[i], to: table.to[i] }),
    );
    expectSameFit(exact, await fit(people, { ...spec, weights: undefined }));
  });

  test("is fitted by mcem, with the same numbers for the same seed", async () => {
    const run = (seed) => fit(table, { ...spec, method: "mcem", seed });
    const [a, b, c] = [await run(1), await run(1), await run(2)];
    expectSameFit(a, exact, 2);
    expect([a.converged, b.trace]).toEqual([true, a.trace]);
    expect(c.trace).not.toEqual(a.trace);
  });
});

test.each([
  ["gaussian", "Interval(lo, hi) ~ x"],
  ["weibull", "Interval(from, to) ~ x"],
])("mcem reaches the %s maximum, and Louis's errors the observed ones", async (law, formula) => {
  const spec = censored(formula, law, { scale: "~ z" });
  const exact = await fit(rows, spec);
  const drawn = await fit(rows, { ...spec, method: "mcem", variance: "louis" });
  expect(drawn).toMatchObject({ method: "mcem", variance: "louis", converged: true });
  expect(drawn.iterations).toBeGreaterThan(2);
  for (const [j, error] of errors(exact).entries()) {
    expect(Math.abs(estimates(drawn)[j] - estimates(exact)[j]) / error).toBeLessThan(0.02);
    expect(errors(drawn)[j] / error).toBeCloseTo(1, 2);
  }
  expect(codes(await fit(rows, { ...spec, method: "mcem", maxIterations: 1 }))).toEqual([
    "not-converged",
  ]);
});

describe.each(["weibull", "lognormal", "loglogistic"])("%s predictions", async (law) => {
  const model = JSON.parse(
    JSON.stringify(await fit(rows, censored("time ~ x", law, { scale: "~ z" }))),
  );
  const row = [{ x: 0.3, z: 0.1 }];

  test("quantiles, survival and the mean agree", async () => {
    const probabilities = Array.from({ length: 20000 }, (_, i) => (i + 0.5) / 20000);
    const [quantiles] = (await predict(model, row, { probabilities })).estimate;
    const survival = await predict(model, row, { times: [0, quantiles[4999]] });
    expect(survival.estimate[0]).toEqual(close([1, 1 - probabilities[4999]]));
    const mean = await predict(model, row, { type: "mean" });
    expect(mean.estimate[0][0] / (sum(quantiles) / 20000)).toBeCloseTo(1, 2);
  });

  test.each([{ type: "mean" }, { probabilities: [0.9] }, { type: "cumulative", times: [2] }])(
    "%o has the delta method's error",
    async (options) => {
      const { parameters, covariance } = model.state;
      const at = (j, step) => {
        const moved = parameters.map((value, k) => value + (k === j ? step : 0));
        return predict({ ...model, state: { ...model.state, parameters: moved } }, row, options);
      };
      const slopes = [];
      for (const j of parameters.keys()) {
        slopes.push(
          ((await at(j, 1e-5)).estimate[0][0] - (await at(j, -1e-5)).estimate[0][0]) / 2e-5,
        );
      }
      const products = slopes.flatMap((a) => slopes.map((b) => a * b));
      expect((await at(0, 0)).stdError[0][0]).toBeCloseTo(
        Math.sqrt(dot(products, covariance.dense)),
        6,
      );
    },
  );
});

test.each([
  [censored("y ~ x", "weibull"), "bad-value", /"y" is negative/],
  [censored("from ~ x", "lognormal"), "bad-value", /"from" is zero/],
  [censored("Interval(hi, lo) ~ x", "gaussian"), "bad-value", /is above/],
  [censored("I(2 * x) ~ x", "gaussian"), "no-variation", /exactly/],
  [censored("Surv(time, seen > 1) ~ x", "weibull"), "no-variation", /no event/],
  [censored("time ~ x", "exponential", { scale: "~ z" }), "bad-option", /weibull/],
  [censored("time ~ x", "weibull", { link: "logit" }), "bad-option", /link/],
  [censored("Surv(entry, time, seen) ~ x", "weibull", { method: "mcem" }), "bad-option", /newton/],
])("%o is refused", (spec, code, pattern) => expectRefusal(fit(rows, spec), code, pattern));
