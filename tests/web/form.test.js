import { links } from "ogive";
import { expect, test } from "vitest";
import { EXAMPLES } from "../../web/data/examples.ts";
import { putInForm, setColumnReading, setReading } from "../../web/document/analysis.ts";
import {
  addTerm,
  choose,
  enterAs,
  setGrouping,
  setOrder,
  setReference,
  setResponse,
  setShape,
  tickPredictor,
  toggleTerm,
  typeFormula,
} from "../../web/document/draft-edits.ts";
import { choicesOf, offered } from "../../web/document/offers.ts";
import { ordinal } from "../../web/families/ordinal.ts";
import { survival } from "../../web/families/survival.ts";
import { sessionWith, slopeOf } from "./support.js";

const labelsOf = ({ aside }) => aside.map(({ label }) => label);
const housing = { model: "ordinal", formula: "Sat ~ Cont", weights: "Freq" };
const wine = { model: "ordinal", formula: "rating ~ temp + contact" };
const veteran = { model: "survival", formula: "Surv(time, status) ~ karno" };

function choices({ session: { state } }, key) {
  const option = offered(state.form, state.ruling).find((one) => one.key === key);
  return option && choicesOf(option, state.form, state.ruling).map(({ label }) => label);
}

test.each(EXAMPLES)(
  "the form gives back the spec of $id, with nothing set aside",
  async ({ id, spec }) => {
    const { form } = (await sessionWith(id, spec)).session.state;
    expect(form).toMatchObject({ aside: [], obstacle: undefined });
    expect(form.spec).toEqual(spec);
  },
);

test("an order and a reference are different facts", async () => {
  const user = await sessionWith("housing", housing);
  await user.draft(setOrder("Sat", ["Low", "Medium", "High"]));
  const before = await user.fit();
  await user.answer("choice");
  expect((await user.draft(setReference("Sat", ["High"]))).spec.levels.Sat[0]).toBe("High");
  await user.answer("rating");
  expect((await user.fit()).fit).toBe(before.fit);
});

test("a reference is never taken for a confirmed order", async () => {
  const levels = { Sat: ["High", "Low", "Medium"] };
  const user = await sessionWith("housing", { ...housing, model: "multinomial", levels });
  expect((await user.answer("rating")).obstacle).toMatch(/in order/);
});

test("typing through broken formulas resets no option", async () => {
  const spec = {
    ...wine,
    formula: "rating ~ temp + (1 | judge)",
    quadrature: { points: 3 },
    scale: "~ temp",
  };
  const user = await sessionWith("wine", spec);
  for (let length = 0; length <= spec.formula.length; length++)
    await user.draft(typeFormula(spec.formula.slice(0, length)));
  expect(user.session.state.form.spec).toEqual(spec);
});

test("with a bracket missing, no control can write to the formula", async () => {
  const formula = "Surv(time, status ~ karno + celltype";
  const user = await sessionWith("veteran", { ...veteran, formula });
  await user.draft(tickPredictor("trt", true), setShape(survival.shapes[1]), addTerm("a:b"));
  await user.switchTo("cox");
  const form = await user.answer("rating");
  expect([form.spec.formula, form.obstacle]).toEqual([
    formula,
    "Finish the formula. A bracket is not closed.",
  ]);
});

test("a change of model or outcome says what it sets aside, and the way back restores it", async () => {
  const spec = {
    model: "survival",
    formula: "Surv(time, status) ~ karno + strata(trt) + (1 | celltype)",
    baseline: "spline",
    spline: { knots: 2 },
  };
  const user = await sessionWith("veteran", spec);
  const cox = await user.switchTo("cox");
  expect(cox.spec).toEqual({ model: "cox", formula: spec.formula });
  expect(labelsOf(cox).sort()).toEqual(["Baseline: A smooth spline", "Knots: 2"]);
  await user.switchTo("survival");
  await user.answer("rating");
  const rating = await user.draft(setResponse({ shape: ordinal.shapes[0], args: ["karno"] }));
  expect(rating.spec.formula).toBe("karno ~ (1 | celltype)");
  expect(labelsOf(rating)).toEqual(expect.arrayContaining(["karno", "strata(trt)"]));
  const back = await user.answer("time");
  expect(back.aside).toEqual([]);
  expect({ ...back.spec, formula: spec.formula }).toEqual(spec);
  expect(back.spec.formula.split(/ [~+] /).sort()).toEqual(spec.formula.split(/ [~+] /).sort());
});

