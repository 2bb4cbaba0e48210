import { readFileSync } from "node:fs";
import { compare, fit, readTable, summary, testTerms } from "ogive";
import { expect, test } from "vitest";
import { expectRefusal } from "../../support/results.js";
import { MODELS, rows } from "../properties/specs.js";

const kidney = await readTable(
  readFileSync(new URL("../../reference/data/kidney.csv", import.meta.url)),
);
const pair = (data, spec, formula) =>
  Promise.all([fit(data, { ...spec, formula }), fit(data, spec)]);

test("clustered Cox fits get the robust Wald test", async () => {
  const spec = { model: "cox", formula: "Surv(time, status) ~ age + female", cluster: "id" };
  const fits = await pair(kidney, spec, "Surv(time, status) ~ age");
  // R's coxph(robust = TRUE) has this p-value for female.
  expect((await compare(fits)).models[1].test).toMatchObject({
    method: "wald",
    pValue: expect.closeTo(0.086, 3),
  });
});

test.each(MODELS)("with clusters, $model has the Wald test of testTerms", async (plain) => {
  const spec = { ...plain, formula: plain.formula.replace("arm", "factor(visit)"), cluster: "b" };
  const fits = await pair(rows, spec, plain.formula.replace(" + arm", ""));
  const { statistic, df } = (await testTerms(rows, spec)).terms[1];
  const { test: found } = (await compare(JSON.parse(JSON.stringify(fits)))).models[1];
  expect(found).toMatchObject({ method: "wald", df, statistic: expect.closeTo(statistic, 6) });
});

test("a plain fit and a clustered smaller one get a note", async () => {
  const [spec] = MODELS;
  const fits = [
    await fit(rows, { ...spec, formula: "y ~ x", cluster: "b" }),
    await fit(rows, spec),
  ];
  expect((await compare(fits)).models[1]).toMatchObject({
    note: expect.stringMatching(/same "cluster"/),
  });
});

test("GEEs of different families, and fits to different rows, are not ranked", async () => {
  const spec = MODELS.at(-1);
  const families = ["gaussian", "binomial"].map((family) => fit(rows, { ...spec, family }));
  await expectRefusal(compare(await Promise.all(families)), "bad-option", /different scales/);
  // Rows 1 and `twin` have the same outcome, so the two sets of rows have the same counts of each.
  const twin = rows.findLastIndex(({ y }) => y === rows[0].y);
  const without = (gone) =>
    fit(
      rows.filter((_, i) => i !== gone),
      MODELS[0],
    );
  await expectRefusal(compare(await without(0), await without(twin)), "bad-option", /same rows/);
});

test.each([
  [0, /higher categories, towards/],
  [1, /its category is more likely, against 0/],
  [2, /earlier events/],
  [3, /earlier events/],
  [4, /earlier events/],
  [5, /larger values/],
  [6, /a higher mean/],
])("the summary of model %i says which way a slope points", async (index, words) => {
  expect(summary(await fit(rows, MODELS[index]))).toMatch(words);
});
