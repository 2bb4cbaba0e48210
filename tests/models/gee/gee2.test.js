import { fit } from "ogive";
import { expect, test } from "vitest";
import {
  dot,
  gradient,
  jacobian,
  logistic,
  root,
  solve,
  sum,
  times,
  transpose,
} from "../../support/algebra.js";
import { close, errors, estimates } from "../../support/results.js";
import { panel, solveDensely, specOf } from "./panel.js";

const clusters = panel(120, { kept: 1 }).map((cluster) => cluster.slice(0, 3));
const PAIRS = [
  [1, 0],
  [2, 0],
  [2, 1],
];
const correlationOf = (structure, alphas, [i, j], k) =>
  structure === "unstructured" ? alphas[k] : alphas[0] ** (structure === "ar1" ? i - j : 1);

test.each(["exchangeable", "ar1", "unstructured"])(
  "binary %s solves the equations of the law with no three-way term",
  async (structure) => {
    const model = await fit(clusters.flat(), specOf("binomial", structure, { method: "gee2" }));
    const patterns = [...Array(8).keys()].map((bits) => [bits & 1, (bits >> 1) & 1, bits >> 2]);
    const statistics = (y) => [...y, ...PAIRS.map(([i, j]) => y[i] * y[j])];
    const blocks = clusters.map((cluster) => {
      const moments = ([a, b, ...alphas]) => {
        const m = cluster.map(({ x }) => logistic(a + b * x));
        const spread = m.map((p) => Math.sqrt(p * (1 - p)));
        const products = PAIRS.map(
          ([i, j], k) =>
            m[i] * m[j] + correlationOf(structure, alphas, [i, j], k) * spread[i] * spread[j],
        );
        return [...m, ...products];
      };
      const mean = moments(estimates(model));
      // The moments fix the eight cells up to the chance that all three succeed.
      const [a, b, c, ab, ac, bc] = mean;
      const cells = (all) => [
        1 - a - b - c + ab + ac + bc - all,
        a - ab - ac + all,
        b - ab - bc + all,
        ab - all,
        c - ac - bc + all,
        ac - all,
        bc - all,
        all,
      ];
      const threeWay = (all) => dot(cells(all).map(Math.log), [-1, 1, 1, -1, 1, -1, -1, 1]);
      const [none, onlyA, onlyB, , onlyC] = cells(0);
      const least = Math.max(0, -onlyA, -onlyB, -onlyC) + 1e-12;
      const law = cells(root(threeWay, least, Math.min(none, ab, ac, bc) - 1e-12));
      const centred = (y) => statistics(y).map((value, k) => value - mean[k]);
      const scaled = patterns.map((y, k) => centred(y).map((value) => value * Math.sqrt(law[k])));
      return {
        d: jacobian(moments, estimates(model)),
        v: times(transpose(scaled), scaled),
        r: centred(cluster.map((row) => row.binomial)),
      };
    });
    const dense = solveDensely(blocks);
    expect(model).toMatchObject({ method: "gee2", converged: true, logLik: null });
    expect(dense.step).toEqual(close(dense.step.map(() => 0)));
    expect(dense.errors).toEqual(close(errors(model)));
  },
);

test.each([
  ["gaussian", (eta) => eta, () => 1],
  ["poisson", Math.exp, (mean) => mean],
])("%s outcomes maximise the normal likelihood", async (family, mean, variance) => {
  const model = await fit(clusters.flat(), specOf(family, "ar1", { method: "gee2" }));
  const logLik = ([a, b, alpha, dispersion]) =>
    sum(
      clusters.map((cluster) => {
        const spreads = cluster.map(({ x }) => Math.sqrt(dispersion * variance(mean(a + b * x))));
        const e = cluster.map((row, i) => (row[family] - mean(a + b * row.x)) / spreads[i]);
        const correlations = e.map((_, i) => e.map((_, j) => alpha ** Math.abs(i - j)));
        return (
          -sum(spreads.map(Math.log)) -
          Math.log(1 - alpha ** 2) -
          dot(e, solve(correlations, e)) / 2
        );
      }),
    );
  const slopes = gradient(logLik, [...estimates(model), ...model.working.dispersion]);
  expect(model.coefficients[2]).toMatchObject({ part: "correlation", term: "ar1" });
  expect(slopes).toEqual(close([0, 0, 0, 0], 2));
});