test("clusters stand in for a random term that the model cannot take", async () => {
  const spec = { model: "ordinal", formula: "rating ~ temp + (1 | judge)" };
  const user = await sessionWith("wine", spec);
  const gee = await user.switchTo("gee");
  expect(gee.spec).toMatchObject({ formula: "rating ~ temp", cluster: "judge" });
  expect(labelsOf(gee)).toEqual(["(1 | judge)"]);
  expect((await user.switchTo("ordinal")).spec).toEqual(spec);
});

test("another way to record the outcome keeps the columns of the first", async () => {
  const formula = "Surv(entry, exit, death) ~ female";
  const user = await sessionWith("channing", { model: "survival", formula });
  await user.draft(setShape(survival.shapes[2]));
  expect((await user.draft(setShape(survival.shapes[1]))).spec.formula).toBe(formula);
});

test.each([
  ["unticked", tickPredictor("temp", false)],
  ["typed away", typeFormula("rating ~ contact")],
])("a term that is %s leaves nonParallel and scale", async (_, edit) => {
  for (const key of ["nonParallel", "scale"]) {
    const user = await sessionWith("wine", { ...wine, [key]: "~ temp" });
    const form = await user.draft(edit);
    expect(form.spec).toEqual({ model: "ordinal", formula: "rating ~ contact" });
    expect(labelsOf(form)).toEqual([expect.stringMatching(/: temp$/)]);
    expect((await user.draft(form.aside[0].forget)).aside).toEqual([]);
  }
});

test("a setting's terms follow a change of form, and its own columns stay", async () => {
  const user = await sessionWith("wine", {
    ...wine,
    formula: "rating ~ response + (1 + response | judge)",
  });
  await user.draft(toggleTerm("scale", "response", true), toggleTerm("scale", "temp", true));
  expect((await user.draft(enterAs("response", "log"))).spec).toMatchObject({
    formula: "rating ~ log(response) + (1 + log(response) | judge)",
    scale: "~ log(response) + temp",
  });
  expect((await user.draft(tickPredictor("response", false))).spec).toMatchObject({
    formula: "rating ~ (1 | judge)",
    scale: "~ temp",
  });
});

test("levels follow a change of reading", async () => {
  const levels = { Sat: ["Low", "Medium", "High"], Type: ["Tower"] };
  const user = await sessionWith("housing", { ...housing, formula: "Sat ~ Type", levels });
  const { form } = await user.edit(
    setReading({ missingByColumn: { Sat: ["Medium"], Type: ["Tower"] } }),
  );
  expect(form.spec.levels).toEqual({ Sat: ["Low", "High"] });
  expect(labelsOf(form)).toEqual(["Reference level of Type: Tower"]);
  expect((await user.fit()).fit.warnings.map(({ code }) => code)).not.toContain("empty-level");

  await user.draft(setOrder("Sat", ["High", "Low"]));
  const restored = await user.edit(setReading({ missingByColumn: undefined }));
  expect(restored.form).toMatchObject({ aside: [], obstacle: expect.stringMatching(/in order/) });
});

test("a status whose event has been declared missing asks again", async () => {
  const user = await sessionWith("veteran", {
    ...veteran,
    formula: 'Surv(time, celltype == "adeno") ~ karno',
  });
  expect((await user.edit(setReading({ missing: ["adeno"] }))).form.obstacle).toMatch(
    /means the event/,
  );
});

test("a type can go back to automatic, and numbers as categories go by their value", async () => {
  const rows = Array.from(
    { length: 90 },
    (_, i) => `${[1, 2, 10][(i % 7) % 3]},${[-1, 2, 10, 2.5][i % 4]}`,
  );
  const user = await sessionWith(new File([`y,g\n${rows.join("\n")}`], "a.csv"), {
    model: "ordinal",
    formula: "y ~ g",
  });
  await user.edit(setColumnReading("types", "g", "text"));
  expect((await user.fit()).fit.predictors[0].levels).toEqual(["-1", "2", "2.5", "10"]);
  await user.draft(setReference("g", ["2.5"]));
  expect((await user.fit()).fit.predictors[0].levels).toEqual(["2.5", "-1", "2", "10"]);
  const { analysis } = await user.edit(setColumnReading("types", "g", undefined));
  expect(analysis.recipe.reading).toEqual({});
  expect(slopeOf(await user.fit(), "g")).toBeDefined();
});

