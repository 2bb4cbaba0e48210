import { compare, fit, predict, simulate, summary } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { expectRecovered } from "../../support/recovery.js";
import { codes, estimates, expectRefusal } from "../../support/results.js";
import { expectClose } from "../variance/jackknife.js";

/** The log odds of an event by t are 2 log t + z / 2 + b(t) x, where b falls from 1 at 0.5 to 0 at 2. */
function sample(size, seed = 1) {
  const random = seededRandom(seed);
  const slope = (t) => Math.min(1, Math.max(0, (2 - t) / 1.5));
  return Array.from({ length: size }, (_, i) => {
    const [x, z, error] = [i % 2 ? 0.5 : -0.5, random.normal(), random.logistic()];
    let time = 0;
    for (let step = 2; step > 1e-9; step /= 2) {
      if (2 * Math.log(time + step) + z / 2 + slope(time + step) * x < error) time += step;
    }
    const [status, lo] = [+(time < 3), Math.floor(Math.min(time, 3) * 5) / 5];
    time = Math.min(time, 3);
    return {
      x,
      z,
      time,
      status,
      lo,
      hi: status ? Math.round(lo * 5 + 1) / 5 : null,
      entry: i % 3 ? 0 : time / 2,
    };
  });
}

const parallel = { model: "survival", baseline: "spline", formula: "Surv(time, status) ~ x + z" };
const spec = { ...parallel, nonParallel: "~ x", breaks: [0.5, 2] };
const rows = sample(200);
const at = async (model, row, options) => (await predict(model, [row], options)).estimate[0];

test.each(["Surv(time, status)", "Interval(lo, hi)"])(
  "%s recovers a fading effect",
  async (left) => {
    const many = sample(2000);
    const model = await fit(many, { ...spec, formula: `${left} ~ x + z` });
    expectRecovered(model, { "location/z": 0.5, "location/0.5/x": 1, "location/2/x": 0 });
    expect(codes(model)).toEqual([]);
    const drawn = await simulate(model, many);
    const [, early, late] = estimates(model);
    expectRecovered(await fit(drawn.data, drawn.spec), {
      "location/0.5/x": early,
      "location/2/x": late,
    });
  },
);

test("with the slopes held equal it is the parallel model", async () => {
  // Mirrored rows leave no effect at any time.
  const mirrored = rows.flatMap((row) => [row, { ...row, x: -row.x }]);
  const [changing, plain] = [await fit(mirrored, spec), await fit(mirrored, parallel)];
  expect(await compare(plain, changing)).toMatchObject({ df: 1, statistic: expect.closeTo(0, 6) });
});

test("a saved fit's predictions give back its likelihood, with late entry", async () => {
  const late = {
    ...spec,
    link: "cloglog",
    breaks: undefined,
    formula: "Surv(entry, time, status) ~ z",
  };
  const model = JSON.parse(JSON.stringify(await fit(rows, late)));
  expect(model.coefficients.filter(({ category }) => category)).toHaveLength(3);
  expect(summary(model)).toContain(model.coefficients.at(-1).category);
  let logLik = 0;
  for (const row of rows) {
    const [entered, left] = await at(model, row, { times: [row.entry, row.time] });
    const [hazard] = await at(model, row, { type: "hazard", times: [row.time] });
    logLik += Math.log(((row.status ? hazard : 1) * left) / entered);
  }
  expectClose([logLik], [model.logLik], 1e-9);
});

test("the slopes are log odds ratios at their times, and the curve's parts agree", async () => {
  const shifted = rows.map((row) => ({ ...row, x: row.x + 0.5 }));
  const model = await fit(shifted, spec);
  const [zero, one] = [0, 1].map((x) => ({ x, z: 0 }));
  const odds = (row, times) => at(model, row, { type: "odds", times });
  const [below, above] = [await odds(zero, [0.5, 2]), await odds(one, [0.5, 2])];
  const slopes = estimates(model).slice(1);
  expectClose(
    above.map((value, k) => Math.log(value / below[k])),
    slopes,
    1e-9,
  );
  expectClose(await at(model, one, { type: "linear" }), slopes, 1e-9);
  expectClose((await odds(zero, model.baseline.at)).map(Math.log), model.baseline.estimate, 1e-9);
  const [left, right] = await at(model, one, {
    type: "cumulative-hazard",
    times: [1 - 1e-5, 1 + 1e-5],
  });
  expectClose(await at(model, one, { type: "hazard", times: [1] }), [(right - left) / 2e-5], 1e-6);
});

test("curves that rise are reported", async () => {
  const apart = rows.map((row, i) => ({
    ...row,
    x: row.time < 0.6 && i % 9 ? 1 : +(i % 23 === 0),
  }));
  const model = await fit(apart, spec);
  expect(codes(model)).toContain("crossing");
  const beyond = [-1, 0, 1, 2].map((x) => ({ x, z: 0 }));
  await expectRefusal(simulate(model, beyond), "bad-value", /rises/);
});

test.each([
  [{ breaks: [1] }, /from 2 to 20 times/],
  [{ breaks: [1, 50, 60] }, /near enough to time 60/],
  [{ baseline: "weibull" }, /nonParallel/],
])("%j is refused", (options, message) =>
  expectRefusal(fit(rows, { ...spec, ...options }), "bad-option", message),
);
