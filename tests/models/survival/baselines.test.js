import { compare, fit, predict, summary } from "ogive";
import { describe, expect, test } from "vitest";
import { codesOf, slopeOf, subjects, sum } from "./data.js";

const survival = (rows, formula, spec) => fit(rows, { model: "survival", formula, ...spec });

/** The log-likelihood of (from, to] intervals, rebuilt from predictions alone. */
async function rebuiltLogLik(model, rows) {
  const terms = [];
  for (const row of rows) {
    const times = [row.entry, row.from, row.to ?? row.from];
    const [[entry, from, to]] = (await predict(model, [row], { times })).estimate;
    let probability = row.to === null ? from : from - to;
    if (row.from === row.to) {
      const [[hazard]] = (await predict(model, [row], { type: "hazard", times: [row.to] }))
        .estimate;
      probability = model.baseline.kind === "step" ? (hazard * to) / (1 - hazard) : hazard * to;
    }
    terms.push(Math.log(probability / entry));
  }
  return sum(terms);
}

const BASELINES = [
  { baseline: "weibull" },
  { baseline: "exponential" },
  { baseline: "loglogistic" },
  { baseline: "lognormal" },
  { baseline: "spline", link: "logit", spline: { knots: 2 } },
  { baseline: "spline", link: "probit", spline: { knots: [0.5, 1], degree: 2 } },
  { baseline: "step", link: "cloglog" },
  { baseline: "step", link: { logarithmic: 0.5 } },
];

describe.each(BASELINES)("$baseline $link", (spec) => {
  const rows = subjects(1, 120, { lateEntry: true, followUp: 2 });
  const response = "Interval(from, to, entry = entry)";

  test("maximises the probability of mixed censoring with late entry and strata", async () => {
    const model = await survival(rows, `${response} ~ x + strata(g)`, spec);
    expect(model.converged).toBe(true);
    const saved = JSON.parse(JSON.stringify(model));
    expect(await rebuiltLogLik(saved, rows)).toBeCloseTo(model.logLik, 6);
  });

  test("takes a weight as that many rows, and an offset as a known slope", async () => {
    const weighted = rows.map((row, i) => ({ ...row, n: 1 + (i % 2) }));
    const repeated = weighted.flatMap((row) => Array(row.n).fill(row));
    const model = await survival(weighted, `${response} ~ x + g`, { ...spec, weights: "n" });
    const slope = slopeOf(model, "x").estimate;
    const fixed = await survival(repeated, `${response} ~ g + offset(${slope} * x + 9)`, spec);
    expect(fixed.logLik).toBeCloseTo(model.logLik, 5);
  });
});

test.each(["weibull", "step"])(
  "%s strata without covariates are separate fits",
  async (baseline) => {
    const rows = subjects(2, 200);
    const both = await survival(rows, "Interval(lo, hi) ~ strata(g)", { baseline });
    const group = (g) => rows.filter((row) => row.g === g);
    const apart = await Promise.all(
      [0, 1].map((g) => survival(group(g), "Interval(lo, hi) ~ 1", { baseline })),
    );
    expect(both.logLik).toBeCloseTo(apart[0].logLik + apart[1].logLik, 6);
    expect(both.baseline.strata).toEqual(["g=0", "g=1"]);
  },
);

test("the exponential rate is events over time at risk, and is nested in the Weibull", async () => {
  const rows = subjects(3, 200, { lateEntry: true });
  const formula = "Surv(entry, time, status) ~ 1";
  const model = await survival(rows, formula, { baseline: "exponential" });
  const rate = model.events / sum(rows.map(({ entry, time }) => time - entry));
  expect(model.coefficients[0].estimate).toBeCloseTo(Math.log(rate), 6);
  expect(model.coefficients[0].stdError).toBeCloseTo(model.events ** -0.5, 6);
  expect((await compare(model, await survival(rows, formula, { baseline: "weibull" }))).df).toBe(1);
});

test("thousands of intervals keep few steps, and fits stay comparable", async () => {
  const rows = subjects(4, 3000);
  const small = await survival(rows, "Interval(lo, hi) ~ x");
  const large = await survival(rows, "Interval(lo, hi) ~ x + g");
  expect(large.converged).toBe(true);
  expect(large.baseline.at.length).toBeLessThan(large.df / 4);
  expect((await compare(small, large)).df).toBe(1);
  expect(Math.abs(slopeOf(large, "x").estimate - 0.7)).toBeLessThan(0.15);
});

