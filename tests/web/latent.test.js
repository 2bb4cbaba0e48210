import { fit } from "ogive";
import { expect, test } from "vitest";
import { addedTerms } from "../../web/exhibits/added-terms.ts";
import { frailtyCurves, frailtySpread } from "../../web/exhibits/frailty.ts";
import { missingCovariates } from "../../web/exhibits/missing.ts";
import { kendall } from "../../web/exhibits/serial.ts";
import { survivalCurves } from "../../web/exhibits/survival-curves.ts";
import { EXHIBITS } from "../../web/families/exhibit-lists.ts";
import { familyOf } from "../../web/families/index.ts";
import { methodsOf } from "../../web/families/methods.ts";
import { readGrouping, writeGrouping } from "../../web/model/grouping.ts";
import { PRINT } from "../../web/plots/look.ts";
import { sentencesOf } from "../../web/reading/sentences.ts";
import { subjectOf, tableOf } from "./support.js";

const linesOf = (model) =>
  familyOf(model.spec)
    .equation(model)
    .lines.map((line) => line.replaceAll("\u00a0", " "));

test("a serial fit shows its autoregression and Kendall's tau", async () => {
  const subject = await subjectOf("ulcer-serial");
  expect(linesOf(subject.fit).at(-1)).toBe("e(t) = 0.710 e(t − 1) + ε(t)");
  expect(methodsOf(subject.fit)).toContain(
    "order 1 from one visit to the next, within each patient (83 series)",
  );
  expect(methodsOf(subject.fit)).not.toMatch(/Further settings|clusters/);
  const { y } = kendall.build(subject).plot(PRINT).data.at(-1);
  expect(y).toEqual([expect.closeTo(0.48, 2), expect.closeTo(0.33, 2)]);
});

test("the population's curve is the Laplace transform of a gamma frailty", async () => {
  const subject = await subjectOf("kidney");
  const [population, half, one] = (await frailtyCurves.build(subject, {})).plot(PRINT).data;
  const variance = subject.fit.random[0].sd[0] ** 2;
  expect(half.y[20]).toBeCloseTo(Math.sqrt(one.y[20]), 8);
  expect(population.y[20]).toBeCloseTo((1 - variance * Math.log(one.y[20])) ** (-1 / variance), 5);
});

test("a frailty's covariates get an equation, a sentence and a test, and its size gets none", async () => {
  const random = { distribution: "binary", formula: "~ female", size: "estimate" };
  const subject = await subjectOf("kidney", { random });
  const { fit: model } = subject;
  expect(linesOf(model).at(-2)).toMatch(/ \+ f$/);
  expect(linesOf(model).at(-1)).toMatch(/^logit P\(frail\) = \S+ [+−] \S+ female$/);
  const sentences = sentencesOf(model, (slope) => familyOf(model.spec).direction(model, slope));
  expect(sentences.map(({ subject }) => subject)).toEqual(["age", "female", "female (frailty)"]);
  expect(sentences[2].text).toContain("who are frail");
  expect(frailtySpread.build(subject).caption).toContain("does not depend on covariates, χ² =");
});

test("an imputed fit says what was filled in, and what that cost each slope", async () => {
  const subject = await subjectOf("pbc-imputed", { imputations: 3 });
  const { caption, grid } = missingCovariates.build(subject);
  expect(caption).toContain("Imputed 3 times: hepato (106 missing, logistic)");
  expect(grid.rows.map(({ cells }) => cells[1])).toEqual(
    Array(3).fill(expect.stringMatching(/^\d+%$/)),
  );
  expect(methodsOf(subject.fit)).toMatch(/we imputed .* 3 times.*Rubin’s rules/);
  expect(methodsOf(subject.fit)).not.toContain("Further");
  expect(addedTerms.applies(subject)).toBe(false);
});

