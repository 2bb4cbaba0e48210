import {
  assess,
  averages,
  bootstrap,
  fit,
  kaplanMeier,
  marginalEffects,
  predict,
  testTerms,
} from "ogive";
import { describe, expect, test } from "vitest";
import { close, codes, expectRefusal } from "../../support/results.js";
import { meanOf, trial, withColumn } from "./support.js";

const rows = trial(300);
const ORDINAL = { model: "ordinal", formula: "y ~ arm + x" };
const COX = { model: "cox", formula: "Surv(time, status) ~ arm + x" };
const slopeOf = (model, term) => model.coefficients.find((one) => one.term === term);
const ARM = { variable: "arm" };

describe("contrasts", () => {
  test("of linear predictors are the model's own ratios", async () => {
    const model = await fit(rows, COX);
    const { ratio, pValue } = slopeOf(model, "arm=drug");
    const [logged] = (await averages(model, rows, { ...ARM, type: "linear" })).contrasts;
    const [direct] = (await averages(model, rows, { ...ARM, type: "linear", scale: "ratio" }))
      .contrasts;
    expect(logged.ratio.name).toBe("hazard ratio");
    for (const key of ["estimate", "low", "high"]) {
      expect([logged.ratio[key][0], direct[key][0]]).toEqual(close([ratio[key], ratio[key]], 8));
    }
    expect(direct.pValue).toEqual(close([pValue], 8));
  });

  test("of a smooth term give its ratio between two values", async () => {
    const model = await fit(rows, { ...COX, formula: "Surv(time, status) ~ ns(x, df = 3)" });
    const options = { variable: "x", values: [-1, 0, 1], reference: 0, type: "linear" };
    const { contrasts } = await averages(model, rows, options);
    const { estimate } = await predict(model, { x: [-1, 0, 1] }, { type: "linear" });
    expect(contrasts.map(({ value, reference }) => [value, reference])).toEqual([
      [-1, 0],
      [1, 0],
    ]);
    expect(contrasts.map((one) => one.estimate[0])).toEqual(
      close([estimate[0] - estimate[1], estimate[2] - estimate[1]], 8),
    );
  });

  test("have the number needed to treat, and the chance of a higher category", async () => {
    const found = await averages(await fit(rows, ORDINAL), rows, ARM);
    const [control, drug] = found.averages.map(({ estimate }) => estimate);
    const [contrast] = found.contrasts;
    expect(contrast.numberNeeded.estimate).toEqual(close(drug.map((p, k) => 1 / (p - control[k]))));
    expect(contrast.numberNeeded.low).toEqual(close(contrast.high.map((limit) => 1 / limit)));
    const wins = drug.flatMap((p, j) =>
      control.map((q, k) => (p * q * (Math.sign(j - k) + 1)) / 2),
    );
    expect(contrast.superiority.estimate).toBeCloseTo(
      wins.reduce((sum, one) => sum + one),
      10,
    );
    const [other] = (await averages(await fit(rows, ORDINAL), rows, { ...ARM, type: "mean" }))
      .contrasts;
    expect(Object.values(other.superiority)).toEqual(close(Object.values(contrast.superiority), 7));
  });

  test("that are pairwise have Holm's p-values", async () => {
    const options = { variable: "x", values: [0, 0.1, 3], compare: "pairwise", categories: [3] };
    const model = await fit(rows, { ...ORDINAL, formula: "y ~ z + x + I(x^2) + I(x^3)" });
    const { contrasts } = await averages(model, rows, options);
    expect(contrasts.map(({ value, reference }) => `${value}-${reference}`)).toEqual([
      "0.1-0",
      "3-0",
      "3-0.1",
    ]);
    const sorted = contrasts.toSorted((a, b) => a.pValue[0] - b.pValue[0]);
    let highest = 0;
    for (const [i, { pValue, adjustedPValue }] of sorted.entries()) {
      highest = Math.max(highest, Math.min(1, (3 - i) * pValue[0]));
      expect(adjustedPValue[0]).toBe(highest);
    }
  });
});

describe("subgroups", () => {
  test("have the test of the interaction's coefficient", async () => {
    const model = await fit(rows, { ...COX, formula: `${COX.formula} + arm * sex` });
    const found = await averages(model, rows, { ...ARM, by: "sex", type: "linear" });
    expect(found.interaction[0].df).toBe(1);
    expect(found.interaction[0].pValue).toBeCloseTo(slopeOf(model, "arm=drug:sex=m").pValue, 7);
    expect(found.groups[0]).toMatchObject({
      by: { sex: "f" },
      rows: rows.filter(({ sex }) => sex === "f").length,
    });
  });

  test("of a number have as many degrees of freedom as the model gives them", async () => {
    const model = await fit(rows, { ...ORDINAL, formula: "y ~ arm * x" });
    const by = "cut(x, c(-Inf, -1, 0, 1, Inf))";
    const { interaction } = await averages(model, rows, { ...ARM, by, type: "linear" });
    expect(interaction[0].df).toBe(1);
    expect(interaction[0].pValue).toBeCloseTo(slopeOf(model, "arm=drug:x").pValue, 6);
  });

  test("warn where nobody has a level", async () => {
    const some = rows.filter(({ sex, arm }) => sex === "m" || arm === "drug");
    const found = await averages(await fit(some, { ...ORDINAL, formula: "y ~ arm * sex" }), some, {
      ...ARM,
      by: "sex",
    });
    expect(found.averages.slice(0, 2).map(({ observed }) => observed)).toEqual([
      0,
      found.groups[0].rows,
    ]);
    expect(found.warnings[0].message).toMatch(/"f", nobody has "arm" equal to "control"/);
  });

  test("have no test where the model has no interaction, and say so", async () => {
    const found = await averages(await fit(rows, ORDINAL), rows, { ...ARM, by: "sex" });
    expect(found.interaction).toBeUndefined();
    expect(codes(found)).toEqual(["no-interaction"]);
  });
});

