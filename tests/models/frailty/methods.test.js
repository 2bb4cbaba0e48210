import { fit, profile, summary } from "ogive";
import { expect, test } from "vitest";
import { simulate, specFor } from "./support.js";

async function beside(design, options) {
  const rows = simulate(design);
  const direct = await fit(rows, specFor(design));
  const model = await fit(rows, { ...specFor(design), ...options });
  expect(model.converged).toBe(true);
  expect(model.method).toBe(options.method);
  expect(model.trace[0]).toBeLessThan(model.logLik - 0.1);
  const compared = model.coefficients.map(({ estimate, stdError }, j) => ({
    gap: Math.abs(estimate - direct.coefficients[j].estimate) / direct.coefficients[j].stdError,
    ratio: stdError / direct.coefficients[j].stdError,
  }));
  return { model, compared };
}

test.each([
  ["weibull", "marginal"],
  ["spline", "conditional"],
  ["step", "marginal"],
])("em climbs to Newton's maximum: %s, %s", async (baseline, truncation) => {
  const design = { distribution: "binary", clusters: 80, members: 3, baseline, truncation };
  const { model, compared } = await beside(design, { method: "em" });
  for (const { gap } of compared) expect(gap).toBeLessThan(1e-3);
  model.trace.slice(1).forEach((value, i) => {
    expect(value).toBeGreaterThan(model.trace[i] - 1e-9);
  });
});

test.each([
  ["normal", "weibull", "marginal", "imputation"],
  ["gamma", "spline", "conditional", "imputation"],
  ["gamma", "step", undefined, "observed"],
])("mcem comes near it: %s, %s, %s, %s", async (distribution, baseline, truncation, variance) => {
  const design = { distribution, clusters: 100, members: 4, baseline, truncation };
  const { compared } = await beside(design, { method: "mcem", variance });
  for (const { gap, ratio } of compared) {
    expect(gap).toBeLessThan(0.06);
    expect(Math.abs(ratio - 1)).toBeLessThan(0.15);
  }
});

test("the seed decides the draws", async () => {
  const design = { distribution: "gamma", clusters: 40, members: 4 };
  const run = (seed) => fit(simulate(design), { ...specFor(design), method: "mcem", seed });
  expect((await run(5)).coefficients).toEqual((await run(5)).coefficients);
  expect((await run(6)).coefficients).not.toEqual((await run(5)).coefficients);
});

const design = { distribution: "gamma", clusters: 40, members: 3, truncation: "marginal" };
const spec = specFor(design);
const law = (changes) => ({ random: { ...spec.random, ...changes } });

test("a profile's limits lie where the likelihood has fallen by 1.92", async () => {
  const rows = simulate(design);
  const { logLik, coefficients } = await profile(rows, spec, { terms: ["random/z"] });
  for (const limit of [coefficients[0].low, coefficients[0].high]) {
    const held = rows.map((row) => ({ ...row, o: limit * row.z }));
    const model = await fit(held, { ...spec, ...law({ formula: "~ offset(o)" }) });
    expect(logLik - model.logLik).toBeCloseTo(1.9207, 2);
  }
});

test("knots that miss the early events are pointed out", async () => {
  const rows = simulate({ distribution: "gamma", clusters: 200 });
  const skewed = rows.map((row) => ({ ...row, time: row.time ** 3 }));
  const codesWith = async (placement) => {
    const options = { ...specFor({ distribution: "gamma" }), baseline: "spline" };
    const model = await fit(skewed, { ...options, spline: { placement } });
    return model.warnings.map(({ code }) => code);
  };
  expect(await codesWith("equal")).toContain("weakly-identified");
  expect(await codesWith(undefined)).not.toContain("weakly-identified");
});

test("the summary describes the frailty and its test", async () => {
  const text = summary(await fit(simulate(design), spec));
  expect(text).toContain("Frailty: gamma, shared within g (40 levels)");
  expect(text).toMatch(/against one law for all: \d/);
});

test.each([
  [law({ formula: "~ x" }), "bad-value", /"x".*constant within each cluster.*rows 1 and 2.*g=0/],
  [law({ formula: "~ offset(x)" }), "bad-value", /offset.*constant within each cluster/],
  [law({ formula: "~ 0 + z" }), "bad-formula", /intercept/],
  [law({ formula: "~ (1 | g)" }), "bad-formula", /random.formula/],
  [law({ formula: "~ zz" }), "unknown-column", /zz/],
  [law({ distribution: "uniform" }), "bad-option", /gamma/],
  [law({ size: 2 }), "bad-option", /random.size/],
  [law({ distribution: "binary", size: 0 }), "bad-option", /estimate/],
  [law({ structure: "diagonal" }), "bad-option", /random.structure/],
  [{ formula: "Surv(time, status) ~ x + (1 + x | g)" }, "bad-formula", /\(1 \| g\)/],
  [{ model: "cox" }, "bad-option", /"survival"/],
  [{ method: "em" }, "bad-option", /mcem/],
  [{ variance: "imputation" }, "bad-option", /observed/],
  [{ quadrature: { points: 5 } }, "bad-option", /quadrature/],
  [{ baseline: "step", link: "cauchit" }, "bad-option", /cauchit/],
  [{ cluster: "status" }, "bad-option", /splits g=/],
])("refuses %j", async (changes, code, message) => {
  await expect(fit(simulate(design), { ...spec, ...changes })).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});
