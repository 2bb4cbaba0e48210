import { fit, power, trialPower } from "ogive";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { codes, expectRefusal } from "../../support/results.js";

const Z = { alpha: 1.959964, power: 0.841621 };
const normalBelow = (z) => 1 / (1 + Math.exp(-1.5976 * z - 0.070566 * z ** 3));
const powerAt = (information, effect) =>
  normalBelow(Math.abs(effect) * Math.sqrt(information) - Z.alpha);

/** Within three Monte Carlo errors. */
function expectPower({ curve: [point], replicates }, expected) {
  const error = Math.sqrt((expected * (1 - expected)) / replicates);
  expect(Math.abs(point.power.estimate - expected)).toBeLessThan(3 * error);
}

/** Whitehead's information about the log odds ratio, for each patient in two equal arms. */
const whitehead = (shares) => (1 - shares.reduce((sum, share) => sum + share ** 3, 0)) / 12;

const random = seededRandom(3);
const pilot = Array.from({ length: 240 }, (_, i) => {
  const arm = i % 2;
  const time = -Math.log(random.uniform()) * Math.exp(0.2 * arm);
  const end = 0.5 + 2 * random.uniform();
  const latent = 0.3 * arm + random.logistic();
  return {
    arm: arm ? "new" : "old",
    x: random.normal(),
    id: i % 60,
    visit: Math.floor(i / 60),
    time: Math.min(time, end),
    dead: Number(time < end),
    cause: time < end ? 1 + Number(random.uniform() < 0.3) : 0,
    y: [-1, 0, 1.5].filter((cut) => latent > cut).length,
  };
});
const ordinal = { model: "ordinal", formula: "y ~ arm" };
const cox = { model: "cox", formula: "Surv(time, dead) ~ arm" };

describe("a trial from stated values", () => {
  test("needs the size that Whitehead's formula gives", async () => {
    const control = [0.2, 0.5, 0.2, 0.1];
    const below = [0, 0.2, 0.7, 0.9, 1].map((share) => share / (share + 1.8 * (1 - share)));
    const mean = control.map((share, k) => (share + below[k + 1] - below[k]) / 2);
    const size = ((Z.alpha + Z.power) / Math.log(1.8)) ** 2 / whitehead(mean);
    const { needed, curve, warnings } = await trialPower({ probabilities: control, ratio: 1.8 });
    expect(Math.abs(needed.estimate - size)).toBeLessThan(3 * needed.stdError);
    expect(needed.stdError).toBeLessThan(0.04 * size);
    expect([curve.length, warnings]).toEqual([6, []]);
  });

  test("has Schoenfeld's power, with the events that accrual and dropout imply", async () => {
    const trial = { median: 12, ratio: 0.7, accrual: 18, followUp: 6, dropout: 0.1, allocation: 2 };
    const lost = -Math.log(0.9) / 6;
    const chance = (hazard) => {
      const rate = hazard + lost;
      return (hazard / rate) * (1 - (Math.exp(-6 * rate) - Math.exp(-24 * rate)) / (18 * rate));
    };
    const events = 150 * chance(Math.LN2 / 12) + 300 * chance((0.7 * Math.LN2) / 12);
    const found = await trialPower(trial, { sizes: [450], replicates: 600 });
    expect(Math.abs(found.curve[0].events - events)).toBeLessThan(1.3);
    expectPower(found, powerAt((events * 2) / 9, Math.log(0.7)));
  });

  test("loses to clusters what the design effect says", async () => {
    const analysis = { model: "gee" };
    const trial = { sd: Math.sqrt(0.8), difference: 0.3, clusterSize: 4, icc: 0.2, analysis };
    const found = await trialPower(trial, { sizes: [100], replicates: 300 });
    expect([found.unit, found.curve[0].rows]).toEqual(["clusters", 400]);
    expectPower(found, powerAt(100 / 1.6, 0.3));
  });

  test("counts the studies that fail, as finding nothing", async () => {
    const found = await trialPower(
      { probabilities: [0.9, 0.1], ratio: 40 },
      { sizes: [8], replicates: 100 },
    );
    const [{ failed, power: share }] = found.curve;
    expect(failed).toBeGreaterThan(50);
    expect(share.estimate).toBeLessThanOrEqual(1 - failed / 100);
    expect(codes(found)).toEqual(["failed-replicates"]);
  });

  test.each([
    [{}, /"probabilities"/],
    [{ probabilities: [0.5, 0.3], ratio: 2 }, /add up to 1/],
    [{ median: 3, ratio: 2 }, /"followUp"/],
    [{ sd: 1, difference: 1, ratio: 2 }, /"ratio"/],
    [{ sd: 1, difference: 1, clusterSize: 5 }, /"icc"/],
    [{ sd: 1, difference: 1, analysis: { formula: "y ~ x" } }, /own columns/],
  ])("refuses %j", (trial, message) => expectRefusal(trialPower(trial), "bad-option", message));
});

