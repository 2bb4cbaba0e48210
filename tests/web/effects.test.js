// Expected values are from R: coxph on the complete rows, table, and glm at each cut.
import { fit, prepare } from "ogive";
import { expect, test } from "vitest";
import { asRead, contentOf } from "../../web/article/contents.ts";
import { EXAMPLES } from "../../web/data/examples.ts";
import { coefficients } from "../../web/exhibits/coefficients.ts";
import { sideBySide } from "../../web/exhibits/comparison.ts";
import { effectAtCuts } from "../../web/exhibits/cuts.ts";
import { forest } from "../../web/exhibits/forest.ts";
import { crudeSpec } from "../../web/exhibits/refits.ts";
import { familyOf } from "../../web/families/index.ts";
import { methodsOf } from "../../web/families/methods.ts";
import { sentencesOf } from "../../web/reading/sentences.ts";
import { subjectOf, tableOf } from "./support.js";

const CRUDE = { add: '["crude"]' };
const linesOf = ({ grid }) => grid.rows.map(({ cells }) => cells.join("|"));
const near = (...values) => values.map((value) => expect.closeTo(value, 4));

async function labelledLung() {
  const table = await prepare(await tableOf("lung"), [{ label: "age", as: "Age", unit: "years" }]);
  const formula = "Surv(time, status) ~ age + factor(sex) + wt.loss";
  return { table, fit: await fit(table, { model: "cox", formula }) };
}

test("crude effects are for the rows of the adjusted ones, with each level's counts", async () => {
  const content = await coefficients.build(await labelledLung(), { ...CRUDE, "per age": "10" });
  expect(linesOf(content).slice(0, 4)).toEqual([
    "Age, per 10 years|214|152|1.24 (1.03 to 1.50)|1.22 (1.01 to 1.48)|0.038",
    "sex",
    "1|128|103|1 (reference)|1 (reference)|",
    "2|86|49|0.58 (0.41 to 0.82)|0.59 (0.42 to 0.84)|0.003",
  ]);
  expect(content.numbers[1].slice(3, 9)).toEqual(
    near(1.24229, 1.0287, 1.50023, 1.222481, 1.01153, 1.477424),
  );
});

test("the table's steps hold for the forest plot and the sentences, which use labels", async () => {
  const { table, fit: model } = await labelledLung();
  const picks = { coefficients: { "per age": "10" } };
  const result = { fit: model, spec: model.spec, dataset: { table }, picks };
  expect((await contentOf(forest, result)).numbers[1]).toEqual([
    "Age, per 10 years",
    ...near(1.222481, 1.01153, 1.477424),
  ]);
  const read = asRead(result);
  expect(sentencesOf(read, (slope) => familyOf(read.spec).direction(read, slope))[0].text).toBe(
    "As Age rises, expect earlier events. For each rise of 10 years, the hazard is multiplied by 1.22 (95% CI 1.01 to 1.48).",
  );
  expect(methodsOf(model)).toContain(
    "The predictors were Age (years), sex (reference: 1) and wt.loss.",
  );
});

test("a column of noughts and ones gets two levels, and a binary outcome its events", async () => {
  const lines = linesOf(await coefficients.build(await subjectOf("ohio"), CRUDE));
  expect(lines.slice(1).map((line) => line.split("|").slice(0, 3).join())).toEqual([
    "smoke",
    "0,1,400,195",
    "1,748,131",
  ]);
});

test("a crude model keeps the design, and nothing of another predictor", () => {
  const predictors = ["a", "b", "site"].map((name) => ({ name }));
  const spec = {
    model: "cox",
    formula: "Surv(t, d) ~ ns(a, df = 3) * b + strata(site) + offset(o) + (1 + b | id)",
    nonParallel: "~ b",
    levels: { b: ["y"] },
  };
  expect(crudeSpec({ spec, predictors }, "a")).toEqual({
    model: "cox",
    formula: "Surv(t, d) ~ ns(a, df = 3) + strata(site) + offset(o) + (1 | id)",
  });
});

test.each([
  ...EXAMPLES.filter(({ id }) => !["ulcer", "ulcer-serial"].includes(id)).map(({ id }) => [id, {}]),
  ["wine", { formula: "rating ~ . - response - judge", subset: "judge < 9" }],
  [
    "lung",
    {
      formula: "Surv(time, status) ~ cut(age, c(0, 60, 100)) + ph.ecog + strata(sex)",
      nonParallel: "~ ph.ecog",
      breaks: [180],
    },
  ],
  ["lung", { formula: "Surv(time, status) ~ s(age) + sex * ph.ecog" }],
  ["lung", { survey: { weights: "age" }, subset: "age > 50" }],
])("each main effect has a crude one and counts: %s %j", async (id, changes) => {
  const content = await coefficients.build(await subjectOf(id, changes), CRUDE);
  expect(linesOf(content).join()).not.toMatch(/not estimable|undefined|NaN|first level/);
  expect(content.numbers[1][1]).toBeGreaterThan(0);
});

test("a curve takes no other term's ratio away", async () => {
  const subject = await subjectOf("lung", {
    formula: "Surv(time, status) ~ ns(age, df = 2) + factor(sex)",
  });
  const { head, rows } = coefficients.build(subject).grid;
  expect([head[3], rows[0].cells[3], rows.at(-1).cells[3]]).toEqual(["Hazard ratio", "–", "0.60"]);
  expect(forest.build(subject).numbers.map(([label]) => label)).toEqual(["term", "sex = 2"]);
  expect(sideBySide([{ name: "a", ...subject }]).grid.rows[0].cells[0]).toMatch(/, coefficient$/);
});

test("the odds ratio at each cut is that of a logistic regression", async () => {
  const { numbers } = await effectAtCuts.build(await subjectOf("housing"), { term: "Cont=High" });
  expect(numbers.slice(1, 3)).toEqual([
    ["Above Low", ...near(1.53748, 1.238, 1.90941)],
    ["Above Medium", ...near(1.36747, 1.10718, 1.68895)],
  ]);
  // No warm wine had the lowest rating, and no cold one the highest.
  const wine = await effectAtCuts.build(await subjectOf("wine"), {});
  expect(wine.numbers.slice(1).map((row) => row[1] === Infinity)).toEqual([
    true,
    false,
    false,
    true,
    false,
  ]);
});
