import { cumulativeIncidence, fit, predict, simulate, summary, testTerms } from "ogive";
import { expect, test } from "vitest";
import { close, errors, estimates, expectRefusal, expectSameFit } from "../../support/results.js";
import { competing, data, patient, peers, rowsOf, times } from "./support.js";

const formula = "Surv(time, cause == 1) ~ x + arm";
const late = "Surv(entry, time, cause == 1) ~ x + arm";
const MODELS = [
  { model: "cox" },
  { model: "cox", ties: "breslow", cluster: "x" },
  { model: "survival" },
  { model: "survival", baseline: "weibull", variance: "sandwich" },
  { model: "survival", baseline: "spline", spline: { knots: 1 } },
  { model: "discrete-hazard" },
  { model: "discrete-hazard", breaks: 4, nonParallel: "~ x" },
  { model: "cox", breaks: [3], nonParallel: "~ x", subset: "x > -2" },
  { model: "cox", ties: "exact" },
];

test.each(["discrete-hazard", "survival"])(
  "periods of a %s model keep the risk at each break",
  async (model) => {
    // Without censoring, the risk is the share who have had the event.
    const rows = Array.from({ length: 60 }, (_, i) => ({
      time: 0.3 + i / 5,
      cause: i % 4 === 0 ? 1 : 2,
    }));
    const fitted = await fit(rows, {
      model,
      formula: "Surv(time, cause == 1) ~ 1",
      competing,
      breaks: 4,
    });
    const shares = [4, 8].map(
      (end) => rows.filter(({ time, cause }) => cause === 1 && time <= end).length / 60,
    );
    expect((await predict(fitted, [rows[0]], { times: [4, 8] })).estimate[0]).toEqual(
      close(shares),
    );
  },
);

test("Cox's two models, and their risk, agree with R", async () => {
  const model = await fit(data, { model: "cox", formula: late, competing, ties: "breslow" });
  expect(estimates(model.competing)).toEqual(close(peers.rival.estimate));
  expect(errors(model.competing)).toEqual(close(peers.rival.stdError));
  expect((await predict(model, patient, { times })).estimate[0]).toEqual(
    close(peers.causeSpecific),
  );
  const robust = await fit(data, { model: "cox", formula, competing, variance: "sandwich" });
  expect(errors(robust.competing)).toEqual(close(peers.rivalRobust.stdError));
});

test.each(MODELS)("each cause has the fit that it would have alone: %j", async (form) => {
  const spec = { ...form, formula: `${late} + strata(site)`, weights: "w" };
  const both = JSON.parse(JSON.stringify(await fit(data, { ...spec, competing })));
  // A row that ends in either cause lasts out its period.
  const toEnd = (row) => (row.cause > 0 ? { ...row, time: 4 * Math.ceil(row.time / 4) } : row);
  const apart = form.breaks === 4 ? rowsOf(data).map(toEnd) : data;
  const event = await fit(apart, spec);
  expectSameFit(both, event);
  expectSameFit(
    both.competing,
    await fit(apart, { ...spec, formula: spec.formula.replace("== 1", "== 2") }),
  );
  expect(both.baseline).toEqual({
    ...event.baseline,
    stdError: event.baseline.stdError.map((one) => (one === null ? one : expect.closeTo(one))),
  });
  const options = { type: "cumulative-hazard", times };
  const alone = await predict(event, patient, options);
  expect((await predict(both, patient, options)).high[0]).toEqual(close(alone.high[0]));
  const { low, estimate, high } = await predict(both, patient, { times: [4] });
  expect(low[0][0]).toBeLessThan(estimate[0][0]);
  expect(high[0][0]).toBeGreaterThan(estimate[0][0]);
});

// A sandwich over both causes is the infinitesimal jackknife, which for this curve is Greenwood's.
test.each([{ model: "cox", ties: "breslow" }, { model: "survival" }, { model: "discrete-hazard" }])(
  "without predictors the risk and its error are Aalen and Johansen's: %j",
  async (form) => {
    const spec = { formula: "Surv(time, cause == 1) ~ 1", competing, weights: "w" };
    const { at } = (await cumulativeIncidence(data, { ...spec, times })).curves[0];
    const model = await fit(data, { ...form, ...spec, variance: "sandwich" });
    const { estimate, stdError } = await predict(model, patient, { times });
    expect(estimate[0]).toEqual(close(at.estimate));
    expect(stdError[0]).toEqual(close(at.stdError));
  },
);

