import { cumulativeIncidence, fit, predict } from "ogive";
import { expect, test } from "vitest";
import { close, errors, estimates, expectRefusal, expectSameFit } from "../../support/results.js";
import { competing, data, patient, peers, rowsOf, times } from "./support.js";

const base = { model: "cox", hazard: "subdistribution", competing, ties: "breslow" };
const formula = "Surv(time, cause == 1) ~ x + arm";
const late = "Surv(entry, time, cause == 1) ~ x + arm";

test("without ties, the estimates, errors and risks are those of crr", async () => {
  const model = await fit(data, { ...base, formula: "Surv(exact, cause == 1) ~ x + arm" });
  expect(estimates(model)).toEqual(close(peers.crr.estimate));
  // crr's term for the weights is the large-sample form of the exact derivative used here.
  expect(errors(model)).toEqual(close(peers.crr.stdError, 3));
  const saved = JSON.parse(JSON.stringify(model));
  expect((await predict(saved, patient, { times })).estimate[0]).toEqual(close(peers.crr.risk));
  expect(model.coefficients[0].ratio.name).toBe("subdistribution hazard ratio");
});

// crr takes a row with an event to be still at risk of a censoring at the same time.
test("with heavy ties, the estimates are within a twentieth of an error of crr's", async () => {
  const model = await fit(data, { ...base, formula, weights: "w" });
  const { estimate, stdError } = peers.crrTies;
  const gaps = estimates(model).map((one, j) => (one - estimate[j]) / stdError[j]);
  expect(gaps).toEqual(close([0, 0, 0], 1));
});

test.each([
  ["efron", { formula, ties: "efron" }],
  ["strata", { formula: `${formula} + strata(site)` }],
  ["entry", { formula: late }],
])("the estimates are those of finegray and coxph: %s", async (name, spec) => {
  expect(estimates(await fit(data, { ...base, ...spec }))).toEqual(close(peers[name].estimate));
});

test("without predictors, the baseline's jumps make the Aalen-Johansen curve", async () => {
  const spec = { formula: "Surv(entry, time, cause == 1) ~ 1", competing, weights: "w" };
  const model = await fit(data, { ...base, ...spec });
  const hazards = model.baseline.estimate.map(Math.exp);
  const spared = hazards.reduce((so, now, k) => so * (1 - now + (hazards[k - 1] ?? 0)), 1);
  const { curves } = await cumulativeIncidence(data, spec);
  expect(1 - spared).toBeCloseTo(curves[0].estimate.at(-1), 10);
});

test("frequencies are copies, and follow-up may be split", async () => {
  const spec = { ...base, formula: late, ties: "efron" };
  const rows = rowsOf(data).map((row, id) => ({ ...row, id }));
  const copies = rows.flatMap((row) => Array(row.w).fill(row));
  expectSameFit(await fit(data, { ...spec, weights: "w" }), await fit(copies, spec));
  const split = rows.flatMap((row) =>
    row.entry < 3 && row.time > 3
      ? [
          { ...row, time: 3, cause: 0 },
          { ...row, entry: 3 },
        ]
      : [row],
  );
  expectSameFit(await fit(split, { ...spec, cluster: "id" }), await fit(rows, spec));
});

test.each(["breslow", "efron"])(
  "errors of slopes and risks are the slopes of the estimates in the weights: %s",
  async (ties) => {
    const spec = { ...base, ties, formula: `${late} + strata(site)`, weights: "w" };
    const unit = data.x.map((_, i) => i % 6);
    const model = await fit({ ...data, unit }, { ...spec, cluster: "unit" });
    const riskOf = (one) => predict(one, patient, { times });
    const moved = async (cluster, by) => {
      const w = data.w.map((one, i) => (unit[i] === cluster ? one * (1 + by) : one));
      const other = await fit({ ...data, w }, { ...spec, tolerance: 1e-14 });
      return [...estimates(other), ...(await riskOf(other)).estimate[0]];
    };
    const squares = Array(6).fill(0);
    for (let cluster = 0; cluster < 6; cluster++) {
      const [up, down] = [await moved(cluster, 1e-3), await moved(cluster, -1e-3)];
      for (let k = 0; k < 6; k++) squares[k] += ((up[k] - down[k]) / 2e-3) ** 2;
    }
    // Efron's scores, like R's, hold the number of tied events fixed.
    expect([...errors(model), ...(await riskOf(model)).stdError[0]]).toEqual(
      close(squares.map(Math.sqrt), ties === "efron" ? 2 : 5),
    );
  },
);

test("a risk set that empties before others enter is refused", () =>
  expectRefusal(
    fit(
      { entry: [0, 0, 3, 3], time: [1, 2, 4, 5], cause: [2, 1, 1, 0], x: [0, 1, 0, 1] },
      { ...base, formula: "Surv(entry, time, cause == 1) ~ x" },
    ),
    "bad-value",
    /by time 2, and others enter later/,
  ));
