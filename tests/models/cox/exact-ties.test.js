import { fit, testParallel } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { expectRecovered } from "../../support/recovery.js";
import { errors, estimates, expectRefusal, expectSameFit } from "../../support/results.js";
import { expectClose } from "../variance/jackknife.js";
import { simulate } from "./data.js";
// What coxph(ties = "exact") of R's survival 3.8 gives for simulate(240, 5).
import peer from "./survival-extensions.json";

const rows = simulate(240, 5);
const right = "x + arm + offset(offset) + strata(site)";
const spec = {
  model: "cox",
  formula: `Surv(stop, status) ~ ${right}`,
  ties: "exact",
  tolerance: 1e-16,
};
const late = { ...spec, formula: `Surv(start, stop, status) ~ ${right}` };

test.each([
  ["without", spec, peer.exact],
  ["with", late, peer.exactLate],
])("it agrees with R %s late entry", async (_, given, { logLik, estimate, stdError }) => {
  const model = await fit(rows, given);
  expectClose(
    [model.logLik, ...estimates(model), ...errors(model)],
    [logLik, ...estimate, ...stdError],
    1e-7,
  );
});

test("without ties it is the usual fit, with the usual test", async () => {
  const untied = simulate(150, 1e9);
  const efron = { ...late, ties: "efron" };
  expectSameFit(await fit(untied, late), await fit(untied, efron), 9);
  const [a, b] = await Promise.all([late, efron].map((s) => testParallel(untied, s)));
  expect(a.statistic).toBeCloseTo(b.statistic, 8);
});

test("weights are repeated rows, also where effects change", async () => {
  const changing = { ...late, nonParallel: "~ x", breaks: [1] };
  const repeated = rows.flatMap((row) => Array(row.w).fill(row));
  expectSameFit(await fit(rows, { ...changing, weights: "w" }), await fit(repeated, changing), 8);
});

test("it recovers the odds ratio of a discrete hazard from hundreds of ties", async () => {
  const random = seededRandom(2);
  const sample = Array.from({ length: 1200 }, () => {
    const x = random.normal();
    let time = 1;
    while (time < 4 && random.logistic() > x - 0.5) time++;
    return { x, time: Math.min(time, 3), status: +(time < 4) };
  });
  const model = await fit(sample, {
    model: "cox",
    formula: "Surv(time, status) ~ x",
    ties: "exact",
  });
  expectRecovered(model, { "location/x": 1 }, 0.07);
});

test.each([
  [{ cluster: "g" }, "bad-option", /no row a score/],
  [{ weights: "x" }, "bad-option", /whole numbers/],
  [{ weights: "huge" }, "too-large", /discrete-hazard/],
])("%j is refused", (options, code, message) =>
  expectRefusal(
    fit(
      rows.map((row) => ({ ...row, huge: 1e6 })),
      { ...spec, ...options },
    ),
    code,
    message,
  ),
);