describe("the spline", () => {
  const formula = "Surv(time, status) ~ x + g";

  test("converges under heavy censoring, with censored times far past the last event", async () => {
    for (let seed = 1; seed <= 20; seed++) {
      const rows = subjects(seed, 400, { followUp: 0.33 });
      expect(sum(rows.map(({ status }) => status))).toBeLessThan(50);
      if (seed % 2) rows.push(...[2, 3, 30].map((time) => ({ ...rows[time], time, status: 0 })));
      const model = await survival(rows, formula, { baseline: "spline", spline: { knots: 9 } });
      expect(model.converged).toBe(true);
      // The far times use up these evenly spaced knots.
      const allowed = seed % 2 ? ["weakly-identified"] : [];
      expect(allowed).toEqual(expect.arrayContaining(codesOf(model)));
      expect(slopeOf(model, "x").stdError).toBeLessThan(0.4);
    }
  });

  test.each(["aic", "bic"])("is chosen by %s from a table of real fits", async (criterion) => {
    const rows = subjects(5, 150);
    const spline = { knots: criterion, placement: "quantile" };
    const model = await survival(rows, formula, { baseline: "spline", spline });
    const { candidates } = model.baseline.spline;
    expect(model[criterion]).toBeCloseTo(Math.min(...candidates.map((row) => row[criterion])), 8);
    const { degree, knots, logLik } = candidates[7];
    const alone = { baseline: "spline", spline: { ...spline, degree, knots } };
    expect((await survival(rows, formula, alone)).logLik).toBeCloseTo(logLik, 8);
    expect(summary(model)).toContain("The best of 42 candidates");
  });

  test("of degree one without knots is the exponential under proportional hazards", async () => {
    const rows = subjects(6, 150);
    const line = { baseline: "spline", link: "cloglog", spline: { degree: 1, knots: 0 } };
    const model = await survival(rows, formula, line);
    const exponential = await survival(rows, formula, { baseline: "exponential" });
    expect(model.logLik).toBeCloseTo(exponential.logLik, 8);
    expect(slopeOf(model, "x").stdError).toBeCloseTo(slopeOf(exponential, "x").stdError, 6);
  });
});

describe("predictions", () => {
  const rows = subjects(7, 300);
  const formula = "Surv(time, status) ~ x";
  const at = async (model, options) => {
    const result = await predict(model, [{ x: 0.4 }], options);
    return Object.fromEntries(["estimate", "low", "high"].map((key) => [key, result[key][0][0]]));
  };

  test.each(["step", "spline", "lognormal"])("agree with one another: %s", async (baseline) => {
    const model = await survival(rows, formula, { baseline });
    const alive = await at(model, { times: [1] });
    const odds = await at(model, { type: "odds", times: [1] });
    expect(odds.high).toBeCloseTo(1 / alive.low - 1, 10);
    const total = await at(model, { type: "cumulative-hazard", times: [1] });
    expect(total.estimate).toBeCloseTo(-Math.log(alive.estimate), 10);
    const median = await at(model, { type: "quantile" });
    expect((await at(model, { times: [median.estimate] })).estimate).toBeCloseTo(0.5, 1.7);
    expect((await at(model, { times: [median.low] })).low).toBeCloseTo(0.5, 1.5);
    expect((await at(model, { times: [median.high] })).high).toBeCloseTo(0.5, 1.5);
  });

  test("give the hazard as the slope of the cumulative hazard, and no unreached quantile", async () => {
    const model = await survival(rows, formula, { baseline: "spline", link: "probit" });
    const options = { type: "cumulative-hazard", times: [0.9999, 1.0001] };
    const [[before, after]] = (await predict(model, [{ x: 0.4 }], options)).estimate;
    const { estimate } = await at(model, { type: "hazard", times: [1] });
    expect(estimate).toBeCloseTo((after - before) / 0.0002, 6);
    expect((await at(model, { type: "quantile", probabilities: [0.9999] })).estimate).toBeNaN();
  });
});

test.each([
  [{ lo: -1 }, {}, "bad-value", /"lo" is negative in row 3/],
  [{ lo: 5, hi: 4 }, {}, "bad-value", /"lo" is above "hi" in row 3/],
  [{ lo: 0, hi: 0 }, { baseline: "weibull" }, "bad-value", /"hi" has an event at time 0 in row 3/],
  [{}, { baseline: "weibull", link: "logit" }, "bad-option", /fixes the link/],
  [{}, { link: { logarithmic: -1 } }, "bad-option", /link.logarithmic/],
  [{}, { spline: { knots: 2 } }, "bad-option", /"spline" does not apply/],
  [{}, { baseline: "spline", spline: { knots: [2, 1] } }, "bad-option", /increasing times/],
  [{}, { baseline: "spline", breaks: 1 }, "bad-option", /"breaks" does not apply/],
  [{}, { breaks: [1] }, "bad-option", /has later events in rows/],
  [{}, { model: "discrete-hazard" }, "bad-formula", /needs the period of each event/],
])("refuses %j with %j", async (cells, spec, code, message) => {
  const rows = subjects(8, 60);
  Object.assign(rows[2], cells);
  const error = await survival(rows, "Interval(lo, hi) ~ x", spec).catch((thrown) => thrown);
  expect(error.code).toBe(code);
  expect(error.message).toMatch(message);
});