describe("a restricted mean", () => {
  test("is Kaplan and Meier's where the model is", async () => {
    const formula = "Surv(time, status) ~ 1";
    const [{ restrictedMean }] = (await kaplanMeier(rows, { formula, restrictedMean: 2.05 }))
      .curves;
    const model = await fit(rows, { model: "survival", formula });
    const found = await predict(model, [rows[0]], {
      type: "restricted-mean",
      times: [0, 0.05, 2.05],
    });
    expect(found.estimate[0]).toEqual(close([0, 0.05, restrictedMean.estimate]));
    expect(found.stdError[0]).toEqual(close([0, 0, restrictedMean.stdError]));
  });

  test.each([0.3, 1, 12])("becomes the mean, for times to the power 1 / %d", async (shape) => {
    const times = withColumn(rows, "t", ({ latent }) => Math.exp(latent / 3 / shape));
    const model = await fit(times, {
      model: "censored",
      formula: "t ~ x",
      distribution: "weibull",
    });
    const mean = await predict(model, [rows[0]], { type: "mean" });
    const area = await predict(model, [rows[0]], { type: "restricted-mean", times: [1e5] });
    expect(area.estimate[0][0] / mean.estimate[0][0]).toBeCloseTo(1, 5);
    expect(area.stdError[0][0] / mean.stdError[0][0]).toBeCloseTo(1, 4);
  });
});

describe("the rows", () => {
  test("are those of the subset that have every predictor but the one that is set", async () => {
    const gapped = rows.map((row, i) => ({ ...row, [["x", "arm", "y"][i % 30] ?? "none"]: null }));
    const model = await fit(gapped, { ...ORDINAL, subset: 'sex == "m"' });
    const found = await averages(model, gapped, ARM);
    const kept = gapped.filter(({ sex, x }) => sex === "m" && x !== null);
    const { estimate } = await predict(model, withColumn(kept, "arm", "drug"));
    expect(found.averages[1].estimate).toEqual(close(meanOf(estimate), 8));
    expect(found.warnings).toMatchObject([
      { code: "rows-dropped", message: expect.stringMatching(/"x"/) },
    ]);
  });

  test("are one patient if `at` sets every predictor", async () => {
    const model = await fit(rows, COX);
    const [{ estimate, stdError }] = (
      await averages(model, rows, { at: { arm: "drug", x: 1 }, times: [1] })
    ).averages;
    const own = await predict(model, [{ arm: "drug", x: 1 }], { times: [1] });
    expect([...estimate, ...stdError]).toEqual(close([...own.estimate[0], ...own.stdError[0]], 9));
  });

  test("set a number to each of few values, or else to its quartiles", async () => {
    const model = await fit(rows, { ...ORDINAL, formula: "y ~ n + x" });
    const valuesOf = async (variable) =>
      (await averages(model, rows, { variable })).averages.map(({ value }) => value);
    const sorted = rows.map(({ x }) => x).sort((a, b) => a - b);
    expect(await valuesOf("n")).toEqual([1, 2, 3]);
    expect(await valuesOf("x")).toEqual([sorted[74], sorted[224]]);
  });
});

describe("in a survey", () => {
  const survey = { weights: "n", cluster: "site" };

  test.each([ORDINAL, COX, { model: "gee", formula: "y > 1 ~ arm + x" }])(
    "a slope of the $model model keeps its error",
    async (spec) => {
      const model = await fit(rows, { ...spec, survey, subset: "site > 2" });
      const [contrast] = (await averages(model, rows, { ...ARM, type: "linear" })).contrasts;
      const { stdError, low } = slopeOf(model, "arm=drug");
      expect([contrast.stdError[0], contrast.low[0]]).toEqual(close([stdError, low], 7));
    },
  );

  // A logistic regression's fitted chances average to the observed share, in any sample.
  test("the sampling of the covariates counts", async () => {
    const spec = { model: "ordinal", formula: "y > 1 ~ arm + x", survey };
    const [found] = (await averages(await fit(rows, spec), rows)).averages;
    const share = await predict(await fit(rows, { ...spec, formula: "y > 1 ~ 1" }), [rows[0]]);
    expect([...found.estimate, ...found.stdError]).toEqual(
      close([...share.estimate[0], ...share.stdError[0]], 7),
    );
  });

  test("marginal effects agree", async () => {
    const spec = { ...ORDINAL, survey };
    const [contrast] = (await averages(await fit(rows, spec), rows, ARM)).contrasts;
    const [effect] = (await marginalEffects(rows, spec, { variables: ["arm"] })).effects;
    expect(effect.stdError).toEqual(close(contrast.stdError, 8));
  });
});

