// Frailties in ordinal and discrete-hazard models.
import { allowed, fit, predict } from "ogive";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { expectRecovery } from "./recovery.js";
import { coefficient, drawFrailty, expit, lawAt, specFor, sum, TRUTH } from "./support.js";

const CUTS = [-1, 0.5, 2];
const PERIODS = [-2, -1.5, -1.5, -1];

function sample(distribution, clusters, members = 6) {
  const random = seededRandom(4);
  return Array.from({ length: clusters }, (_, g) => {
    const z = 2 * random.uniform() - 1;
    const f = drawFrailty(distribution, TRUTH.level + TRUTH.dependence * z, random);
    return Array.from({ length: members }, () => {
      const x = random.normal();
      const eta = TRUTH.slope * x + f;
      const latent = eta + random.logistic();
      const period = 1 + PERIODS.findIndex((alpha) => random.uniform() < expit(alpha + eta));
      const y = CUTS.filter((cut) => latent > cut).length;
      return { g, x, z, y, time: period || PERIODS.length, status: +(period > 0) };
    });
  }).flat();
}

const ordinal = { model: "ordinal", formula: "y ~ x + (1 | g)" };
const hazard = { model: "discrete-hazard", formula: "Surv(time, status) ~ x + (1 | g)" };
const lawOf = (distribution) => specFor({ distribution }).random;
const LAWS = ["normal", "gamma", "binary"];

describe.each([ordinal, hazard])("$model", (spec) => {
  test("one normal law for all is a random intercept", async () => {
    const rows = sample("normal", 40);
    const plain = await fit(rows, { ...spec, quadrature: { points: 41 } });
    const frail = await fit(rows, { ...spec, random: { formula: "~ 1" } });
    expect(frail.logLik).toBeCloseTo(plain.logLik, 6);
    expect(frail.random[0].sd[0]).toBeCloseTo(plain.random[0].sd[0], 4);
    for (const effects of ["population", "typical"]) {
      const [a, b] = await Promise.all(
        [plain, frail].map((model) => predict(model, [{ x: 1 }], { effects })),
      );
      for (const part of ["estimate", "stdError"])
        expect(b[part][0]).toEqual(a[part][0].map((value) => expect.closeTo(value, 4)));
    }
  });

  test.each(LAWS)("a %s law is recovered, and so are data drawn from its fit", async (law) => {
    const rows = sample(law, 250);
    const model = await fit(rows, { ...spec, random: lawOf(law) });
    await expectRecovery(model, rows, 2);
  });

  test.each(LAWS)("the population of a %s law is the mean of its subjects", async (law) => {
    const model = await fit(sample(law, 80), { ...spec, random: lawOf(law) });
    const row = { x: 0.5, z: 0.7 };
    const [level, slope] = ["(Intercept)", "z"].map((term) => coefficient(model, "random", term));
    const points = lawAt(law, level.estimate + slope.estimate * row.z, model.frailty.size);
    const each = [];
    for (const [frailty, weight] of points)
      each.push({ weight, values: (await predict(model, [row], { frailty })).estimate[0] });
    const [mean] = (await predict(model, [row], { effects: "population" })).estimate;
    mean.forEach((value, k) => {
      expect(value).toBeCloseTo(
        sum(each, ({ weight, values }) => weight * values[k]),
        6,
      );
    });
    if (spec !== hazard) return;
    const { estimate } = await predict(model, [row], { effects: "population", type: "hazard" });
    expect(estimate[0][2]).toBeCloseTo(1 - mean[2] / mean[1], 8);
  });
});

test.each(LAWS)("a %s frailty on a cloglog hazard is that of the step baseline", async (law) => {
  // Nobody has an event as early as the first cluster leaves.
  const rows = sample(law, 60).map((row) => (row.g ? row : { ...row, time: 0.5, status: 0 }));
  const spec = { ...hazard, link: "cloglog", random: lawOf(law) };
  const periods = await fit(rows, spec);
  const steps = await fit(rows, { ...spec, model: "survival" });
  expect(periods.logLik).toBeCloseTo(steps.logLik, 6);
  const [a, b] = await Promise.all(
    [periods, steps].map((model) => predict(model, [{ x: 1, z: 0 }], { times: [1, 3] })),
  );
  for (const part of ["estimate", "low"])
    expect(a[part][0]).toEqual(b[part][0].map((value) => expect.closeTo(value, 4)));
});

test.each([
  ["binary", "em"],
  ["gamma", "mcem"],
])("an ordinal %s frailty reaches its maximum by %s", async (law, method) => {
  const rows = sample(law, 40);
  const spec = { ...ordinal, random: lawOf(law) };
  const model = await fit(rows, { ...spec, method });
  expect(model.logLik).toBeCloseTo((await fit(rows, spec)).logLik, 2);
});

test("what has no frailty says why", async () => {
  const random = { distribution: "gamma" };
  for (const [spec, words] of [
    [{ ...ordinal, formula: "y ~ x" }, "Add a term such as (1 | id)"],
    [{ ...ordinal, scale: "~ x" }, '"scale"'],
    [{ ...ordinal, model: "multinomial" }, "one for each category"],
    [{ ...hazard, model: "censored" }, "has no units"],
  ]) {
    expect((await allowed(spec)).features.frailty.reason).toContain(words);
    await expect(fit(sample("gamma", 5), { ...spec, random })).rejects.toThrow(words);
  }
  await expect(fit(sample("gamma", 30, 1), { ...ordinal, random })).rejects.toThrow(
    "has one observation",
  );
});
