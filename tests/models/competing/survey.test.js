import { cumulativeIncidence, fit, kaplanMeier, predict } from "ogive";
import { expect, test } from "vitest";
import { close, codes, errors, expectRefusal, expectSameFit } from "../../support/results.js";
import { competing, data, patient, peers, times } from "./support.js";

const sample = {
  ...data,
  psu: data.x.map((_, i) => i % 5),
  population: data.site.map((site) => (site === "north" ? 20 : 50)),
};
const survey = { weights: "w", strata: "site", cluster: "psu", fpc: "population" };
const spec = { formula: "Surv(entry, time, cause == 1) ~ arm", subset: "x > -1.5" };
const asked = { times, restrictedMean: 8 };

const collect = ({ curves, differences }, key) => [
  ...curves.flatMap(({ at, restrictedMean }) => [...at[key], restrictedMean[key]]),
  ...differences.map((one) => one[key]),
];

/** The design's errors, from numerical slopes of the estimates in each cluster's weight. */
async function linearised(call) {
  let variances;
  for (const [site, population] of Object.entries({ north: 20, south: 50 })) {
    const slopes = [];
    for (let psu = 0; psu < 5; psu++) {
      const moved = (by) => {
        const isIn = (i) => sample.site[i] === site && sample.psu[i] === psu;
        return call({ ...sample, w: sample.w.map((w, i) => (isIn(i) ? w * (1 + by) : w)) });
      };
      const [up, down] = [await moved(1e-4), await moved(-1e-4)];
      slopes.push(up.map((one, k) => (one - down[k]) / 2e-4));
    }
    variances = slopes[0].map((_, k) => {
      const mean = slopes.reduce((sum, one) => sum + one[k], 0) / 5;
      const squares = slopes.reduce((sum, one) => sum + (one[k] - mean) ** 2, 0);
      return (variances?.[k] ?? 0) + (5 / 4) * (1 - 5 / population) * squares;
    });
  }
  return variances.map(Math.sqrt);
}

test.each([
  ["kaplanMeier", kaplanMeier, {}],
  ["cumulativeIncidence", cumulativeIncidence, { competing }],
])("%s has the design's errors, in domains too", async (_, call, more) => {
  const whole = { ...spec, ...asked, ...more };
  const found = await call(sample, { ...whole, survey });
  const weighted = async (rows) =>
    collect(await call(rows, { ...whole, weights: "w" }), "estimate");
  expect(collect(found, "estimate")).toEqual(close(await weighted(sample), 10));
  expect(collect(found, "stdError")).toEqual(close(await linearised(weighted), 6));
  expect(found.survey).toEqual({ strata: 2, clusters: 10, df: 8 });
  const { estimate, stdError, high } = found.differences[0];
  expect((high - estimate) / stdError).toBeCloseTo(2.306, 3);
});

test("the log-rank test is that of R's survey package, and Gray's is withheld", async () => {
  const formula = "Surv(exact, cause == 1) ~ arm";
  const { test: found } = await kaplanMeier(sample, { formula, survey });
  expect(found.statistic).toBeCloseTo(peers.logRankSurvey, 6);
  expect(found.denominatorDf).toBe(7);
  const risks = await cumulativeIncidence(sample, { formula, competing, survey });
  expect([risks.test, codes(risks)]).toEqual([undefined, ["no-test"]]);
});

test.each(["cause-specific", "subdistribution"])("%s fits follow the design", async (hazard) => {
  const model = { ...spec, model: "cox", ties: "breslow", competing, hazard, tolerance: 1e-14 };
  const riskOf = (one) => predict(one, patient, { times });
  const expected = await linearised(async (rows) => {
    const one = await fit(rows, { ...model, weights: "w" });
    const all = [...one.coefficients, ...one.competing.coefficients];
    return [...all.map(({ estimate }) => estimate), ...(await riskOf(one)).estimate[0]];
  });
  const found = await fit(sample, { ...model, survey });
  expect([
    ...errors(found),
    ...errors(found.competing),
    ...(await riskOf(found)).stdError[0],
  ]).toEqual(close(expected, 4));
});

test("without competing events in the domain, Fine and Gray's model is Cox's", async () => {
  const model = { ...spec, model: "cox", survey, subset: "cause != 2" };
  expectSameFit(
    await fit(sample, { ...model, competing, hazard: "subdistribution" }),
    await fit(sample, model),
  );
});

test("a survey's curves need exact times", () =>
  expectRefusal(kaplanMeier(sample, { ...spec, survey, breaks: 2 }), "bad-option", /exact times/));