test("settings for a column that a reading lacks wait for its return", async () => {
  const user = await sessionWith("wine");
  await user.edit(setColumnReading("types", "judge", "text"));
  const { dataset, failure } = await user.edit(setReading({ headerRow: 0 }));
  expect([failure, dataset.table.warnings[0].message]).toEqual([
    undefined,
    expect.stringContaining("“judge” are set aside"),
  ]);
  expect(
    (await user.edit(setReading({ headerRow: undefined }))).dataset.table.columns.at(-1).type,
  ).toBe("text");
});

test("the form lists the module's links, and only what the model can take", async () => {
  const user = await sessionWith("wine", wine);
  expect(choices(user, "link")).toEqual(links.map(({ label }) => label));
  expect([choices(user, "baseline"), choices(user, "ties"), choices(user, "frailty")]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  expect(choices(user, "random.structure")).toBeUndefined();
});

test("of two settings that clash the later stays, but none displaces the clusters", async () => {
  const user = await sessionWith("veteran", { ...veteran, link: "probit" });
  expect(choices(user, "baseline")).toContain("Weibull");
  const weibull = await user.draft(choose("baseline", "weibull"), choose("variance", "observed"));
  expect([weibull.spec.baseline, weibull.spec.link]).toEqual(["weibull", undefined]);
  const { spec, aside } = await user.draft(
    setGrouping(weibull.spec, { column: "celltype", way: "robust" }),
  );
  expect([spec.cluster, aside.map(({ key }) => key).sort()]).toEqual([
    "celltype",
    ["link", "variance"],
  ]);
});

test("what describes a frailty never asks for one by itself", async () => {
  const random = { distribution: "gamma", formula: "~ female" };
  const user = await sessionWith("kidney", {
    model: "survival",
    formula: "Surv(time, status) ~ female",
    random,
  });
  const form = await user.draft(choose("frailty", undefined));
  expect([form.spec.random, labelsOf(form)]).toEqual([
    undefined,
    ["The frailty depends on: female"],
  ]);
});

test.each([
  "survival::Surv(time, status) ~ rms::rcs(karno, 4) + cluster(celltype)",
  'Surv(time, status, type = "right") ~ poly(karno, 2) + relevel(celltype, ref = "large")',
  "Surv(time = time, event = status) ~ karno * strata(celltype) + cut(karno, c(0, 50, 100))",
  'Surv(time, status == 1) ~ ifelse(celltype %in% c("adeno", "large"), 1, -1) + I(karno >= 50)',
])("the form leaves alone what it has no control for: %s", async (formula) => {
  const user = await sessionWith("veteran", { model: "cox", formula });
  await user.draft(
    tickPredictor("trt", true),
    enterAs("trt", "factor"),
    tickPredictor("trt", false),
  );
  await user.switchTo("survival");
  await user.answer("rating");
  await user.answer("time");
  const form = await user.switchTo("cox");
  const pieces = (text) => text.split(/ [~+] /).sort();
  expect(pieces(form.spec.formula)).toEqual(pieces(formula));
  expect(form).toMatchObject({ aside: [], obstacle: undefined });
});

test("putting a model back in the form keeps the orders and references of other columns", async () => {
  const user = await sessionWith("housing", housing);
  await user.draft(
    setOrder("Sat", ["Low", "Medium", "High"]),
    setReference("Type", ["Tower"]),
    setReference("Cont", ["Low"]),
  );
  const other = { model: "multinomial", formula: "Infl ~ Cont" };
  expect((await user.edit(putInForm(other))).form.spec).toEqual(other);
  await user.answer("rating");
  expect((await user.draft(typeFormula("Sat ~ Type"))).spec.levels).toEqual({
    Sat: ["Low", "Medium", "High"],
    Type: ["Tower"],
  });
});

test("what the gaps in the data rule out is set aside, and the rest is fitted", async () => {
  const spec = { model: "ordinal", formula: "sex ~ age + wt.loss", missing: "model" };
  for (const [key, value] of [
    ["method", "em"],
    ["scale", "~ wt.loss"],
  ]) {
    const user = await sessionWith("lung", spec);
    expect((await user.draft(choose(key, value))).aside).toMatchObject([
      { reason: expect.stringContaining("wt.loss") },
    ]);
    await user.fit();
  }
});

test("times start from Cox's model, unless the outcome is one that it cannot take", async () => {
  expect((await (await sessionWith("lung")).answer("time")).spec.model).toBe("cox");
  const spec = { model: "censored", formula: "Interval(lower, upper) ~ chemo" };
  const form = await (await sessionWith("cosmesis", spec)).answer("time");
  expect(form.spec).toEqual({ ...spec, model: "survival" });
});
