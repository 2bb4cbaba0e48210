import { allowed, fit, OgiveError, predict } from "ogive";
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
  { survey: { weights: "stands", cluster: "a" } },
  { subset: "visit > 0" },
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

/** What only the data can show, so that `allowed` cannot foresee it. */
const OF_THE_DATA = /^Variance "outer-product" does not exist here/;

/** The fit, or nothing if the spec is refused for a reason that `allowed` gives. */
async function attempt(spec) {
  const label = JSON.stringify(spec);
  const outcome = await fit(rows, spec).catch((error) => error);
  if (outcome instanceof Error) expect(outcome, label).toBeInstanceOf(OgiveError);
  if (OF_THE_DATA.test(outcome.message)) return;
  const reasons = (await allowed(spec)).conflicts.map(({ reason }) => reason);
  if (outcome instanceof Error) {
    expect.soft(reasons, label).toContain(outcome.message);
    return;
  }
  expect.soft(reasons, label).toEqual([]);
  return outcome;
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
      // With random effects, Breslow's ties are the default.
      if (spec.ties === "breslow" && spec.formula.includes("|")) continue;
      for (const alone of [singles[i], singles[j]].filter(Boolean)) {
        expect.soft(numbersOf(model), label).not.toEqual(numbersOf(alone));
      }
      const { estimate } = await predict(JSON.parse(JSON.stringify(model)), [rows[0]]);
      expect.soft(estimate[0].every(Number.isFinite) || !model.converged, label).toBe(true);
    }
  }
  expect(fitted).toBeGreaterThan(5);
});
