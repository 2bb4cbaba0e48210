// Imputation where more than a row's own event or outcome bears on its gap.
import { fit, predict } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { expectRefusal } from "../../support/results.js";

const impute = { missing: "impute", imputations: 4 };
const slope = (coefficients, name) => coefficients.find(({ term }) => term === name);

/** Fits the rows whole, and with x missing by `chance`. */
async function fitBoth(rows, spec, chance) {
  const random = seededRandom(5);
  const gaps = rows.map((row) => (random.uniform() < chance(row) ? { ...row, x: null } : row));
  return [await fit(rows, spec), await fit(gaps, { ...spec, ...impute })];
}

/** What the gaps cost bounds how far the pooled estimate can be from that of the whole rows. */
function expectNear(pooled, whole) {
  expect(pooled.stdError).toBeGreaterThan(whole.stdError);
  const lost = Math.sqrt(pooled.stdError ** 2 - whole.stdError ** 2);
  expect(Math.abs(pooled.estimate - whole.estimate)).toBeLessThan(3 * lost);
}

const random = seededRandom(1);
const causes = Array.from({ length: 700 }, () => {
  const x = random.normal();
  const times = [3 * random.uniform()];
  for (const eta of [0.7 * x - 1, -1.2 * x - 0.7])
    times.push(-Math.log(random.uniform()) / Math.exp(eta));
  const time = Math.min(...times);
  return { x, time, start: x > 1 ? time / 3 : 0, cause: times.indexOf(time) };
});
const competing = { model: "cox", formula: "Surv(time, cause == 1) ~ x", competing: "cause == 2" };

test.each([{}, { model: "survival", baseline: "weibull" }])(
  "both causes' effects and the risk are pooled: %j",
  async (more) => {
    const chance = ({ cause }) => (cause === 2 ? 0.6 : 0.2);
    const [whole, pooled] = await fitBoth(causes, { ...competing, ...more }, chance);
    expectNear(slope(pooled.coefficients, "x"), slope(whole.coefficients, "x"));
    expectNear(slope(pooled.competing.coefficients, "x"), slope(whole.competing.coefficients, "x"));
    const risk = async (model) => {
      const found = await predict(JSON.parse(JSON.stringify(model)), [{ x: -1 }], { times: [1] });
      return { estimate: found.estimate[0][0], stdError: found.stdError[0][0] };
    };
    expectNear(await risk(pooled), await risk(whole));
  },
);

test("Fine and Gray's model is imputed, but not with late entry", async () => {
  const spec = { ...competing, hazard: "subdistribution" };
  const [whole, pooled] = await fitBoth(causes, spec, ({ cause }) => (cause === 1 ? 0.5 : 0.2));
  expectNear(slope(pooled.coefficients, "x"), slope(whole.coefficients, "x"));
  const late = { ...spec, ...impute, formula: "Surv(start, time, cause == 1) ~ x" };
  await expectRefusal(fit(causes, late), "bad-option", /late entry/);
});

// The errors are so alike that a cluster's other rows all but fix a gap.
test.each([
  ["exchangeable", {}],
  ["ar1", { time: "visit" }],
])("a working correlation, %s, is kept", async (correlation, more) => {
  const rows = Array.from({ length: 150 }, (_, id) => {
    let error = random.normal();
    const shared = error;
    return [1, 2, 3, 4].map((visit) => {
      error = 0.95 * (more.time ? error : shared) + 0.31 * random.normal();
      const x = random.normal();
      return { id, visit, x, y: 0.7 * x + error };
    });
  }).flat();
  const spec = { model: "gee", formula: "y ~ x", cluster: "id", correlation, ...more };
  const [whole, pooled] = await fitBoth(rows, spec, ({ y }) => (y > 0 ? 0.5 : 0.15));
  expectNear(slope(pooled.coefficients, "x"), slope(whole.coefficients, "x"));
  const association = ({ working }) => working.association[0].estimate;
  expect(association(pooled)).toBeCloseTo(association(whole), 1);
});
