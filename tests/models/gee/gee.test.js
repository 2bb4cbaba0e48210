import { compare, fit, predict, profile, summary } from "ogive";
import { describe, expect, test } from "vitest";
import { jacobian, logistic, root, sum } from "../../support/algebra.js";
import { seededRandom } from "../../support/random.js";
import {
  close,
  codes,
  errors,
  estimates,
  expectRefusal,
  expectSameFit,
} from "../../support/results.js";
import { panel, parameterOf, solveDensely, specOf } from "./panel.js";

const clusters = panel(80);
const rows = clusters.flat();
const STRUCTURES = ["independence", "exchangeable", "ar1", "unstructured"];
const FAMILIES = {
  gaussian: { mean: (eta) => eta, variance: () => 1 },
  binomial: { mean: logistic, variance: (mean) => mean * (1 - mean) },
  poisson: { mean: Math.exp, variance: (mean) => mean },
};
const pairsOf = (cluster) => cluster.flatMap((a, i) => cluster.slice(0, i).map((b) => [a, b]));

describe.each(Object.keys(FAMILIES))("%s outcomes", (family) => {
  const { mean, variance } = FAMILIES[family];

  test.each(STRUCTURES)("%s solves the dense equations, in any row order", async (structure) => {
    const model = await fit(seededRandom(2).shuffle(rows), specOf(family, structure));
    const meanOf = ([a, b], row) => mean(a + b * row.x);
    const spread = (row) => Math.sqrt(variance(meanOf(estimates(model), row)));
    const correlation = (a, b) =>
      (parameterOf(model, a, b) ?? 0) ** (structure === "ar1" ? Math.abs(a.t - b.t) : 1);
    const dense = solveDensely(
      clusters.map((cluster) => ({
        d: jacobian((beta) => cluster.map((row) => meanOf(beta, row)), estimates(model)),
        v: cluster.map((a) =>
          cluster.map((b) => spread(a) * spread(b) * (a === b ? 1 : correlation(a, b))),
        ),
        r: cluster.map((row) => row[family] - meanOf(estimates(model), row)),
      })),
    );
    expect([dense.step, dense.errors]).toEqual([close([0, 0], 6), close(errors(model), 6)]);

    const pearson = (row) => (row[family] - meanOf(estimates(model), row)) / spread(row);
    const dispersion = sum(rows.map((row) => pearson(row) ** 2)) / rows.length;
    expect(model.working.dispersion).toEqual(close([dispersion]));
    if (structure === "independence") return;
    // The least-squares equation for the correlation, summed over its parameters.
    const slope = (a, b) => (structure === "ar1" ? (a.t - b.t) * correlation(a, b) : 1);
    const excess = ([a, b]) =>
      slope(a, b) * ((pearson(a) * pearson(b)) / dispersion - correlation(a, b));
    expect(sum(clusters.flatMap(pairsOf).map(excess))).toBeCloseTo(0, 5);
  });
});

describe("ordinal outcomes", () => {
  test.each(STRUCTURES)("%s solves the dense equations of Plackett's law", async (structure) => {
    const model = await fit(seededRandom(3).shuffle(rows), specOf("ordinal", structure));
    const cells = (cluster) => cluster.flatMap((row) => [0, 1].map((cut) => ({ row, cut })));
    const meanOf = (beta, { row, cut }) => logistic(beta[cut] - beta[2] * row.x);
    const residual = (cell) => (cell.row.ordinal <= cell.cut) - meanOf(estimates(model), cell);
    const share = (a, b) => (structure === "ar1" ? 1 / Math.abs(a.t - b.t) : 1);
    const covariance = (a, b) => {
      const [u, v] = [a, b].map((cell) => meanOf(estimates(model), cell));
      if (a.row === b.row) return Math.min(u, v) - u * v;
      const ratio = (parameterOf(model, a.row, b.row) ?? 1) ** share(a.row, b.row);
      const gap = (p) => p * (1 - u - v + p) - ratio * (u - p) * (v - p);
      return root(gap, Math.max(0, u + v - 1), Math.min(u, v)) - u * v;
    };
    const dense = solveDensely(
      clusters.map(cells).map((block) => ({
        d: jacobian((beta) => block.map((cell) => meanOf(beta, cell)), estimates(model)),
        v: block.map((a) => block.map((b) => covariance(a, b))),
        r: block.map(residual),
      })),
    );
    expect([dense.step, dense.errors]).toEqual([close([0, 0, 0], 6), close(errors(model), 6)]);
    if (structure === "independence") return;
    const between = clusters
      .map(cells)
      .flatMap(pairsOf)
      .filter(([a, b]) => a.row !== b.row);
    const excess = ([a, b]) => share(a.row, b.row) * (residual(a) * residual(b) - covariance(a, b));
    expect(sum(between.map(excess))).toBeCloseTo(0, 5);
  });

  test("under independence, estimates and predictions are those of the likelihood", async () => {
    const marginal = await fit(rows, specOf("ordinal", "independence", { link: "cloglog" }));
    const ordinal = await fit(rows, { model: "ordinal", formula: "ordinal ~ x", link: "cloglog" });
    expect(estimates(marginal)).toEqual(close(estimates(ordinal)));
    for (const type of ["probability", "cumulative", "linear"]) {
      const [a, b] = await Promise.all(
        [marginal, ordinal].map((m) => predict(m, [{ x: 1 }], { type })),
      );
      expect(a.estimate[0]).toEqual(close(b.estimate[0]));
    }
  });
});

