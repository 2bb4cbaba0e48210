import { fit, kaplanMeier, predict, summary } from "ogive";
import { expect, test } from "vitest";
import { inThirds, simulate } from "../algorithms/data.js";
import { expectClose, jackknifeErrors } from "../variance/jackknife.js";

const rows = simulate(300, { round: inThirds });
const spec = { model: "survival", formula: "Surv(time, status) ~ x", cure: "~ x + z" };
const column = (model, key) => model.coefficients.map((c) => c[key]);
const survivalAt = async (model, row, times) =>
  (await predict(model, [row], { times })).estimate[0];

test("with covariates only in cure, it is the proportional hazards model", async () => {
  const cure = await fit(rows, { ...spec, formula: "Surv(time, status) ~ 1" });
  const hazards = await fit(rows, {
    model: "survival",
    formula: "Surv(time, status) ~ x + z",
    link: "cloglog",
  });
  expectClose([cure.logLik, cure.df], [hazards.logLik, hazards.df], 1e-11);
  expectClose(column(cure, "low").slice(1), column(hazards, "low"), 1e-5);
  const options = { times: [1, 4, 12] };
  const [a, b] = await Promise.all(
    [cure, hazards].map((m) => predict(m, rows.slice(0, 1), options)),
  );
  expectClose(a.low[0], b.low[0], 1e-5);
});

test("without covariates the cured fraction is the end of the Kaplan-Meier curve", async () => {
  const formula = "Surv(entry, time, status) ~ 1";
  const model = await fit(rows, { ...spec, formula, cure: "~ 1", tolerance: 1e-16 });
  const [curve] = (await kaplanMeier(rows, { formula, interval: "log-log" })).curves;
  const keys = ["estimate", "stdError", "low", "high"];
  expectClose(
    keys.map((key) => model.cured[key]),
    keys.map((key) => curve[key].at(-1)),
    1e-7,
  );
  expect(summary(model)).toContain(`Cured fraction: ${model.cured.estimate.toFixed(3)}`);
});

test("a saved fit's predictions give back its likelihood, with strata and late entry", async () => {
  const formula = "Surv(entry, time, status) ~ x + offset(o) + strata(g > 5)";
  const model = JSON.parse(JSON.stringify(await fit(rows, { ...spec, formula, weights: "w" })));
  let logLik = 0;
  for (const row of rows) {
    const [entered, before, after] = await survivalAt(model, row, [
      row.entry,
      row.time - 0.5,
      row.time,
    ]);
    logLik += row.w * Math.log((row.status ? before - after : after) / entered);
  }
  expectClose([logLik], [model.logLik], 1e-10);
});

test("survival ends at the cured fraction, whose mean is reported", async () => {
  const model = await fit(rows, spec);
  const cured = await predict(model, rows, { type: "cured" });
  const last = await predict(model, rows, { times: [12] });
  expectClose(cured.low.flat(), last.low.flat(), 1e-12);
  const mean = cured.estimate.flat().reduce((sum, value) => sum + value) / rows.length;
  expectClose([model.cured.estimate], [mean], 1e-12);
  expect((await predict(model, [{ x: 1, z: null }], { times: [2] })).estimate).toEqual([[NaN]]);
});

test("errors by cluster equal the jackknife's", async () => {
  const read = (key) => async (model) => [
    ...column(model, key),
    ...(await predict(model, [{ x: 1, z: 0 }], { times: [2, 12] }))[key][0],
  ];
  const model = await fit(rows, { ...spec, weights: "w", cluster: "g" });
  const expected = await jackknifeErrors(rows, spec, read("estimate"));
  expectClose(await read("stdError")(model), expected, 1e-4);
});

test.each([
  [{ nonParallel: "~ x" }, "bad-option", /nonParallel/],
  [{ cure: "~ x - 1" }, "bad-formula", /intercept/],
  [{ cure: "~ strata(z)" }, "bad-formula", /strata/],
  [{ formula: "Surv(time) ~ x" }, "no-variation", /no cured group/],
  [{ formula: "Surv(time, time == 1) ~ x" }, "no-variation", /at one time/],
  [{ formula: "Surv(time, status) ~ strata(status)" }, "no-variation", /no event in stratum/],
])("%j is refused", async (options, code, message) => {
  const failure = await fit(rows, { ...spec, ...options }).catch((error) => error);
  expect(failure).toMatchObject({ code, message: expect.stringMatching(message) });
});