test("Kaplan-Meier curves keep the rows whose missing predictors are modelled", async () => {
  const subject = await subjectOf("pbc-missing");
  const atStart = async (by) =>
    (await survivalCurves.build(subject, { by }))
      .plot(PRINT)
      .layout.annotations.filter(({ x, xref }) => x === 0 && xref !== "paper")
      .reduce((sum, { text }) => sum + Number(text), 0);
  expect(await atStart("logbili")).toBe(418);
  expect(await atStart("logcopper")).toBe(310);
  expect(methodsOf(subject.fit)).toContain("hepato (106 missing, by logistic regression)");
});

test.each([
  [false, 2],
  [true, 18],
])("a second grouping is written, read and fitted (nested: %s)", async (isNested, units) => {
  const grouping = { column: "judge", way: "random", second: { column: "contact", isNested } };
  const spec = writeGrouping({ model: "ordinal", formula: "rating ~ temp" }, grouping);
  expect(readGrouping(spec)).toEqual(grouping);
  const { random } = await fit(await tableOf("wine"), spec);
  expect(new Set(random.map(({ effects }) => effects.length))).toEqual(new Set([9, units]));
});

test("the first term offered for adding is an interaction", async () => {
  const { grid } = await addedTerms.build(await subjectOf("wine"), {});
  expect(grid.rows[0].cells.slice(0, 3)).toEqual(["temp × contact", "0.15", "1"]);
});

test("serial correlation takes a random slope", () => {
  const grouping = { column: "patient", way: "both", slope: "visit" };
  const spec = writeGrouping({ model: "ordinal", formula: "size ~ visit" }, grouping);
  expect(spec).toMatchObject({
    formula: "size ~ visit + (1 + visit | patient)",
    cluster: "patient",
  });
  expect(readGrouping(spec)).toEqual(grouping);
});

test("an ordinal gee shows its type and each cut's slopes", async () => {
  const model = await fit(await tableOf("ulcer"), {
    model: "gee",
    family: "ordinal",
    formula: "size ~ drug",
    nonParallel: "~ visit",
    type: "adjacent",
    cluster: "patient",
    correlation: "exchangeable",
  });
  expect(linesOf(model)).toEqual([
    "logit P(Y ≤ j | Y is j or j + 1) = θ(j) − η(j)",
    expect.stringMatching(/^η = .*drug/),
    expect.stringMatching(/^η\(1\|2\) = η − \S+ visit$/),
    expect.stringMatching(/^η\(2\|3\) = η − \S+ visit$/),
  ]);
  expect(methodsOf(model)).toMatch(/adjacent-category ordinal model.*differ between cuts/);
  expect(methodsOf(model)).not.toMatch(/Further settings/);
  const sentences = sentencesOf(model, (slope) => familyOf(model.spec).direction(model, slope));
  expect(sentences.at(-1).text).toContain("at the cut 2|3");
});

test.each([
  ["wine", "rating ~ temp + (1 | judge)", "ordinal", { distribution: "gamma" }],
  ["kidney", "Surv(time, status) ~ female + (1 | id)", "cox", { distribution: "gamma" }],
  ["wine", "rating ~ temp + (1 | judge)", "ordinal", { distribution: "discrete", classes: 2 }],
])("%s: %s shows its frailty in model %s", async (name, formula, model, random) => {
  const subject = { table: await tableOf(name) };
  subject.fit = await fit(subject.table, { model, formula, random });
  const family = familyOf(subject.fit.spec);
  expect(family.title(subject.fit)).toContain(`with ${random.distribution} frailty`);
  expect(linesOf(subject.fit).at(-2)).toMatch(/ \+ f$/);
  expect(linesOf(subject.fit).at(-1)).not.toContain("Size");
  expect(methodsOf(subject.fit)).toContain(`shared a ${random.distribution} frailty`);
  expect(methodsOf(subject.fit)).not.toContain("Further settings");
  expect(EXHIBITS[model]).toContain(frailtySpread);
  expect(frailtySpread.build(subject).grid.rows).toHaveLength(1 + 2 * (random.classes ?? 0));
});
