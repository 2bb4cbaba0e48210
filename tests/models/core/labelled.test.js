import { fit, predict } from "ogive";
import { expect, test } from "vitest";
import { labelled, sample, termsOf, warningOf } from "./data.js";

const rows = sample(120).map((row, i) => ({ ...row, dead: row.status, arm: 1 + (i % 3) }));
const table = await labelled(rows, {
  dead: { 0: "Alive", 1: "Dead" },
  arm: { 1: "Placebo", 2: "Low", 3: "High" },
});
const cox = (formula, data = table, more = {}) => fit(data, { model: "cox", formula, ...more });

test.each([
  "Surv(time, dead == 1) ~ x",
  "Surv(time, dead) ~ x",
  "Surv(time, dead != 0) ~ I(arm %in% c(1, 3))",
  "Surv(time, status) ~ I(arm < 3)",
  "Surv(time, status) ~ as.numeric(arm)",
  "Surv(time, status) ~ factor(arm)",
  "Surv(time, status) ~ factor(arm, levels = 3:1)",
  "Surv(time, status) ~ relevel(arm, ref = 2)",
  "Surv(time, status) ~ x + strata(arm)",
])("%s is as with plain codes, and predicts from either", async (formula) => {
  const [model, plain] = [await cox(formula), await cox(formula, rows)];
  expect(model.coefficients[0].estimate).toBeCloseTo(plain.coefficients[0].estimate, 9);
  const at = async (fitted, arm) =>
    (await predict(fitted, [{ x: 1, arm }], { times: [5] })).estimate[0][0];
  expect(await at(model, 3)).toBeCloseTo(await at(plain, 3), 9);
  expect(await at(model, "High")).toBeCloseTo(await at(plain, 3), 9);
});

test("levels may give codes", async () => {
  const model = await cox("Surv(time, status) ~ arm", table, { levels: { arm: [3] } });
  expect(termsOf(model)).toEqual(["arm=Placebo", "arm=Low"]);
});

test("a bare status says which label is the event", async () => {
  expect(warningOf(await cox("Surv(time, dead) ~ x"), "assumed")).toContain('"Dead"');
});

test.each(["arm == 4", 'arm == "high"', "arm %in% c(1, 7)", 'a != "Q"'])(
  "%s is warned of, as it names no value",
  async (text) => {
    const model = await cox(`Surv(time, status) ~ x + I(${text})`);
    expect(warningOf(model, "assumed")).toMatch(/matches no row/);
  },
);
