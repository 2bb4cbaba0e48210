import { readFileSync } from "node:fs";
import { compare, fit, predict, readTable } from "ogive";
import { expect, test } from "vitest";
import { expectRecovery } from "./recovery.js";
import { coefficient, simulate as sample } from "./support.js";

const kidney = await readTable(readFileSync("tests/reference/data/kidney.csv"));
const infections = {
  model: "cox",
  formula: "Surv(time, status) ~ age + female + (1 | id)",
  random: { distribution: "gamma" },
};
const shared = { model: "cox", formula: "Surv(entry, time, status) ~ x + (1 | g)" };

// From coxph(... + frailty(id, eps = 1e-10, sparse = FALSE), ties = "breslow").
test("a gamma frailty has the estimates and integrated likelihood of R's coxph", async () => {
  const model = await fit(kidney, infections);
  expect(model.logLik).toBeCloseTo(-182.053359, 5);
  expect(model.random[0].sd[0] ** 2).toBeCloseTo(0.397313, 4);
  expect(coefficient(model, "location", "age").estimate).toBeCloseTo(0.0054635, 6);
  expect(coefficient(model, "location", "female").estimate).toBeCloseTo(-1.556393, 4);
});

test("without its frailty it is Cox's model with Breslow's ties", async () => {
  const model = await fit(kidney, infections);
  const formula = "Surv(time, status) ~ age + female";
  const plain = await fit(kidney, { model: "cox", formula, ties: "breslow" });
  expect(model.randomTest.statistic).toBeCloseTo(2 * (model.logLik - plain.logLik), 7);
  expect(model.df).toBe(3);
  expect(JSON.stringify(await compare(plain, model))).toContain('"boundary":true');
  await expect(fit(kidney, { ...infections, ties: "efron" })).rejects.toThrow("Breslow");
});

test("where clusters do not differ, errors and curves are those of the partial likelihood", async () => {
  const subjects = sample({ distribution: "normal", clusters: 60, truncation: "conditional" });
  // Each cluster is a copy of the others.
  const rows = [0, 1, 2].flatMap((g) => subjects.map((row, i) => ({ ...row, g, s: i % 2 })));
  const formula = "Surv(entry, time, status) ~ x + strata(s) + offset(z)";
  const plain = await fit(rows, { model: "cox", formula, ties: "breslow" });
  const mixed = await fit(rows, { model: "cox", formula: `${formula} + (1 | g)` });
  expect(mixed.logLik).toBeCloseTo(plain.logLik, 6);
  expect(mixed.coefficients[0].stdError).toBeCloseTo(plain.coefficients[0].stdError, 5);
  const [a, b] = await Promise.all(
    [plain, mixed].map((model) => predict(model, [{ x: 1, z: 0, s: 1 }], { times: [1, 2] })),
  );
  for (const part of ["estimate", "stdError"])
    expect(b[part][0]).toEqual(a[part][0].map((value) => expect.closeTo(value, 5)));
});

test("one normal law for all is a random intercept", async () => {
  const plain = await fit(kidney, { ...infections, random: undefined });
  const frail = await fit(kidney, { ...infections, random: { formula: "~ 1" } });
  expect(frail.logLik).toBeCloseTo(plain.logLik, 4);
  expect(frail.random[0].sd[0]).toBeCloseTo(plain.random[0].sd[0], 3);
});

test.each(["normal", "gamma"])("a %s law is recovered, with late entry", async (distribution) => {
  const rows = sample({ distribution, clusters: 120, members: 4, truncation: "conditional" });
  const model = await fit(rows, { ...shared, random: { distribution, formula: "~ z" } });
  expect(model.warnings).toEqual([]);
  await expectRecovery(model, rows, 1);
});
