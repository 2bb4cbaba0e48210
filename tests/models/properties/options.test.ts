import { fit, OgiveError, predict } from "ogive";
import { expect, test } from "vitest";
import { MODELS, numbersOf, rows } from "./specs.js";

// Each departs from the default in a way that must show in the estimates or their errors.
const OPTIONS = [
  { link: "probit" },
  { weights: "n" },
  { levels: { arm: ["placebo"] } },
  { type: "continuation" },
  { nonParallel: "~ arm" },
  { scale: "~ arm" },
  { cure: "~ x" },
  { baseline: "spline" },
  { baseline: "weibull" },
  { spline: { knots: 1, degree: 2 } },
  { breaks: [2, 3] },
  { formula: " + (1 | a)" },
  { formula: " + strata(visit > 2)" },
  { formula: " + offset(visit / 5)" },
  { random: { distribution: "uniform" } },
  { quadrature: { points: 1 } },
  { cluster: "a" },
  { smallSample: true },
  { family: "binomial" },
  { correlation: "exchangeable" },
  { distribution: "logistic" },
  { ties: "breslow" },
  { penalty: "firth" },
  { method: "slr" },
  { variance: "outer-product" },
];

const combine = (spec, { formula = "", ...more }) => ({
  ...spec,
  ...more,
  formula: spec.formula + formula,
});

/** The fit, or nothing if the spec is refused for a stated reason. */
async function attempt(spec) {
  const outcome = await fit(rows, spec).catch((error) => error);
  if (!(outcome instanceof Error)) return outcome;
  expect(outcome, JSON.stringify(spec)).toBeInstanceOf(OgiveError);
  expect
    .soft(outcome.code, `${JSON.stringify(spec)}: ${outcome.message}`)
    .toMatch(/^bad-(option|formula)$/);
}

test.each(MODELS)("with $model, each pair of options is used or refused", async (base) => {
  const singles = [];
  for (const option of OPTIONS) singles.push(await attempt(combine(base, option)));
  let fitted = 0;
  for (const [i, first] of OPTIONS.entries()) {
    for (const [j, second] of OPTIONS.slice(0, i).entries()) {
      if (first.baseline && second.baseline) continue;
      const spec = combine(combine(base, first), second);
      const model = await attempt(spec);
      if (!model) continue;
      fitted++;
      const label = JSON.stringify(spec);
      expect.soft(model.converged || model.warnings.length > 0, label).toBe(true);
      for (const alone of [singles[i], singles[j]].filter(Boolean)) {
        expect.soft(numbersOf(model), label).not.toEqual(numbersOf(alone));
      }
      const { estimate } = await predict(JSON.parse(JSON.stringify(model)), [rows[0]]);
      expect.soft(estimate[0].every(Number.isFinite) || !model.converged, label).toBe(true);
    }
  }
  expect(fitted).toBeGreaterThan(5);
});
