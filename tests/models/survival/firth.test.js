import { allowed, simulate as draw, fit, predict, profile, summary } from "ogive";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { expectRecovered } from "../../support/recovery.js";
import { close, codes, estimates, expectRefusal } from "../../support/results.js";
import { simulate } from "../cox/data.js";
// Heinze and Schemper's criterion, built from R's coxph and maximised numerically.
import peer from "../cox/survival-extensions.json";

// No row with `rare` has the event.
const rows = simulate(240, 5).map((row) => ({ ...row, rare: +(!row.status && row.id % 5 === 0) }));
const penalty = "firth";
const formula = "Surv(stop, status) ~ x + rare";
const slope = (model, name) => model.coefficients.find(({ term }) => term === name);

test("Cox estimates and profile limits agree with R", async () => {
  const spec = {
    model: "cox",
    formula: "Surv(start, stop, status) ~ x + rare + strata(site)",
    ties: "breslow",
    penalty,
  };
  expect(estimates(await fit(rows, spec))).toEqual(close(peer.firth.estimate, 4));
  const { low, high } = slope(await profile(rows, spec, { terms: ["rare"] }), "rare");
  expect([low, high]).toEqual(close(peer.firth.profile, 2));
});

test("with an exponential baseline it adds half an event to each of two groups", async () => {
  const spec = {
    model: "survival",
    baseline: "exponential",
    formula: "Surv(stop, status) ~ rare",
    penalty,
  };
  const rate = (rare) => {
    const sum = (key) => rows.reduce((total, row) => total + (row.rare === rare ? row[key] : 0), 0);
    return (sum("status") + 0.5) / sum("stop");
  };
  expect(slope(await fit(rows, spec), "rare").estimate).toBeCloseTo(Math.log(rate(1) / rate(0)), 4);
});

test("a discrete hazard equals Firth's logistic regression on person-period rows", async () => {
  const grouped = rows.map((row) => ({ ...row, stop: Math.min(Math.ceil(row.stop * 2), 3) }));
  const stacked = grouped.flatMap((row) =>
    Array.from({ length: row.stop }, (_, k) => ({
      ...row,
      k,
      y: +(row.status && k + 1 === row.stop),
    })),
  );
  const hazard = await fit(grouped, {
    model: "discrete-hazard",
    formula,
    nonParallel: "~ rare",
    penalty,
  });
  const binary = await fit(stacked, {
    model: "ordinal",
    formula: "y ~ x + factor(k) + factor(k):rare",
    penalty,
  });
  const slopes = (model) => model.coefficients.filter(({ term }) => /^x$|rare/.test(term));
  for (const key of ["estimate", "stdError"]) {
    const [found, expected] = [hazard, binary].map((model) => slopes(model).map((one) => one[key]));
    expect(found).toEqual(close(expected, 3));
  }
  expect(hazard.logLik).toBeCloseTo(binary.logLik, 3);
});

describe.each([
  { model: "cox" },
  { model: "discrete-hazard", link: "cloglog" },
  { model: "survival", link: "cloglog" },
  { model: "survival", baseline: "spline", link: "cloglog" },
  { model: "survival", baseline: "weibull" },
])("%j", (options) => {
  const spec = { ...options, formula };

  test("the warning points to the penalty, which then gives finite intervals", async () => {
    const separation = (await fit(rows, spec)).warnings.find(({ code }) => code === "separation");
    expect(separation.message).toMatch(/"firth"/);
    const model = JSON.parse(JSON.stringify(await fit(rows, { ...spec, penalty })));
    expect([model.converged, codes(model)]).toEqual([true, []]);
    const { estimate } = slope(model, "rare");
    const { low, high } = slope(
      await profile(rows, { ...spec, penalty }, { terms: ["rare"] }),
      "rare",
    );
    // Half an event, where dozens were to be expected.
    expect([low > -10, low < estimate, estimate < high, high < -1]).toEqual([
      true,
      true,
      true,
      true,
    ]);
    const curve = await predict(model, [{ x: 5, rare: 1 }], { times: [1] });
    expect(curve.low[0][0]).toBeLessThan(curve.estimate[0][0]);
    expect(summary(model)).toContain("Firth");
    expect((await draw(model, rows)).data.rowCount).toBe(rows.length);
  });

  test("it recovers the truth", async () => {
    const random = seededRandom(3);
    const sample = Array.from({ length: 500 }, (_, i) => {
      const [x, rare] = [random.normal(), +(i % 4 === 0)];
      const time = -Math.log(random.uniform()) / Math.exp(0.6 * x - rare);
      const seen = options.model === "discrete-hazard" ? Math.ceil(time * 4) / 4 : time;
      return { x, rare, stop: Math.min(seen, 2), status: +(time < 2) };
    });
    expectRecovered(await fit(sample, { ...spec, penalty }), {
      "location/x": 0.6,
      "location/rare": -1,
    });
  });
});

test.each([
  { model: "cox" },
  { model: "survival" },
  { model: "survival", baseline: "spline" },
  { model: "survival", link: "probit" },
])("a predictor that puts the events in order gets a finite slope: %j", async (options) => {
  const ordered = Array.from({ length: 12 }, (_, i) => ({
    x: -i,
    time: i + 1,
    status: +(i % 4 < 3),
  }));
  const model = await fit(ordered, { ...options, formula: "Surv(time, status) ~ x", penalty });
  expect(model.converged).toBe(true);
  expect(slope(model, "x").estimate).toBeGreaterThan(0.5);
});

test.each(["cox", "survival"])("without slopes, %s has nothing to penalise", async (model) => {
  const spec = { model, formula: "Surv(stop, status) ~ 1" };
  expect((await fit(rows, { ...spec, penalty })).logLik).toBeCloseTo(
    (await fit(rows, spec)).logLik,
    8,
  );
});

test("sparse periods warn that their hazards run high", async () => {
  const model = await fit(simulate(60, 1e3), {
    model: "discrete-hazard",
    formula: "Surv(stop, status) ~ x",
    penalty,
  });
  expect(model.warnings.map(({ message }) => message).join()).toMatch(/half an event/);
});

test.each([
  [{ link: "cauchit" }, /curves downwards/],
  [{ cure: "~ 1" }, /cure model/],
  [{ nonParallel: "~ x" }, /discrete-hazard/],
  [{ formula: "Interval(start, stop) ~ x" }, /spline baseline/],
  [{ cluster: "g" }, /too small/],
  [{ random: { distribution: "gamma" } }, /frailty|random/],
])("%j is refused", async (options, message) => {
  const spec = { model: "survival", formula, penalty, ...options };
  await expectRefusal(fit(rows, spec), "bad-option", message);
  expect((await allowed(spec)).conflicts[0].reason).toMatch(message);
});