test("imputed copies are pooled, over all the rows", async () => {
  const gapped = rows.map((row, i) => (i % 4 === 0 ? { ...row, x: null } : row));
  const spec = { ...COX, formula: `${COX.formula} + arm * sex`, missing: "impute", imputations: 5 };
  const model = await fit(gapped, spec);
  const found = await averages(model, gapped, {
    ...ARM,
    by: "sex",
    type: "linear",
    scale: "ratio",
  });
  const { ratio } = slopeOf(model, "arm=drug");
  const [{ estimate, low }] = found.contrasts;
  expect([...estimate, ...low]).toEqual(close([ratio.estimate, ratio.low], 5));
  const tested = (await testTerms(gapped, spec)).terms.find(({ term }) => term === "arm:sex");
  expect(found.interaction[0].pValue).toBeCloseTo(tested.pValue, 5);
  expect(found.groups[0].rows + found.groups[1].rows).toBe(rows.length);
  expect(codes(await averages(model, gapped.slice(1), { ...ARM, times: [1] }))).toContain(
    "rows-dropped",
  );
});

test.each([
  [COX, { times: [1] }, "cases"],
  [ORDINAL, { scale: "ratio" }, "parametric"],
])("a bootstrap of %j finds about the delta method's errors", async (spec, options, type) => {
  const asked = { ...ARM, ...options };
  const [plain] = (await averages(await fit(rows, spec), rows, asked)).contrasts;
  const found = await bootstrap(rows, spec, { type, replicates: 200, averages: asked });
  const [contrast] = found.averages.contrasts;
  expect(contrast.estimate).toEqual(close(plain.estimate, 8));
  expect(Math.abs(contrast.stdError[0] / plain.stdError[0] - 1)).toBeLessThan(0.15);
  expect(Math.abs(contrast.low[0] - plain.low[0])).toBeLessThan(0.6 * plain.stdError[0]);
});

test("a bootstrap of an assessment finds about its usual errors", async () => {
  const options = { times: [1], thresholds: [0.5] };
  const plain = await assess(await fit(rows, COX), rows, options);
  const found = (await bootstrap(rows, COX, { replicates: 200, assess: options })).assess;
  for (const pick of [
    (one) => one.concordance,
    (one) => one.calibration.slope,
    (one) => one.brier,
  ]) {
    const [own, usual] = [found, plain].map(pick);
    expect(Number(own.estimate)).toBeCloseTo(Number(usual.estimate), 8);
    expect(Math.abs(own.stdError / usual.stdError - 1)).toBeLessThan(0.2);
  }
});

describe("bad input", () => {
  test.each([
    [{ variable: "sex" }, "bad-option", /"sex", which is not a predictor.*"arm" or "x"/],
    [{ ...ARM, values: ["placebo"] }, "bad-option", /"placebo".*Use "control" or "drug"/],
    [{ variable: "x", values: ["high"] }, "bad-option", /as a number/],
    [{ ...ARM, by: "sx" }, "unknown-column", /Did you mean/],
    [{ ...ARM, by: "latent" }, "bad-option", /300 groups/],
    [{ ...ARM, at: { arm: "drug" } }, "bad-option", /both set/],
    [{ scale: "ratio" }, "bad-option", /needs "variable"/],
    [{ type: "quantile" }, "bad-option", /"restricted-mean"/],
    [{ type: "restricted-mean" }, "bad-option", /needs "times"/],
    [{ ...ARM, time: [1] }, "bad-option", /"time"/],
  ])("%j is refused", async (options, code, pattern) => {
    await expectRefusal(averages(await fit(rows, COX), rows, options), code, pattern);
  });

  test("new data are checked", async () => {
    const model = await fit(rows, { ...COX, weights: "n" });
    const without = (name) => rows.map(({ [name]: _, ...row }) => row);
    await expectRefusal(averages(model, without("x"), ARM), "unknown-column", /"x"/);
    await expectRefusal(averages(model, without("n"), ARM), "unknown-column", /"n".*"weights"/);
    const unseen = averages(model, withColumn(rows, "arm", "other"), { variable: "x" });
    await expectRefusal(unseen, "bad-value", /"other"/);
    expect(codes(await averages(model, without("arm"), { ...ARM, times: [9] }))).toEqual([
      "extrapolation",
    ]);
    expect(codes(await averages(model, rows, { variable: "x", values: [0, 9] }))).toEqual([
      "extrapolation",
    ]);
  });

  test("a stratum has no hazard ratio", async () => {
    const model = await fit(rows, { ...COX, formula: `${COX.formula} + strata(sex)` });
    expect(codes(await averages(model, rows, { variable: "sex", type: "linear" }))).toEqual([
      "no-effect",
    ]);
    expect(codes(await averages(model, rows, { variable: "sex", times: [1] }))).toEqual([]);
  });
});
