import { fit, predict } from "ogive";
import { expect, test } from "vitest";
import { codes, expectRefusal, expectSameFit } from "../../support/results.js";
import { lifetimes, PLAIN, slope } from "./support.js";

const rows = lifetimes(400);
const spec = { model: "survival", baseline: "spline", link: "cloglog", formula: PLAIN };
const far = rows.map((row, i) => (i < 3 ? { ...row, x: -1, time: 1e4, status: 0 } : row));
const aged = rows.map((row) => ({ ...row, entry: 60, time: row.time + 60 }));
const cases = {
  "far censoring": [far, PLAIN],
  "one extreme time": [[...rows, { x: 0, time: 1e6, status: 1, id: 0 }], PLAIN],
  "no event before 60": [aged, PLAIN],
  "entry at 60": [aged, "Surv(entry, time, status) ~ x"],
  "a long tail": [rows.map((row) => ({ ...row, time: Math.expm1(row.time) })), PLAIN],
  strata: [far, `${PLAIN} + strata(id > 12)`],
  intervals: [
    far.map(({ x, time, status }) => {
      const lo = 60 + Math.floor(time);
      return { x, lo, hi: status ? lo + 1 : null };
    }),
    "Interval(lo, hi) ~ x",
  ],
};

test.each(Object.keys(cases))("default knots agree with a step baseline: %s", async (name) => {
  const [data, formula] = cases[name];
  for (const link of ["cloglog", "logit"]) {
    const step = slope(await fit(data, { model: "survival", link, formula }));
    for (const spline of link === "cloglog" ? [undefined, { knots: "aic" }] : [undefined]) {
      const model = await fit(data, { ...spec, link, formula, spline });
      expect(codes(model)).toEqual([]);
      expect(Math.abs(slope(model).estimate - step.estimate)).toBeLessThan(step.stdError / 2);
    }
  }
});

test("em and a frailty take the straight terms", async () => {
  const data = cases["one extreme time"][0].map((row) => ({ ...row, time: row.time + 60 }));
  const direct = await fit(data, spec);
  expectSameFit(await fit(data, { ...spec, method: "em" }), direct, 3);
  const random = { distribution: "gamma" };
  const frail = await fit(data, { ...spec, formula: `${PLAIN} + (1 | id)`, random });
  expect(slope(frail).estimate).toBeCloseTo(slope(direct).estimate, 1);
});

test("stated knots keep their places, and warn if they fit badly", async () => {
  const model = await fit(far, { ...spec, spline: { knots: 3 } });
  expect(model.baseline.spline).toMatchObject({ knots: [2500, 5000, 7500], boundary: [0, 1e4] });
  expect(codes(model)).toContain("weakly-identified");
  expect(codes(await fit(rows, { ...spec, spline: { knots: 3 } }))).toEqual([]);
});

test("the cumulative hazard is straight outside the boundary knots", async () => {
  const model = await fit(rows, { ...spec, spline: { knots: 1, boundary: [1, 5] } });
  const { knots, weights, outerWeights } = model.baseline.spline;
  expect(knots).toEqual([3]);
  const options = { type: "cumulative-hazard", times: [0.5, 1, 5, 6, 7] };
  const [h] = (await predict(JSON.parse(JSON.stringify(model)), [{ x: 0 }], options)).estimate;
  expect(h[1]).toBeCloseTo(outerWeights[0][0], 8);
  expect(h[1]).toBeCloseTo(2 * h[0], 8);
  expect(h[2] - h[1]).toBeCloseTo(
    weights[0].reduce((a, b) => a + b),
    8,
  );
  expect(h[4] - h[3]).toBeCloseTo(h[3] - h[2], 8);
  await expectRefusal(
    fit(rows, { ...spec, spline: { boundary: [5, 1] } }),
    "bad-option",
    /boundary/,
  );
});
