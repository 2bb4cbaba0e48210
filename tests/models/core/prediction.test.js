import { fit, kaplanMeier, predict } from "ogive";
import { describe, expect, test } from "vitest";
import { example, sample, warningOf } from "./data.js";

const close = (values, digits = 5) => values.map((value) => expect.closeTo(value, digits));
const veteran = await example("veteran");

describe("ordinal predictions", async () => {
  const spec = { model: "ordinal", formula: "rating ~ temp + contact", link: "probit" };
  const model = await fit(await example("wine"), spec);

  test("match R's ordinal::clm, intervals too", async () => {
    expect(await predict(model, [{ temp: "warm", contact: "no" }])).toMatchObject({
      estimate: [close([0.011524023, 0.211102402, 0.484601997, 0.218116217, 0.074655362])],
      stdError: [close([0.01058553, 0.070523916, 0.072441193, 0.06719669, 0.041204988])],
      low: [close([0.00188288, 0.104492147, 0.347492592, 0.114159318, 0.024450871])],
      high: [close([0.06720782, 0.380292401, 0.624069196, 0.376503911, 0.206159381])],
    });
  });

  test("the linear predictor is in the user's units", async () => {
    const { estimate, stdError } = await predict(model, [{ temp: "warm", contact: "no" }], {
      type: "linear",
    });
    const warm = model.coefficients[4];
    expect([estimate[0][0], stdError[0][0]]).toEqual(close([warm.estimate, warm.stdError], 12));
  });

  test("a missing predictor gives NaN and an unseen level an error", async () => {
    const result = await predict(model, { temp: ["warm", null], contact: ["no", "no"] });
    expect([result.estimate[1][0], warningOf(result, "rows-dropped")]).toEqual([
      NaN,
      expect.stringMatching(/row 2/),
    ]);
    await expect(predict(model, [{ temp: "hot", contact: "no" }])).rejects.toThrow(
      /"temp".*"hot".*row 1/,
    );
    await expect(predict(model, [{ temp: "warm" }])).rejects.toMatchObject({
      code: "unknown-column",
    });
  });

  test("a damaged or newer fit is refused", async () => {
    const row = [{ temp: "warm", contact: "no" }];
    const state = { ...model.state, parameters: [1, 2] };
    await expect(predict({ ...model, state }, row)).rejects.toThrow(/not a whole Ogive fit/);
    await expect(predict({ ...model, formatVersion: 99 }, row)).rejects.toThrow(/Update Ogive/);
  });

  test("tiny probabilities keep their digits in both tails", async () => {
    const logit = await fit(sample(200), { model: "ordinal", formula: "y ~ x" });
    const [first, , last, slope] = logit.coefficients.map((c) => c.estimate);
    const { estimate } = await predict(logit, { x: [300, -300] });
    expect(Math.log(estimate[0][0])).toBeCloseTo(first - 300 * slope, 9);
    expect(Math.log(estimate[1][3])).toBeCloseTo(-last - 300 * slope, 9);
  });
});

describe("survival predictions", () => {
  test.each(["logit", "cloglog", "probit"])(
    "without predictors are Kaplan-Meier and Greenwood (%s)",
    async (link) => {
      const formula = "Surv(time, status) ~ 1";
      const [curve] = (await kaplanMeier(veteran, formula)).curves;
      const model = await fit(veteran, { model: "survival", formula, link });
      const { estimate, stdError } = await predict(model, [{}], { times: [0, ...curve.time] });
      expect(estimate[0]).toEqual(close([1, ...curve.estimate], 9));
      expect(stdError[0]).toEqual(close([0, ...curve.stdError.map((error) => error ?? 0)], 9));
    },
  );

  test("follow the reported baseline, and warn past the end of follow-up", async () => {
    const spec = { model: "survival", formula: "Surv(time, status) ~ age", link: "cloglog" };
    const model = await fit(await example("lung"), spec);
    const { at, estimate } = model.baseline;
    const result = await predict(model, [{ age: 70 }], { times: [at[20] + 0.5, 5000] });
    const survival = (k) =>
      Math.exp(-Math.exp(estimate.at(k) + 70 * model.coefficients[0].estimate));
    expect(result.estimate[0]).toEqual(close([survival(20), survival(-1)], 10));
    expect(result.low[0][0]).toBeLessThan(result.estimate[0][0]);
    expect([model.events, warningOf(result, "extrapolation")]).toEqual([
      165,
      expect.stringMatching(/1022/),
    ]);
  });
});

test.each([
  ["log", [0.236700873, 0.467484823], [44, 95]],
  ["log-log", [0.223258175, 0.445765022], [43, 90]],
  ["plain", [0.219452308, 0.44584181], [44, 90]],
])("Kaplan-Meier with %s intervals matches R's survfit", async (interval, ends, [low, high]) => {
  const curve = (await kaplanMeier(veteran, { formula: "Surv(time, status) ~ trt", interval }))
    .curves[1];
  const k = curve.time.findLastIndex((time) => time <= 100);
  expect([curve.label, curve.atRisk[k + 1], curve.median]).toEqual([
    "trt=2",
    21,
    { estimate: 52.5, low, high },
  ]);
  expect([curve.estimate[k], curve.stdError[k], curve.low[k], curve.high[k]]).toEqual(
    close([0.332647059, 0.057753485, ...ends], 8),
  );
});
