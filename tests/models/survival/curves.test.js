import { fit, kaplanMeier, predict } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { close, expectRefusal } from "../../support/results.js";

const formula = "Surv(time, status) ~ 1";
const curveOf = async (data, spec) => (await kaplanMeier(data, { formula, ...spec })).curves[0];

test("a curve is read at chosen times, and is unknown past its follow-up", async () => {
  const data = { time: [1, 2, 2, 4, 1, 3], status: [1, 1, 0, 0, 1, 1], g: [0, 0, 0, 0, 1, 1] };
  const times = [5, 0, 2, 2.5, 4];
  const { curves } = await kaplanMeier(data, { formula: "Surv(time, status) ~ g", times });
  const [open, extinct] = curves;
  expect(open.at).toEqual({
    time: times,
    atRisk: [0, 4, 3, 1, 1],
    estimate: [null, ...close([1, 0.5, 0.5, 0.5], 12)],
    stdError: [null, ...close([0, 0.25, 0.25, 0.25], 12)],
    low: [null, 1, open.low[1], open.low[1], open.low[1]],
    high: [null, 1, 1, 1, 1],
  });
  expect(extinct.at.estimate).toEqual(close([0, 1, 0.5, 0.5, 0], 12));
  expect(extinct.at.stdError[0]).toBeNull();
  expect(await curveOf(data)).not.toHaveProperty("at");
  await expectRefusal(curveOf(data, { times: [-1] }), "bad-option", /times/);
});

test("the number at risk counts weights and late entry", async () => {
  const { uniform } = seededRandom(1);
  const rows = Array.from({ length: 80 }, () => {
    const entry = Math.floor(6 * uniform());
    const time = entry + Math.ceil(6 * uniform());
    return { entry, time, status: +(uniform() < 0.5), w: Math.ceil(3 * uniform()) };
  });
  const times = Array.from({ length: 26 }, (_, k) => k / 2);
  const spec = { formula: "Surv(entry, time, status) ~ 1", weights: "w", times };
  const counted = (t) =>
    rows.reduce((sum, row) => sum + (row.entry < t && row.time >= t ? row.w : 0), 0);
  expect((await curveOf(rows, spec)).at.atRisk).toEqual(times.map(counted));
  const prompt = rows.map((row) => ({ ...row, entry: 0, w: 1 }));
  expect((await curveOf(prompt, spec)).at.atRisk[0]).toBe(80);
});

test("a time that differs by rounding is the same time", async () => {
  const { at } = await curveOf({ time: [0.1 + 0.2, 1], status: [1, 0] }, { times: [0.3] });
  expect([at.atRisk[0], at.estimate[0]]).toEqual(close([2, 0.5], 12));
});

test("Turnbull's curve is read with expected numbers at risk", async () => {
  const data = { lo: [0, 0, 1, 2], hi: [1, 2, 2, null] };
  const { at } = await curveOf(data, { formula: "Interval(lo, hi) ~ 1", times: [0, 1, 2, 3] });
  expect(at.atRisk).toEqual(close([4, 4, 2.5, 0], 4));
  expect(at.estimate).toEqual([...close([1, 0.625, 0.25], 4), null]);
});

test("the advice for a Turnbull curve that is too large works", async () => {
  const lo = Array.from({ length: 4400 }, (_, i) => (i % 2 ? i : i / 1000 + 1.5));
  const data = { lo, hi: lo.map((time, i) => (i % 2 ? time : i + 10)) };
  // Exact times that are not so outnumbered could be fitted as they are.
  data.count = lo.map((_, i) => (i % 2 ? 1 : 20));
  const spec = { formula: "Interval(lo, hi) ~ 1", weights: "count" };
  await expectRefusal(kaplanMeier(data, spec), "too-large", /"breaks".*"survival".*"spline"/);
  expect((await curveOf(data, { ...spec, breaks: 100 })).estimate[0]).toBeLessThan(1);
  expect((await fit(data, { ...spec, model: "survival", baseline: "spline" })).converged).toBe(
    true,
  );
});

test("where a curve rests at one half, its median is the middle and a model's the start", async () => {
  const data = { time: [1, 2, 3, 4], status: [1, 1, 1, 1] };
  expect((await curveOf(data)).median.estimate).toBe(2.5);
  expect((await curveOf({ time: [1, 2, 3, 8], status: [1, 1, 0, 0] })).median.estimate).toBe(5);
  const model = await fit(data, { model: "survival", formula });
  expect((await predict(model, [{ x: 0 }], { type: "quantile" })).estimate[0][0]).toBe(2);
});

test("a row that breaks leave with no time at risk does not count", async () => {
  const data = { entry: [0, 0, 11], time: [5, 25, 12], status: [1, 1, 0], w: [1, 3, 1] };
  const spec = { formula: "Surv(entry, time, status) ~ 1", weights: "w", breaks: 10 };
  expect((await curveOf(data, spec)).estimate).toEqual(close([0.75, 0], 12));
});