describe("from a fit", () => {
  test("has Whitehead's power at a stated odds ratio", async () => {
    const shares = [0, 1, 2, 3].map((k) => pilot.filter(({ y }) => y === k).length / 240);
    const found = await power(pilot, ordinal, { ratio: 1.6, sizes: [400] });
    expect(found.tested).toMatchObject([
      { term: "arm=old", ratio: { value: expect.closeTo(1.6) } },
    ]);
    expectPower(found, powerAt(400 * whitehead(shares), Math.log(1.6)));
  });

  test("has Schoenfeld's power, censored as the data are or as asked", async () => {
    const options = { ratio: 0.7, sizes: [300] };
    const found = await power(pilot, cox, options);
    const { events } = await fit(pilot, cox);
    expect(found.curve[0].events / 300).toBeCloseTo(events / 240, 1);
    expectPower(found, powerAt(found.curve[0].events / 4, Math.log(0.7)));
    const short = await power(pilot, cox, { ...options, followUp: 0.5, censoring: "none" });
    const early = pilot.filter(({ time, dead }) => dead && time <= 0.5).length;
    expect(short.curve[0].events / 300).toBeCloseTo(early / 240, 1);
    expectPower(short, powerAt(short.curve[0].events / 4, Math.log(0.7)));
  });

  test.each([
    ["ordinal", ordinal, { effect: 0 }],
    ["Cox", cox, { ratio: 1 }],
    [
      "multinomial",
      { ...ordinal, model: "multinomial" },
      {
        coefficients: { "location/1/arm=old": 0, "location/2/arm=old": 0, "location/3/arm=old": 0 },
      },
    ],
  ])("with no effect, %s rejects at the test's level", async (_, spec, effect) => {
    const found = await power(pilot, spec, { ...effect, sizes: [200], alpha: 0.1 });
    expectPower(found, 0.1);
    expect(found.needed).toBeNull();
  });

  const rival = { formula: "Surv(time, cause == 1) ~ arm", competing: "cause == 2" };
  const repeated = { formula: "y ~ arm", cluster: "id" };
  test.each([
    [{ model: "ordinal", formula: "y ~ arm + (1 | id)" }, 120],
    [{ ...repeated, model: "gee", correlation: "ar1", time: "visit" }, 120],
    [{ ...repeated, model: "ordinal", link: "probit", serial: { order: 1 }, time: "visit" }, 90],
    [{ ...ordinal, formula: "y ~ arm * x", scale: "~ x" }, 480],
    [{ ...cox, model: "survival", baseline: "weibull" }, 480],
    [{ ...cox, model: "censored", distribution: "lognormal" }, 480],
    [{ ...cox, model: "discrete-hazard", breaks: 0.5 }, 480],
    [{ ...cox, ...rival }, 480],
    [{ ...cox, ...rival, hazard: "subdistribution" }, 480],
  ])("is near what the fit's own error implies: %j", async (spec, size) => {
    const model = await fit(pilot, spec);
    const { stdError } = model.coefficients.find(({ term }) => term === "arm=old");
    const isClustered = size < 240;
    const effect = 2 * stdError * Math.sqrt((isClustered ? 60 : 240) / size);
    const found = await power(pilot, spec, { effect, sizes: [size], replicates: 40 });
    expect(found).toMatchObject({ unit: isClustered ? "id" : "rows", curve: [{ failed: 0 }] });
    expect(found.curve[0].rows).toBe(isClustered ? 4 * size : size);
    expectPower(found, powerAt(1, 2));
  });

  test("a size has the same digits on the pool, and beside other sizes", async () => {
    const options = { ratio: 2, sizes: [100], replicates: 50 };
    const stages = new Set();
    const onProgress = ({ stage }) => stages.add(stage);
    const { signal } = new AbortController();
    const both = await power(pilot, cox, { ...options, sizes: [100, 30] }, { signal, onProgress });
    expect(both.curve[1]).toEqual((await power(pilot, cox, options)).curve[0]);
    expect(stages.size).toBeGreaterThan(0);
  });

  test.each([
    [{ cluster: "id" }, {}, /random term or a working correlation/],
    [{ survey: { cluster: "id" } }, {}, /design effect/],
    [{ missing: "impute" }, {}, /complete rows/],
    [{}, { term: "age" }, /no term "age". It has "arm=old"/],
    [{ model: "multinomial" }, { effect: 1 }, /"coefficients"/],
    [{ link: "probit" }, { ratio: 2 }, /no ratio/],
    [{}, { followUp: 2 }, /Surv/],
    [cox, { followUp: 9, censoring: "none" }, /says nothing of times after/],
    [{}, { coefficients: { "threshold/0|1": 9 } }, /in order/],
    [{}, { sizes: [10.5] }, /whole numbers/],
  ])("refuses %j with %j", (more, options, message) =>
    expectRefusal(power(pilot, { ...ordinal, ...more }, options), "bad-option", message),
  );
});
