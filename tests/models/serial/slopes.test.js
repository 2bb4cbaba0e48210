import { compare, fit, predict, simulate, summary } from "ogive";
import { describe, expect, test } from "vitest";
import { sum } from "../../support/algebra.js";
import { estimates, expectRefusal } from "../../support/results.js";
import { CDF } from "../ordinal/oracle.js";
import { firstOrderLogLik } from "./oracle.js";
import { estimatesOf, simulatePanel, specFor } from "./support.js";

const TRUTH = { link: "probit", ar: [0.5], sd: 1, slopeSd: 0.7, series: 60, length: 7 };
const formula = "y ~ x + (1 + x | id)";
const rows = simulatePanel(TRUTH);
const model = JSON.parse(JSON.stringify(await fit(rows, specFor(TRUTH, { formula }))));

/** The variance of the random part at x. */
function spreadAt({ sd: [first, second], correlation }, x) {
  return first ** 2 + 2 * correlation[1][0] * first * second * x + (second * x) ** 2;
}

test("the truth is recovered", () => {
  expect([model.converged, model.warnings]).toEqual([true, []]);
  const { sd, sdStdError } = model.random[0];
  const found = [...estimates(model), ...sd];
  const errors = [...model.coefficients.map(({ stdError }) => stdError), ...sdStdError];
  const gaps = [-1, 1, 0.8, 0.5, 1, 0.7].map((truth, j) => Math.abs(found[j] - truth) / errors[j]);
  expect(Math.max(...gaps)).toBeLessThan(3);
  expect(summary(model)).toMatch(/Latent AR\(1\)/);
});

describe("on a small panel", () => {
  const small = simulatePanel({ ...TRUTH, series: 14, length: 5, slopeSd: 1.2, seed: 4 });

  test("the log-likelihood of a slope alone equals nested sums", async () => {
    const alone = await fit(small, specFor(TRUTH, { formula: "y ~ x + (0 + x | id)" }));
    expect(alone.random[0].sd[0]).toBeGreaterThan(0.3);
    const plain = firstOrderLogLik(small, { ...estimatesOf(alone), reach: ({ x }) => x });
    expect(alone.logLik).toBeCloseTo(plain, 3);
  });

  test("two slopes that are each for half the series are two fits' intercepts", async () => {
    const halves = small.map((row) => ({ ...row, a: row.id % 2, b: 1 - (row.id % 2) }));
    const split = await fit(halves, specFor(TRUTH, { formula: "y ~ x + (0 + a + b || id)" }));
    const [first, second] = split.random[0].sd;
    const parts = [first, second].map((sd, k) =>
      firstOrderLogLik(
        halves.filter(({ b }) => b === k),
        { ...estimatesOf(split), sd },
      ),
    );
    expect(split.logLik).toBeCloseTo(sum(parts), 2);
  });
});

test("compare finds the models with no slope, and with no autoregression, within it", async () => {
  const smaller = [specFor(TRUTH), { model: "ordinal", link: "probit", formula }];
  const tests = [];
  for (const spec of smaller)
    tests.push((await compare([await fit(rows, spec), model])).models[1].test);
  expect(tests).toMatchObject([{ df: 2, boundary: true }, { df: 1 }]);
  for (const { pValue } of tests) expect(pValue).toBeLessThan(0.01);
});

test("predictions and draws have the variance of the effects and of the errors", async () => {
  const { cuts, slope, ar } = estimatesOf(model);
  const x = 2;
  const spread = Math.sqrt(spreadAt(model.random[0], x) + 1 / (1 - ar[0] ** 2));
  const expected = CDF.probit((cuts[0] - slope * x) / spread);
  const options = { type: "cumulative", effects: "population" };
  expect((await predict(model, [{ x }], options)).estimate[0][0]).toBeCloseTo(expected, 5);

  // Of each series, only the first row counts.
  const fresh = Array.from({ length: 10000 }, (_, i) => ({
    id: i >> 1,
    t: i % 2,
    w: 1 - (i % 2),
    x,
  }));
  const drawn = await fit((await simulate(model, fresh, { seed: 2 })).data, {
    weights: "w",
    model: "ordinal",
    link: "probit",
    formula: "y ~ 1",
  });
  const [{ estimate, stdError }] = drawn.coefficients;
  expect(Math.abs(estimate - (cuts[0] - slope * x) / spread)).toBeLessThan(3 * stdError);
});

test.each([
  ["y ~ x + (1 | id) + (1 | t)", "bad-option", /one grouping/],
  ["y ~ x + (x * t | id)", "too-large", /may have 3 random effects/],
])("%s is refused", (refused, code, message) =>
  expectRefusal(fit(rows, specFor(TRUTH, { formula: refused })), code, message),
);
