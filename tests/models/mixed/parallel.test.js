import { fit, testParallel } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { expit } from "../frailty/support.js";

/** The slope of x changes by `drift` from each cut or period to the next. That of z does not. */
function sample({ drift = 0, sd = 1, clusters = 100 }) {
  const random = seededRandom(8);
  return Array.from({ length: clusters }, (_, g) => {
    const f = sd * random.normal();
    return Array.from({ length: 6 }, () => {
      const [x, z, error] = [random.uniform(), random.normal(), random.logistic()];
      const eta = (k) => (0.5 - drift * k) * x + 0.5 * z + f;
      const y = [-1, 0, 1].filter((cut, k) => eta(k) + error > cut).length;
      const period = 1 + [0, 1, 2].findIndex((k) => random.uniform() < expit(eta(k) - 1));
      const exact = (-Math.log(random.uniform()) / Math.exp(eta(0))) ** (1 / (1 + drift * x));
      return { g, x, z, y, time: period || 3, status: +(period > 0), exact, seen: 1 };
    });
  }).flat();
}

const RIGHT = "x + z + (1 | g)";
const ordinal = { model: "ordinal", formula: `y ~ ${RIGHT}` };
const periods = { model: "discrete-hazard", formula: `Surv(time, status) ~ ${RIGHT}` };
const weibull = { model: "survival", baseline: "weibull", formula: `Surv(exact, seen) ~ ${RIGHT}` };
const random = { distribution: "gamma" };

test.each([
  ["an ordinal model", ordinal],
  ["Laplace's approximation", { ...ordinal, quadrature: { points: 1 } }],
  ["an ordinal frailty", { ...ordinal, random }],
  ["a discrete hazard", periods],
])("the score test is near the likelihood ratio, for %s", async (_, spec) => {
  const rows = sample({ drift: 0.3 });
  const { terms, df, method } = await testParallel(rows, spec);
  const smaller = await fit(rows, spec);
  const larger = await fit(rows, { ...spec, nonParallel: "~ x" });
  expect([method, df, terms[0].df]).toEqual(["score", 4, larger.df - smaller.df]);
  const ratio = terms[0].statistic / (2 * (larger.logLik - smaller.logLik));
  expect(Math.abs(ratio - 1)).toBeLessThan(0.15);
});

test.each([{ ...periods, model: "survival", link: "cloglog" }, weibull])(
  "a normal frailty and a random intercept agree: $formula",
  async (spec) => {
    const rows = sample({ drift: 0.3, clusters: 50 });
    const frail = await testParallel(rows, { ...spec, random: { formula: "~ 1" } });
    const mixed = await testParallel(rows, { ...spec, quadrature: { points: 41 } });
    expect(frail.statistic).toBeCloseTo(mixed.statistic, 3);
  },
);

test.each([periods, weibull])("with no variance it is the plain test: $model", async (spec) => {
  const subjects = sample({ sd: 0, clusters: 20 });
  const rows = [0, 1, 2].flatMap((g) => subjects.map((row) => ({ ...row, g })));
  const plain = await testParallel(rows, { ...spec, formula: spec.formula.split(" + (")[0] });
  const mixed = await testParallel(rows, spec);
  expect(mixed.method).toBe(plain.method);
  expect(mixed.statistic).toBeCloseTo(plain.statistic, 4);
});

test.each([ordinal, periods, weibull])("it finds the term that drifts: $model", async (spec) => {
  const { terms } = await testParallel(sample({ drift: 1.5, clusters: 200 }), spec);
  expect(terms[0].pValue).toBeLessThan(0.001);
  expect(terms[1].pValue).toBeGreaterThan(0.01);
});

test("in a small sample, the p-values allow for how high the statistic runs", async () => {
  const { terms, warnings } = await testParallel(sample({ drift: 2, clusters: 14 }), ordinal);
  const excess = Number(/runs high: ([\d.]+) times/.exec(warnings.at(-1).message)[1]);
  // With two degrees of freedom, the tail of chi-squared is exponential.
  expect(terms[0].statistic / (-2 * Math.log(terms[0].pValue))).toBeCloseTo(excess, 2);
  expect(excess).toBeLessThan(1.6);
});

test("sandwich errors are refused", async () => {
  await expect(testParallel(sample({}), { ...ordinal, variance: "sandwich" })).rejects.toThrow(
    "rests on the likelihood",
  );
});