test("constant hazards give the risk and error of the closed form", async () => {
  const spec = { model: "survival", baseline: "exponential", competing };
  const model = await fit(data, { ...spec, formula: "Surv(exact, cause == 1) ~ 1" });
  const exposure = data.exact.reduce((sum, time) => sum + time);
  const counts = [1, 2].map((cause) => data.cause.filter((one) => one === cause).length);
  const risk = (a, b) => (a / (a + b)) * -Math.expm1((-4 * (a + b)) / exposure);
  const [a, b] = counts;
  const slopes = [risk(a + 1e-6, b), risk(a, b + 1e-6)].map((one) => (one - risk(a, b)) / 1e-6);
  const { estimate, stdError } = await predict(model, patient, { times: [4, 0] });
  expect(estimate[0]).toEqual(close([risk(a, b), 0]));
  expect(stdError[0][0]).toBeCloseTo(Math.sqrt(a * slopes[0] ** 2 + b * slopes[1] ** 2), 5);
});

test("smooth hazards that are not proportional are integrated accurately", async () => {
  const alone = (cause) => ({
    model: "survival",
    baseline: "lognormal",
    formula: `Surv(exact, cause == ${cause}) ~ x`,
  });
  const grid = Array.from({ length: 8001 }, (_, k) => k / 1000);
  const curveOf = async (cause) =>
    (await predict(await fit(data, alone(cause)), patient, { times: grid })).estimate[0];
  const [own, other] = [await curveOf(1), await curveOf(2)];
  let risk = 0;
  for (let k = 1; k < grid.length; k++) {
    risk += ((own[k - 1] - own[k]) * (other[k - 1] + other[k])) / 2;
  }
  const model = await fit(data, { ...alone(1), competing });
  expect((await predict(model, patient, { times: [8] })).estimate[0][0]).toBeCloseTo(risk, 4);
});

test("risks stay within bounds for an extreme row, and are NaN for an incomplete one", async () => {
  const model = await fit(data, { model: "cox", ties: "breslow", formula, competing });
  const rows = [-30, 8, 30, null].map((x) => ({ x, arm: "a" }));
  const { estimate } = await predict(model, rows, { times });
  expect(estimate.pop()).toEqual(times.map(() => Number.NaN));
  expect(estimate.flat().every((risk) => risk >= 0 && risk <= 1)).toBe(true);
});

test("tests of terms are the event's, and the summary shows both causes", async () => {
  const spec = { model: "cox", formula };
  expect(await testTerms(data, { ...spec, competing })).toEqual(await testTerms(data, spec));
  expect(summary(await fit(data, { ...spec, competing }))).toMatch(
    /Competing events: \d+ with cause == 2.*Hazard ratios, for the competing events/s,
  );
});

test("a dot leaves out the columns of the competing test", async () => {
  const [ill, dead] = [1, 2].map((cause) => data.cause.map((one) => Number(one === cause)));
  const model = await fit(
    { time: data.time, x: data.x, ill, dead },
    { model: "cox", formula: "Surv(time, ill) ~ .", competing: "dead" },
  );
  expect(model.coefficients.map(({ term }) => term)).toEqual(["x"]);
});

test.each(["cause-specific", "subdistribution"])("%s hazards give no survival", async (hazard) => {
  const model = await fit(data, { model: "cox", formula, competing, hazard });
  for (const type of ["survival", "cumulative"]) {
    await expectRefusal(predict(model, patient, { type }), "bad-option", /"incidence"/);
  }
  await expectRefusal(simulate(model, data), "bad-option", /competing/);
  const both = { model: "cox", formula, competing: "cause > 0", hazard };
  await expectRefusal(fit(data, both), "bad-value", /cause > 0, hold in rows \d/);
});

test.each([
  [{ model: "censored" }, /does not apply/],
  [{ model: "survival", cure: "~ 1" }, /cured/],
  [{ model: "survival", formula: `${formula} + (1 | site)` }, /random effects/],
  [{ model: "survival", hazard: "subdistribution" }, /model "cox"/],
  [{ model: "cox", hazard: "subdistribution", competing: undefined }, /"competing"/],
])("a fit refuses %j", (spec, pattern) =>
  expectRefusal(fit(data, { formula, competing, ...spec }), "bad-option", pattern),
);
