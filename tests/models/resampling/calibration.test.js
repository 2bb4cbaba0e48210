import { fit, profile } from "ogive";
import { expect, test } from "vitest";
import { codes, expectRefusal } from "../../support/results.js";
import { drawTrial } from "../../validation/cottone.js";
import { streamOf } from "../../validation/replicate.js";
import { slope, study, TWO_ROUTES, twoRoutes } from "./support.js";

const CHI_SQUARED = 3.841459;

test("a calibrated profile finds the exact cut-off of a small normal sample", async () => {
  const rows = study(6);
  const spec = { model: "censored", formula: "value ~ x" };
  const result = await profile(rows, spec, { terms: ["x"], replicates: 1999 });
  // The ratio is n log(1 + t² / (n - 2)), and t on 4 degrees of freedom has the limit 2.7764.
  const exact = 6 * Math.log(1 + 2.7764 ** 2 / 4);
  expect(result.calibration).toEqual({ replicates: 1999, failed: 0 });
  expect(Math.abs(slope(result).cutoff / exact - 1)).toBeLessThan(0.1);

  const held = { ...spec, formula: `value ~ offset(${slope(result).high} * x)` };
  const fall = result.logLik - (await fit(rows, held)).logLik;
  expect(2 * fall).toBeCloseTo(slope(result).cutoff, 2);
});

test.each([
  [{ model: "ordinal", formula: "y ~ x" }],
  [{ model: "cox", formula: "Surv(time, status) ~ x" }],
  [{ model: "survival", formula: "Surv(time, status) ~ x" }],
])("where chi-squared holds, calibration changes little: %j", async (spec) => {
  const plain = await profile(study(150), spec);
  expect(plain.calibration).toBeUndefined();
  expect(slope(plain).cutoff).toBeCloseTo(CHI_SQUARED, 5);
  const { cutoff } = slope(await profile(study(150), spec, { calibrate: true }));
  expect(cutoff).toBeGreaterThanOrEqual(slope(plain).cutoff);
  expect(cutoff).toBeLessThan(5.5);
});

test("a weakly identified frailty is calibrated unasked, and warns if it is not", async () => {
  const rows = twoRoutes(300);
  const calibrated = await profile(rows, TWO_ROUTES, { terms: ["x1"] });
  expect(calibrated.calibration.replicates).toBe(199);
  expect(slope(calibrated, "x1").cutoff).toBeGreaterThan(4.5);
  const plain = await profile(rows, TWO_ROUTES, { terms: ["x1"], calibrate: false });
  expect(codes(plain)).toContain("not-calibrated");
  expect(slope(plain, "x1").low).toBeGreaterThan(slope(calibrated, "x1").low);
});

test("too few replicates for the level are refused", () => {
  const call = profile(study(50), { model: "ordinal", formula: "y ~ x" }, { replicates: 10 });
  return expectRefusal(call, "bad-value", /too few.*"replicates"/);
});

test.each([1, 2, 3, 4])(
  "fit warns of two routes, and finds profile's maximum: %i",
  async (seed) => {
    const rows = twoRoutes(500, { seed });
    const model = await fit(rows, TWO_ROUTES);
    expect(codes(model)).toContain("weakly-identified");
    const found = await profile(rows, TWO_ROUTES, { terms: ["location"], calibrate: false });
    expect(model.logLik).toBeCloseTo(found.logLik, 3);
    // In these two samples the profile meets a law that is a step, and higher still.
    const tells = found.warnings.some(({ message }) => /higher by.*a step/.test(message));
    expect(tells).toBe(seed === 2 || seed === 3);
  },
);

test("a frailty that large clusters share is neither warned of nor calibrated", async () => {
  const spec = { ...TWO_ROUTES, formula: `${TWO_ROUTES.formula} + (1 | g)` };
  const result = await profile(twoRoutes(1000, { members: 10 }), spec, { terms: ["x1"] });
  expect(codes(result)).not.toContain("weakly-identified");
  expect(result.calibration).toBeUndefined();
});

test("a covariate is known by its column, however it is written", async () => {
  const warns = async (formula) =>
    codes(await fit(twoRoutes(300), { ...TWO_ROUTES, random: { ...TWO_ROUTES.random, formula } }));
  expect(await warns("~ I(x1 > 0)")).toContain("weakly-identified");
  expect(await warns("~ 1")).not.toContain("weakly-identified");
});

// In these samples a ridge, or the fit itself, ends where the frailty's law becomes a step.
test.each([197, 241])("a profile finds both limits in sample %d of the trial", async (index) => {
  const rows = drawTrial(streamOf(502, index));
  const spec = {
    model: "survival",
    formula: "Surv(time, status) ~ x1 + x2",
    baseline: "weibull",
    random: { distribution: "binary", formula: "~ x1 + x2" },
  };
  const options = { terms: ["location"], calibrate: false, level: 0.9975 };
  const { low, estimate, high } = slope(await profile(rows, spec, options), "x1");
  expect(low).toBeLessThan(Math.min(-0.5, estimate));
  expect(high).toBeGreaterThan(estimate);
});
