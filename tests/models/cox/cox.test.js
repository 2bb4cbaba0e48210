import { compare, fit, predict, testParallel } from "ogive";
import { describe, expect, test } from "vitest";
import { expectClose, jackknifeErrors } from "../variance/jackknife.js";
import { simulate } from "./data.js";
// What coxph, survfit and cox.zph of R's survival 3.5 give for simulate(240, 5).
import peer from "./survival-3.5.json";

const tied = simulate(240, 5);
const formula = "Surv(start, stop, status) ~ x + arm + offset(offset) + strata(site)";
const full = { model: "cox", formula, tolerance: 1e-16 };
const simple = { model: "cox", formula: "Surv(stop, status) ~ x" };
const newRow = [{ x: 4.5, arm: "b", offset: 0.2, site: "west" }];
const times = [0.5, 1.3];
const column = (model, key) => model.coefficients.map((c) => c[key]);
const codes = (result) => result.warnings.map((warning) => warning.code);
const statistics = (tests) => [...tests.terms, tests].map((t) => t.statistic);

describe.each(peer)("$formula with $ties ties", (expected) => {
  const spec = { ...full, formula: expected.formula, ties: expected.ties };

  test("estimates and errors agree with R", async () => {
    const model = await fit(tied, spec);
    expectClose([model.logLik], [expected.logLik], 1e-8);
    expectClose(column(model, "estimate"), expected.estimate, 1e-6);
    expectClose(column(model, "stdError"), expected.stdError, 1e-6);
    const clustered = await fit(tied, { ...spec, cluster: "g" });
    expectClose(column(clustered, "stdError"), expected.sandwich, 1e-6);
  });

  test("a saved fit's survival and its interval agree with R", async () => {
    const saved = JSON.parse(JSON.stringify(await fit(tied, spec)));
    const { estimate, low, high } = await predict(saved, newRow, { times });
    expectClose([...estimate[0], ...low[0], ...high[0]], expected.survival, 1e-6);
  });

  test("the test of proportional hazards agrees with R", async () => {
    expectClose(statistics(await testParallel(tied, spec)), expected.proportionality, 1e-6);
  });
});

test.each([{}, { variance: "sandwich" }, { cluster: "g" }])(
  "weights are repeated rows in any order, with %o",
  async (options) => {
    const read = async (rows, spec) => {
      const model = await fit(rows, spec);
      const { low } = await predict(model, newRow, { times });
      const tests = statistics(await testParallel(rows, spec));
      return [model.logLik, ...column(model, "low"), ...low[0], ...tests];
    };
    const repeated = tied.flatMap((row) => Array(row.w).fill(row)).reverse();
    const weighted = await read(tied, { ...full, ...options, weights: "w" });
    expectClose(weighted, await read(repeated, { ...full, ...options }), 1e-7);
  },
);

test("Efron's likelihood is continuous in the weights", async () => {
  const nudged = tied.map((row) => ({ ...row, w: 1 + 1e-9 }));
  const [whole, near] = [await fit(tied, full), await fit(nudged, { ...full, weights: "w" })];
  expectClose([near.logLik, ...column(near, "low")], [whole.logLik, ...column(whole, "low")], 1e-7);
});

test.each([
  ["few", tied],
  ["many", simulate(450, 1e6)],
])("errors by cluster equal the jackknife's with %s event times", async (_, rows) => {
  const spec = { ...full, ties: "breslow" };
  const read = (key) => async (model) => [
    ...column(model, key),
    ...model.baseline[key],
    ...(await predict(model, newRow, { times }))[key][0],
  ];
  const model = await fit(rows, { ...spec, weights: "w", cluster: "g" });
  const expected = await jackknifeErrors(rows, spec, read("estimate"));
  expectClose(await read("stdError")(model), expected, 1e-4);
});

test("splitting follow-up into start-stop rows changes nothing", async () => {
  const split = tied.flatMap((row) => [
    { ...row, stop: (row.start + row.stop) / 2, status: 0 },
    { ...row, start: (row.start + row.stop) / 2 },
  ]);
  const spec = { ...full, cluster: "id" };
  expectClose(column(await fit(split, spec), "low"), column(await fit(tied, spec), "low"), 1e-8);
});

test("risks that differ hugely between times lose no accuracy", async () => {
  // Every row spans one period, so an offset that depends only on the period has no effect.
  const periods = tied.map((row) => ({ ...row, start: row.stop - 0.1, big: 40 * row.stop }));
  const spec = { model: "cox", formula: "Surv(start, stop, status) ~ x", cluster: "g" };
  const shifted = await fit(periods, { ...spec, formula: `${spec.formula} + offset(big)` });
  expectClose(column(shifted, "low"), column(await fit(periods, spec), "low"), 1e-8);
});

test.each([
  ["a group without events", "Surv(stop, status) ~ x + spared", "spared"],
  ["the same with late entry", "Surv(start, stop, status) ~ x + spared", "spared"],
  ["a predictor that orders the times", "Surv(id, status) ~ I(id)", "I(id)"],
])("monotone likelihood from %s is separation", async (_, formula, term) => {
  const rows = tied.map((row) => ({ ...row, spared: +(row.status === 0 && row.id % 2 === 0) }));
  const model = await fit(rows, { model: "cox", formula });
  expect(model.converged).toBe(false);
  expect(codes(model)).toEqual(["separation"]);
  expect(model.warnings[0].message).toContain(`by "${term}".`);
});

test("a predictor that never varies within a risk set is aliased", async () => {
  const periods = tied.map((row) => ({ ...row, start: row.stop - 0.1 }));
  for (const right of ["x + stop", "x + site + strata(site)"]) {
    const model = await fit(periods, { ...full, formula: `Surv(start, stop, status) ~ ${right}` });
    expect([codes(model), column(model, "term")]).toEqual([["aliased"], ["x"]]);
  }
});

test("without predictors the baseline is Nelson and Aalen's", async () => {
  const rows = { stop: [1, 2, 2, 3, 4], status: [1, 1, 1, 0, 1] };
  const model = await fit(rows, {
    model: "cox",
    formula: "Surv(stop, status) ~ 1",
    ties: "breslow",
  });
  expectClose(model.baseline.estimate.map(Math.exp), [0.2, 0.7, 1.7], 1e-12);
  expectClose([model.logLik], [-Math.log(5 * 4 * 4)], 1e-12);
});

test("only partial likelihoods of the same kind are compared", async () => {
  const small = await fit(tied, simple);
  const large = await fit(tied, { ...simple, formula: `${simple.formula} + arm` });
  await compare([small, large]);
  for (const other of [{ ties: "breslow" }, { model: "survival" }]) {
    await expect(compare([small, await fit(tied, { ...simple, ...other })])).rejects.toThrow();
  }
});

test.each([{ link: "logit" }, { ties: "average" }, { method: "dca" }, { cure: "~ x" }])(
  "%o is a bad option",
  (options) =>
    expect(fit(tied, { ...simple, ...options })).rejects.toMatchObject({ code: "bad-option" }),
);