describe.each(["poisson", "ordinal"])("weights with family %s", (family) => {
  test.each(["independence", "exchangeable"])("repeat rows under %s", async (structure) => {
    const weighted = rows.map((row, i) => ({ ...row, w: i % 3 }));
    const repeated = weighted.flatMap((row) => Array(row.w).fill(row));
    const a = await fit(weighted, specOf(family, structure, { weights: "w" }));
    const b = await fit(repeated, specOf(family, structure));
    expectSameFit(a, b);
    expect(a.qic).toBeCloseTo(b.qic, 4);
  });
});

describe("cbind", () => {
  const complete = panel(60, { kept: 1 });
  const wide = complete.map(([a, b, c]) => ({
    x: a.x,
    a: a.binomial,
    b: b.binomial,
    c: c.binomial,
  }));
  const spec = { model: "gee", formula: "cbind(a, b, c) ~ x", family: "binomial" };

  test("under independence each outcome has its own regression", async () => {
    const joint = await fit(wide, spec);
    const alone = await fit(wide, { ...spec, formula: "b ~ x" });
    expectSameFit({ coefficients: joint.coefficients.filter((c) => c.category === "b") }, alone);
    const { columns, estimate } = await predict(JSON.parse(JSON.stringify(joint)), [{ x: 0.5 }]);
    const mean = logistic(estimates(alone)[0] + estimates(alone)[1] / 2);
    expect([columns, estimate[0][1]]).toEqual([["a", "b", "c"], expect.closeTo(mean, 5)]);
    const both = await predict(alone, [{ x: 0.5 }], { type: "probability" });
    expect(both.estimate[0]).toEqual(close([1 - mean, mean]));
  });

  test.each(["gee", "gee2"])("weights count whole rows with %s", async (method) => {
    const weighted = wide.map((row, i) => ({ ...row, w: 1 + (i % 2) }));
    const joint = { ...spec, correlation: "unstructured", method };
    expectSameFit(
      await fit(weighted, { ...joint, weights: "w" }),
      await fit(
        weighted.flatMap((row) => Array(row.w).fill(row)),
        joint,
      ),
    );
  });
});

test("a Gaussian fit does not depend on the outcome's units, and its QIC is near AIC", async () => {
  const spec = specOf("gaussian", "ar1");
  const plain = await fit(rows, spec);
  const scaled = await fit(rows, { ...spec, formula: "I(1e9 * gaussian) ~ x" });
  expect(estimates(scaled).map((value) => value / 1e9)).toEqual(close(estimates(plain)));
  expect(scaled.qic - 2 * rows.length * Math.log(1e9)).toBeCloseTo(plain.qic, 4);
  const single = await fit(rows, { model: "gee", formula: "gaussian ~ x" });
  const normal = await fit(rows, { model: "censored", formula: "gaussian ~ x" });
  expect(Math.abs(single.qic - (normal.aic - 2))).toBeLessThan(0.5);
});

test("there is no likelihood to report or profile", async () => {
  const spec = specOf("poisson", "exchangeable");
  const model = await fit(rows, spec);
  expect(model).toMatchObject({ logLik: null, aic: null, bic: null, method: "gee", clusters: 80 });
  expect(summary(model)).toMatch(/QIC[\s\S]*Working correlation/);
  expect((await compare(model, model)).models[1].note).toMatch(/QIC/);
  await expectRefusal(profile(rows, spec), "bad-option", /rests on the likelihood/);
});

test("separation and an impossible association are warned of", async () => {
  const split = await fit(rows, specOf("binomial", "ar1", { formula: "I(x > 0) ~ x" }));
  expect([split.converged, codes(split)]).toEqual([false, expect.arrayContaining(["separation"])]);
  const twins = clusters.flatMap(([row]) => [row, row]);
  expect(codes(await fit(twins, specOf("gaussian", "exchangeable")))).toEqual(["boundary"]);
});

test.each([
  [{ correlation: "ar1", time: undefined }, "bad-option", /"time"/],
  [{ cluster: undefined, time: undefined }, "bad-option", /"cluster"/],
  [{ correlation: "ar1", time: "id" }, "bad-value", /is the same in rows/],
  [{ correlation: "ar1", weights: "poisson" }, "bad-value", /weight is not 1/],
  [{ cluster: "x" }, "no-variation", /one row/],
  [{ family: "binomial", formula: "poisson ~ x" }, "bad-value", /needs two/],
  [{ family: "poisson" }, "bad-value", /negative/],
  [{ formula: "I(2 * x) ~ x" }, "no-variation", /exactly/],
  [{ link: "probit" }, "bad-option", /link/],
  [{ method: "newton" }, "bad-option", /gee2/],
  [{ method: "gee2", correlation: "independence" }, "bad-option", /correlation/],
  [{ formula: "cbind(gaussian, gaussian) ~ x", time: undefined }, "bad-formula", /different/],
])("%o is refused", (change, code, pattern) =>
  expectRefusal(fit(rows, specOf("gaussian", "exchangeable", change)), code, pattern),
);
