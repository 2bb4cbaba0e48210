import { empiricalLogits, fit, fittedCounts, marginalEffects, predict } from "ogive";
import { describe, expect, test } from "vitest";
import { dot, information, jacobian, logistic, solve, sum } from "../../support/algebra.js";
import { close, codes, estimates, expectRefusal } from "../../support/results.js";
import { sample } from "../core/data.js";

const rows = sample(150).map((row, i) => ({ ...row, w: 1 + (i % 4) }));
const total = sum(rows.map(({ w }) => w));

describe("marginalEffects", () => {
  test("averages and delta-method errors match a direct calculation", async () => {
    const spec = { model: "ordinal", formula: "y ~ x * b + log(z)", weights: "w" };
    const probabilities = (beta, { x, b, z }) => {
      const eta = dot(beta.slice(3), [x, b === "v", Math.log(z), x * (b === "v")]);
      const below = [0, ...beta.slice(0, 3).map((cut) => logistic(cut - eta)), 1];
      return below.slice(1).map((p, k) => p - below[k]);
    };
    const logLik = (beta) =>
      sum(rows.map((row) => row.w * Math.log(probabilities(beta, row)[row.y])));
    const average = (change, divisor) => (beta) =>
      [0, 1, 2, 3].map((k) => {
        const at = (row, side) => probabilities(beta, { ...row, ...change(row, side) })[k];
        return sum(rows.map((row) => row.w * (at(row, 1) - at(row, -1)))) / total / divisor;
      });
    const expected = [
      average(({ x }, side) => ({ x: x + side * 1e-3 }), 2e-3),
      average((_, side) => ({ b: side > 0 ? "v" : "u" }), 1),
      average(({ z }, side) => ({ z: z + side * 1e-3 }), 2e-3),
    ];
    const beta = estimates(await fit(rows, spec));
    const observed = information(logLik, beta);
    const { effects, columns } = await marginalEffects([...rows, { x: 9, b: "new", w: 1 }], spec);
    expect(columns).toEqual(["0", "1", "2", "3"]);
    expect(effects).toMatchObject(
      expected.map((effect) => ({
        estimate: close(effect(beta)),
        stdError: close(jacobian(effect, beta).map((g) => Math.sqrt(dot(g, solve(observed, g))))),
      })),
    );
    expect(effects[1]).toMatchObject({ variable: "b", level: "v", reference: "u" });
  });

  test.each(["survival", "cox"])(
    "a contrast in %s is a difference of mean predictions",
    async (model) => {
      const spec = { model, formula: "Surv(time, status) ~ x + b" };
      const fitted = await fit(rows, spec);
      const mean = async (b) => {
        const { estimate } = await predict(
          fitted,
          rows.map((row) => ({ ...row, b })),
          { times: [8] },
        );
        return sum(estimate.flat()) / rows.length;
      };
      const { effects } = await marginalEffects(rows, spec, { times: [8], variables: ["b"] });
      expect(effects).toMatchObject([{ estimate: close([(await mean("v")) - (await mean("u"))]) }]);
    },
  );

  test("in a linear model it is the slope, and a step has none", async () => {
    const spec = { model: "gee", formula: "latent ~ x + status + I(z > 1.5)" };
    const result = await marginalEffects(rows, spec);
    const slopes = (await fit(rows, spec)).coefficients.slice(1, 3);
    expect(result.effects).toMatchObject(
      slopes.map(({ estimate, stdError }) => ({
        estimate: close([estimate]),
        stdError: close([stdError]),
      })),
    );
    expect(codes(result)).toEqual(["no-effect"]);
    await expectRefusal(marginalEffects(rows, spec, { variables: ["a"] }), "bad-option", /"a"/);
  });
});

describe("fittedCounts", () => {
  test("the deviance is the likelihood ratio against the saturated model", async () => {
    const spec = { model: "ordinal", formula: "y ~ a + b", weights: "w" };
    const { groups, tests } = await fittedCounts(rows, spec);
    const model = await fit(rows, spec);
    const saturated = await fit(rows, { ...spec, model: "multinomial", formula: "y ~ a * b" });
    expect(tests.deviance).toMatchObject({
      statistic: expect.closeTo(2 * (saturated.logLik - model.logLik), 5),
      df: saturated.df - model.df,
    });
    expect(tests.pearson.statistic).toBeCloseTo(
      sum(groups.flatMap((g) => g.residual.map((r) => r * r))),
      8,
    );
    const { at, count, fitted } = groups[3];
    expect(fitted).toEqual(close((await predict(model, [at])).estimate[0].map((p) => p * count)));
  });

  test("many patterns are grouped by fitted score, or by columns on request", async () => {
    const spec = { model: "multinomial", formula: "y ~ x + b" };
    const scored = await fittedCounts(rows, spec);
    expect([scored.groups.map(({ count }) => count), scored.tests]).toEqual([
      Array(10).fill(15),
      undefined,
    ]);
    // The likelihood equations make the totals agree within each level of a factor in the model.
    for (const { observed, fitted } of (await fittedCounts(rows, spec, { by: ["b"] })).groups) {
      expect(fitted).toEqual(close(observed, 3));
    }
    const times = { model: "survival", formula: "Surv(time, status) ~ x" };
    await expectRefusal(fittedCounts(rows, times), "bad-option", /categories/);
  });
});

describe("empiricalLogits", () => {
  test.each([
    [
      "cumulative",
      [
        [2, 8],
        [5, 5],
      ],
    ],
    [
      "continuation",
      [
        [2, 8],
        [3, 5],
      ],
    ],
    [
      "continuation-backward",
      [
        [2, 3],
        [5, 5],
      ],
    ],
    [
      "adjacent",
      [
        [2, 3],
        [3, 5],
      ],
    ],
  ])("%s adds a half to each side", async (type, sides) => {
    const { groups, cuts } = await empiricalLogits(
      { y: [1, 2, 3], n: [2, 3, 5] },
      { formula: "y ~ 1", weights: "n", type },
    );
    expect([cuts, groups[0]]).toMatchObject([
      ["1|2", "2|3"],
      {
        estimate: close(sides.map(([a, b]) => Math.log((a + 0.5) / (b + 0.5)))),
        stdError: close(sides.map(([a, b]) => Math.sqrt(1 / (a + 0.5) + 1 / (b + 0.5)))),
      },
    ]);
  });

  test("a number is cut at its quantiles", async () => {
    const { groups } = await empiricalLogits(rows, { formula: "y ~ x", bins: 3 });
    const lowest = rows
      .map(({ x }) => x)
      .sort((a, b) => a - b)
      .slice(0, 50);
    expect(groups[0]).toMatchObject({ count: 50, at: { x: expect.closeTo(sum(lowest) / 50, 10) } });
  });
});
