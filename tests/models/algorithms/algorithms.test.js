import { fit } from "ogive";
import { describe, expect, test } from "vitest";
import { expectClose } from "../variance/jackknife.js";
import { inThirds, simulate } from "./data.js";

const base = { model: "survival", formula: "Surv(time, status) ~ x + z", weights: "w" };
const general = ["quasi-newton", "po-mixture-dca", "po-mixture-recursive", "ph-mixture"];
const spline = { baseline: "spline", spline: { knots: 5, degree: 3 } };
const models = [
  [{ link: "logit" }, ["dca", "recursive", ...general]],
  [{ link: "cloglog" }, general],
  [{ link: { logarithmic: 3 } }, general],
  [{ cure: "~ x + z" }, general],
  [{ ...spline, link: "logit" }, ["em"]],
  [{ ...spline, link: "cloglog" }, ["em"]],
  [{ ...spline, link: { logarithmic: 0.5 } }, ["em"]],
];
const pairs = models.flatMap(([model, methods]) => methods.map((method) => [method, model]));
const tied = simulate(200, { round: inThirds });
const strong = simulate(100, { round: inThirds, effect: 4, seed: 5 });
const stratified = { formula: "Surv(time, status) ~ x + z + offset(o) + strata(g > 5)" };

async function expectNewtonMaximum(rows, spec, options) {
  const newton = await fit(rows, spec);
  const model = await fit(rows, { ...spec, ...options });
  expect(model).toMatchObject({ method: options.method, converged: true });
  expect(Math.abs(model.logLik - newton.logLik)).toBeLessThan(1e-8);
  model.coefficients.forEach(({ estimate, stdError }, j) => {
    const expected = newton.coefficients[j];
    expect(Math.abs(estimate - expected.estimate)).toBeLessThan(1e-4 * expected.stdError);
    expectClose([stdError], [expected.stdError], 1e-4);
  });
  const { trace } = model;
  expect([trace.length, trace.at(-1)]).toEqual([model.iterations + 1, model.logLik]);
  const falls = trace.slice(1).map((value, i) => trace[i] - value);
  expect(Math.max(...falls)).toBeLessThan(1e-12 * Math.abs(model.logLik));
  return model;
}

describe.each([
  ["tied times", tied, {}],
  ["exact times", simulate(80, { seed: 2 }), {}],
  ["strata and an offset", tied, stratified],
])("with %s the likelihood rises to Newton's maximum", (_, rows, extra) => {
  test.each(pairs)("by %s for %j", async (method, model) => {
    await expectNewtonMaximum(rows, { ...base, ...model, ...extra }, { method });
  });
});

test.each(pairs.filter(([, model]) => !model.cure))(
  "%s copes with strong effects in %j",
  async (method, model) => {
    await expectNewtonMaximum(strong, { ...base, ...model }, { method });
  },
);

test("a cure model's lower maximum is pointed out", async () => {
  const spec = { ...base, cure: "~ x + z" };
  const model = await fit(strong, { ...spec, method: "quasi-newton" });
  expect(model.logLik).toBeLessThan((await fit(strong, spec)).logLik - 1);
  expect(model.warnings.map((w) => w.code)).toEqual(["multiple-maxima"]);
});

test.each(models[0][1])("%s copes with an infinite last step and large jumps", async (method) => {
  const rows = simulate(150, { end: 1e9, round: (time) => Math.min(3, Math.ceil(time)) });
  await expectNewtonMaximum(rows, base, { method });
});

test.each([
  ["dca", {}],
  ["em", spline],
])("%s gets there without acceleration too, but later", async (method, model) => {
  const spec = { ...base, ...model };
  const plain = await expectNewtonMaximum(strong, spec, { method, accelerate: false });
  expect(plain.iterations).toBeGreaterThan((await fit(strong, { ...spec, method })).iterations);
});

test("em converges at 93% censoring, and Louis's variance is the observed one", async () => {
  for (let seed = 1; seed <= 10; seed++) {
    const rows = simulate(200, { seed, end: 0.16 });
    const spec = { ...base, baseline: "spline", spline: { knots: 9, degree: 3 } };
    expect((await expectNewtonMaximum(rows, spec, { method: "em" })).variance).toBe("louis");
  }
});

test("small gains are not taken for convergence", async () => {
  const spec = { ...base, ...spline, tolerance: 1e-3 };
  const model = await fit(tied, { ...spec, method: "em", accelerate: false });
  const best = await fit(tied, { ...spec, tolerance: 1e-12 });
  const lastGain = model.trace.at(-1) - model.trace.at(-2);
  expect(lastGain).toBeLessThan(5e-4);
  expect(best.logLik - model.logLik).toBeLessThan(1.1e-3);
});

test.each([...pairs.slice(0, 6), ["em", spline], ["newton", spline]])(
  "%s reports what went wrong",
  async (method, model) => {
    const codes = async (rows, options) =>
      (await fit(rows, { ...base, ...model, method, ...options })).warnings.map((w) => w.code);
    expect(await codes(tied, { maxIterations: 1 })).toEqual(["not-converged"]);
    const spared = tied.slice(0, 60).map((row) => ({ ...row, status: row.z ? 0 : row.status }));
    expect(await codes(spared, {})).toEqual(["separation"]);
  },
);

test.each([
  [{ method: "dca", link: "cloglog" }, /link "logit".*use "newton", "quasi-newton"/],
  [{ method: "recursive", cure: "~ x" }, /link "logit"/],
  [{ method: "ph-mixture", link: "probit" }, /logarithmic.*use "newton"\./],
  [{ method: "dca", formula: "Surv(entry, time, status) ~ x" }, /without late entry/],
  [{ method: "dca", formula: "Interval(entry, time) ~ x" }, /right-censored/],
  [{ method: "dca", nonParallel: "~ z" }, /nonParallel/],
  [{ method: "dca", ...spline }, /baseline "step".*"newton" or "em"/],
  [{ method: "em" }, /baseline "spline"/],
  [{ method: "em", ...spline, formula: "Surv(entry, time, status) ~ x" }, /without late entry/],
])("%j is refused with what would work", async (options, message) => {
  const failure = await fit(tied, { ...base, ...options }).catch((error) => error);
  expect(failure).toMatchObject({ code: "bad-option", message: expect.stringMatching(message) });
});
