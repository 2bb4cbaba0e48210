import { fit, predict, simulate, summary } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { clustersOf, estimatesOf, expit, gradientOf, sum, weibull } from "./support.js";

// log(lambda), log(gamma), x, the law's intercept and z, (Cut 3), (Size 2), (Size 3).
const TRUTH = [-2, 0.3, 0.8, 0.8, 1, 2, 1.5, 3.5];

function classesAt([, , , level, dependence, cut, second, third], z) {
  const above = [expit(level + dependence * z), expit(level + dependence * z - cut)];
  return [
    [0, 1 - above[0]],
    [second, above[0] - above[1]],
    [third, above[1]],
  ];
}

function sample(truth, clusters) {
  const random = seededRandom(6);
  return Array.from({ length: clusters }, (_, g) => {
    const z = random.normal();
    let left = random.uniform();
    const [f] = classesAt(truth, z).find(([, share]) => {
      left -= share;
      return left < 0;
    });
    return Array.from({ length: 6 }, () => {
      const x = random.normal();
      const rate = Math.exp(truth[0] + truth[2] * x + f);
      const event = (-Math.log(random.uniform()) / rate) ** Math.exp(-truth[1]);
      return { g, x, z, entry: 0, time: Math.min(event, 5), status: +(event < 5) };
    });
  }).flat();
}

const spec = {
  model: "survival",
  baseline: "weibull",
  formula: "Surv(time, status) ~ x + (1 | g)",
  random: { classes: 3, formula: "~ z" },
};
const rows = sample(TRUTH, 150);
const model = JSON.parse(JSON.stringify(await fit(rows, spec)));

function expectNear({ coefficients }, truth) {
  coefficients.forEach(({ estimate, stdError }, j) => {
    expect(Math.abs(estimate - truth[j])).toBeLessThan(3 * stdError);
  });
}

test("three classes maximise a plainly written likelihood, and recover the truth", () => {
  const logLik = (at) =>
    sum(clustersOf(rows), (cluster) => {
      const given = ([f, share]) => share * weibull(at).exit(cluster, f);
      return Math.log(sum(classesAt(at, cluster[0].z), given));
    });
  expect(model.logLik).toBeCloseTo(logLik(estimatesOf(model)), 7);
  for (const slope of gradientOf(logLik, estimatesOf(model))) expect(slope).toBeCloseTo(0, 3);
  expectNear(model, TRUTH);
});

test("two classes are a binary frailty of estimated size", async () => {
  const two = await fit(rows, { ...spec, random: { classes: 2 } });
  const binary = await fit(rows, { ...spec, random: { distribution: "binary", size: "estimate" } });
  expect(two.logLik).toBeCloseTo(binary.logLik, 8);
  expect(two.frailty.classes[1].size).toBeCloseTo(binary.frailty.size, 5);
});

test("EM reaches the same maximum", async () => {
  expect((await fit(rows, { ...spec, method: "em" })).logLik).toBeCloseTo(model.logLik, 5);
});

test("curves, posteriors and the summary follow the classes", async () => {
  const row = { x: 0.3, z: -0.5 };
  const at = estimatesOf(model);
  const survival = (f) => weibull(at).survival(row, 1, f);
  const population = await predict(model, [row], { times: [1] });
  expect(population.estimate[0][0]).toBeCloseTo(
    sum(classesAt(at, row.z), ([f, share]) => share * survival(f)),
    9,
  );
  const { classes, estimate } = model.random[0].effects[7];
  expect(estimate[0]).toBeCloseTo(classes[1] * at[6] + classes[2] * at[7], 9);
  const known = await predict(model, [{ ...row, g: 7 }], { times: [1] });
  expect(known.estimate[0][0]).toBeCloseTo(survival(estimate[0]), 9);
  expect(await summary(model)).toMatch(/Class 3: 3\.\d+, with probability 0\.\d+/);
});

test("data drawn from the fit give it back", async () => {
  const drawn = await simulate(model, rows, { seed: 3 });
  expectNear(await fit(drawn.data, drawn.spec), estimatesOf(model));
});

test("a class that the data do not support brings a warning", async () => {
  const one = sample(TRUTH, 1);
  const alike = Array.from({ length: 20 }, (_, g) =>
    one.map((row) => ({ ...row, g, time: row.time * (g % 2 ? 1 : 20) })),
  ).flat();
  const { warnings } = await fit(alike, { ...spec, random: { classes: 3 } });
  expect(warnings.map(({ message }) => message).join()).toContain("Set random.classes to 2");
});
