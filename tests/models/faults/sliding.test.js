import { fit, predict } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { close, codes, expectSameFit } from "../../support/results.js";
import { slope } from "./support.js";

const { normal, uniform } = seededRandom(1);
const rows = [];
for (let id = 0; id < 150; id++) {
  const own = normal();
  for (let year = 0, status = 0; year < 6 && !status; year++) {
    status = +(uniform() < 0.15 * Math.exp(0.7 * own));
    rows.push({ id, own, year, stop: year + 1, status, g: id % 2 });
  }
}
const moving = (pace) => rows.map((row) => ({ ...row, x: pace * row.year + row.own }));
const cox = (terms, options) => ({
  model: "cox",
  formula: `Surv(year, stop, status) ~ ${terms}`,
  ...options,
});

test.each([
  [365, "", {}],
  [-365, "", { cluster: "id" }],
  [60, " + strata(g)", { cluster: "id" }],
  [3000, " + strata(g)", { cluster: "id", ties: "breslow" }],
])("what moves by %i a year for everybody changes no slope%s", async (pace, more, options) => {
  const model = await fit(moving(pace), cox(`x${more}`, options));
  const still = await fit(moving(0), cox(`x${more}`, options));
  expect(codes(model)).toEqual([]);
  expectSameFit(model, still, 4);
  const ask = (fitted, times) => predict(fitted, [{ x: 0.5, g: 0 }], { times });
  const [found, expected] = await Promise.all([ask(model, [1, 4]), ask(still, [1])]);
  expect(found.estimate[0].every(Number.isFinite)).toBe(true);
  for (const part of ["estimate", "low"])
    expect([found[part][0][0]]).toEqual(close(expected[part][0], 3));
});

test("a row that spans the years counts in each as if it were split", async () => {
  const steady = { id: -1, x: 0.3, status: 0, g: 0 };
  const split = [0, 1, 2, 3, 4].map((year) => ({ ...steady, year, stop: year + 1 }));
  const spec = cox("x", { cluster: "id" });
  const whole = await fit([...moving(365), { ...steady, year: 0, stop: 5 }], spec);
  expectSameFit(whole, await fit([...moving(365), ...split], spec));
});

test("a discrete hazard model estimates it, and time alone stays aliased", async () => {
  const spec = cox("x", { model: "discrete-hazard" });
  const still = slope(await fit(moving(0), spec));
  expect(slope(await fit(moving(365), spec)).estimate).toBeCloseTo(still.estimate, 4);
  expect(codes(await fit(rows, cox("own + I(365 * year)")))).toEqual(["aliased"]);
});
