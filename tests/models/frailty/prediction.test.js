import { fit, predict } from "ogive";
import { describe, expect, test } from "vitest";
import {
  clustersOf,
  covarianceOf,
  estimatesOf,
  gradientOf,
  inner,
  simulate,
  specFor,
  sum,
  weibull,
} from "./support.js";

const subject = { x: 0.4, z: 0.7 };
const times = [0.3, 2];

describe.each(["normal", "gamma", "binary"])("%s frailty", async (distribution) => {
  const design = { distribution, clusters: 40, members: 4 };
  const rows = simulate(design);
  const clusters = clustersOf(rows);
  const model = JSON.parse(JSON.stringify(await fit(rows, specFor(design))));
  const at = estimatesOf(model);
  const fitted = weibull(at, distribution);

  test("each cluster's posterior follows Bayes's rule", () => {
    clusters.forEach((cluster, g) => {
      const weigh = (of) => fitted.mean(cluster[0], (f) => of(f) * fitted.exit(cluster, f));
      const posterior = (of) => weigh(of) / weigh(() => 1);
      const { level, estimate, stdError, multiplier } = model.random[0].effects[g];
      expect(level).toBe(String(g));
      expect(estimate[0]).toBeCloseTo(
        posterior((f) => f),
        5,
      );
      expect(stdError[0] ** 2).toBeCloseTo(
        posterior((f) => (f - estimate[0]) ** 2),
        5,
      );
      expect(multiplier).toBeCloseTo(posterior(Math.exp), 5);
    });
  });

  test("the population's curves and their errors are averages over the law", async () => {
    const survival = (point, t) => {
      const { mean, survival: given } = weibull(point, distribution);
      return mean(subject, (f) => given(subject, t, f));
    };
    const hazard = (point, t) =>
      Math.log(survival(point, t - 1e-4) / survival(point, t + 1e-4)) / 2e-4;
    const median = (point) => {
      let t = 0.3;
      for (let i = 0; i < 30; i++) t += Math.log(2 * survival(point, t)) / hazard(point, t) / 2;
      return t;
    };
    const logLik = (point) => sum(clusters, (c) => weibull(point, distribution).logLik(c));
    const covariance = covarianceOf(logLik, at);
    for (const [options, exact] of [
      [{ type: "survival", times }, survival],
      [{ type: "cumulative-hazard", times }, (point, t) => -Math.log(survival(point, t))],
      [{ type: "hazard", times }, hazard],
      [{ type: "quantile" }, median],
    ]) {
      const { columns, estimate, stdError, effects } = await predict(model, [subject], options);
      expect(effects).toEqual(["population"]);
      columns.forEach((t, j) => {
        const slopes = gradientOf((point) => exact(point, t), at);
        const variance = inner(
          slopes,
          covariance.map((row) => inner(row, slopes)),
        );
        expect(estimate[0][j]).toBeCloseTo(exact(at, t), 5);
        expect(stdError[0][j] / Math.sqrt(variance)).toBeCloseTo(1, 3);
      });
    }
  });

  test("conditional curves take a cluster's frailty, none, or a given one", async () => {
    for (const [row, options, f, scope] of [
      [{ x: 0.4, g: 3 }, {}, model.random[0].effects[3].estimate[0], "cluster"],
      [{ x: 0.4 }, { effects: "typical" }, 0, "typical"],
      [{ x: 0.4 }, { frailty: -1 }, -1, "given"],
    ]) {
      const { estimate, effects } = await predict(model, [row], { times, ...options });
      expect(effects).toEqual([scope]);
      expect(estimate[0][0]).toBeCloseTo(fitted.survival(subject, times[0], f), 8);
    }
  });
});

test("with steps, the population's hazards and quantiles agree with its survival", async () => {
  const design = { distribution: "gamma", clusters: 40, members: 4, baseline: "step" };
  const model = await fit(simulate(design), specFor(design));
  const { columns, estimate, low, high } = await predict(model, [subject]);
  const hazards = (await predict(model, [subject], { type: "hazard" })).estimate[0];
  estimate[0].forEach((survival, k) => {
    expect(hazards[k]).toBeCloseTo(1 - survival / (estimate[0][k - 1] ?? 1), 7);
  });
  const quartile = await predict(model, [subject], { type: "quantile", probabilities: [0.25] });
  const reaches = ([curve]) => [[columns[curve.findIndex((survival) => survival <= 0.75)]]];
  expect(quartile.estimate).toEqual(reaches(estimate));
  expect(quartile.low).toEqual(reaches(low));
  expect(quartile.high).toEqual(reaches(high));
});

test("rows with their own frailty are numbered as in the data", async () => {
  const design = { distribution: "binary", clusters: 300 };
  const rows = simulate(design).map((row, i) => (i === 1 ? { ...row, z: null } : row));
  const model = await fit(rows, specFor(design));
  const { effects } = model.random[0];
  expect(effects.slice(0, 2).map(({ level }) => level)).toEqual(["1", "3"]);
  expect(effects[1].estimate[0]).toBeCloseTo(effects[1].probability * model.frailty.size, 10);
  const { estimate } = await predict(model, rows.slice(0, 2), { times: [0] });
  expect(estimate).toEqual([[1], [NaN]]);
  await expect(predict(model, rows, { effects: "cluster" })).rejects.toThrow(/"frailty"/);
});
