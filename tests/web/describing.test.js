// Expected values are from R: table, survfit, survdiff and svyby.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { contentOf, entriesOf } from "../../web/article/contents.ts";
import { EXAMPLES } from "../../web/data/examples.ts";
import { FORM_ID, setPicks, setSteps } from "../../web/document/analysis.ts";
import { typeFormula } from "../../web/document/draft-edits.ts";
import { savedText } from "../../web/document/saved.ts";
import { characteristics } from "../../web/exhibits/characteristics.ts";
import {
  flow,
  flowTable,
  observedCurvesFigure,
  observedOutcomes,
} from "../../web/exhibits/descriptions.ts";
import { DESCRIPTIONS } from "../../web/families/exhibit-lists.ts";
import { PRINT } from "../../web/plots/look.ts";
import { withSettings } from "../../web/plots/settings.ts";
import { analysisToHandOn } from "../../web/session/handing-on.ts";
import { outlineOf } from "../../web/session/outline.ts";
import { dataPath } from "../module/support.js";
import { sessionWith, subjectOf } from "./support.js";

const BY_SEX = { model: "cox", formula: "Surv(time, status) ~ factor(sex)" };

/** The form's model, with nothing fitted. */
async function stated({ session }) {
  const { analysis, form, dataset } = session.state;
  return { table: dataset.table, fit: await outlineOf(analysis.draft, form.spec, dataset.table) };
}

test("the flow accounts for every row, by arm once there are arms", async () => {
  const spec = { ...BY_SEX, formula: `${BY_SEX.formula} + wt.loss`, subset: "ph.ecog < 2" };
  const user = await sessionWith("lung", spec);
  await user.edit(setSteps([{ keep: "age >= 50" }]));
  const subject = await stated(user);
  expect(
    (await flowTable.build(subject, {})).grid.rows.map(({ cells }) => cells.join("|")),
  ).toEqual([
    "Rows in the file|228||",
    "Excluded|20||",
    "Did not meet age >= 50|20||",
    "Rows kept|208||",
    "Excluded|50||",
    "Did not meet ph.ecog < 2|50||",
    "Rows in the subset|158|98|60",
    "Excluded|9|7|2",
    "Missing wt.loss|9|7|2",
    "Analysed|149|91|58",
  ]);
  const { annotations } = (await flow.build(subject, {})).plot(PRINT).layout;
  expect(annotations.map(({ text }) => text.replace(/\s/g, " "))).toContain(
    "<b>Analysed (n = 58)</b>",
  );
});

test("rows that only a term loses are counted, and not given to an arm", async () => {
  const subject = await subjectOf("lung", {
    formula: `${BY_SEX.formula} + ifelse(age > 50, age, NA)`,
  });
  const { head, rows } = (await flowTable.build(subject, {})).grid;
  expect([head, rows.at(-1).cells]).toEqual([
    ["Rows", "All"],
    ["Analysed", String(subject.fit.rows.used)],
  ]);
  expect(subject.fit.rows.used).toBeLessThan(228);
});

test.each(EXAMPLES.filter(({ id }) => !["kidney", "ulcer-serial", "colon"].includes(id)))(
  "$id is described alike with a fit and without one",
  async ({ id, spec }) => {
    const user = await sessionWith(id, spec);
    const result = await user.fit();
    const unfitted = { ...result, fit: (await stated(user)).fit };
    const contents = (one) =>
      Promise.all(
        entriesOf(DESCRIPTIONS[spec.model], one).map(
          async ({ exhibit }) => (await contentOf(exhibit, one)).numbers,
        ),
      );
    expect(await contents(unfitted)).toEqual(await contents(result));
  },
);

test("Kaplan-Meier curves have bands, censor marks, numbers at risk, medians and the test", async () => {
  const subject = await stated(await sessionWith("lung", BY_SEX));
  const { caption, plot } = await observedCurvesFigure.build(subject, { times: "100, 300 500" });
  expect(caption).toContain("270 (212 to 310) for sex = 1; 426 (348 to 550) for sex = 2");
  expect(caption).toContain("χ² = 10.33 on 1 df");
  const { data, layout } = plot(PRINT);
  const atRisk = layout.annotations.filter(({ xref }) => xref !== "paper");
  expect(atRisk.map(({ text }) => Number(text))).toEqual([114, 49, 20, 82, 43, 21]);
  const lines = data.filter(({ name }) => name);
  expect(new Set(lines.map(({ line }) => line.dash)).size).toBe(2);
  expect(data.filter(({ marker }) => marker?.symbol === "line-ns")).toHaveLength(2);
  expect(data.filter(({ fill }) => fill)).toHaveLength(2);

  const { numbers } = await observedCurvesFigure.build(subject, { quantity: "risk" });
  expect(numbers.findLast(([name, time]) => name === "1" && time <= 300).slice(2)).toEqual(
    [0.441089, 0.536189, 0.362856].map((survival) => expect.closeTo(1 - survival, 5)),
  );
  await expect(observedCurvesFigure.build(subject, { times: "1y" })).rejects.toThrow(
    "“1y” is not one",
  );
});

test("either event's cumulative incidence can be drawn", async () => {
  const subject = await subjectOf("progression");
  const last = async (quantity) =>
    (await observedCurvesFigure.build(subject, { by: "", quantity })).numbers.at(-1)[2];
  expect([await last("risk"), await last("competing")]).toEqual([
    expect.closeTo(0.16129, 4),
    expect.closeTo(0.83871, 4),
  ]);
});

test("stacked bars follow a survey's weights and the outcome's order", async () => {
  const file = new File([readFileSync(dataPath("nhanes"))], "nhanes.csv");
  const survey = { weights: "w", strata: "stratum", cluster: "psu" };
  const spec = { model: "ordinal", formula: "cholesterol ~ female", subset: "race == 3", survey };
  const { data } = (
    await observedOutcomes.build(await stated(await sessionWith(file, spec)), {})
  ).plot(PRINT);
  expect(data[1].x).toEqual([expect.closeTo(7.7825124, 6), expect.closeTo(7.9317211, 6)]);

  const housing = await observedOutcomes.build(await subjectOf("housing"), {
    by: "Cont",
    within: "Infl",
  });
  expect(housing.plot(PRINT).data.map(({ name }) => name)).toEqual(["Low", "Medium", "High"]);
  expect(housing.numbers.slice(1).reduce((sum, row) => sum + row[2], 0)).toBe(1681);
});

test("the baseline table takes other columns, the rows analysed, or each unit once", async () => {
  const lung = await subjectOf("lung");
  const picks = { columns: '["wt.loss","ph.ecog"]', rows: "analysed" };
  const { head, rows } = (await characteristics.build(lung, picks)).grid;
  expect([head[2], rows[0].cells[0]]).toEqual(["sex = 1\nn = 137", "wt.loss"]);
  const ulcer = await characteristics.build(await subjectOf("ulcer"), { rows: "first" });
  expect(ulcer.grid.head[1]).toBe("All\nn = 83");
});

test("a new model takes the form's settings, but no name of a column that the form has lost", async () => {
  const user = await sessionWith("lung", { model: "cox", formula: "Surv(time, status) ~ ph.ecog" });
  await user.edit(setPicks(FORM_ID, "kaplan-meier", { by: "ph.ecog", quantity: "risk" }));
  await user.draft(typeFormula("Surv(time, status) ~ age"));
  expect((await user.fit()).picks).toEqual({ "kaplan-meier": { quantity: "risk" } });
  const text = savedText(await analysisToHandOn(user.session.state));
  expect([text.includes("ph.ecog"), JSON.parse(text).picks]).toEqual([
    false,
    { "kaplan-meier": { quantity: "risk" } },
  ]);
});

test("a figure takes the reader's limits and size, and says what is wrong with them", () => {
  const plot = ({ width }) => ({
    data: [],
    layout: { width, height: 300, xaxis: { type: "log", range: [-1, 1] }, yaxis: {} },
  });
  const drawn = (picks, look = PRINT) =>
    withSettings(
      plot,
      Object.fromEntries(Object.entries(picks).map(([key, value]) => [`figure.${key}`, value])),
    )(look).layout;
  expect(drawn({ xMax: "100", yMin: "0", width: "254", height: "127" })).toMatchObject({
    width: 1000,
    height: 500,
    xaxis: { range: [-1, 2] },
    yaxis: { range: [0, null], autorange: "max" },
  });
  expect(drawn({ width: "254" }, { dark: false, width: 390 }).width).toBe(390);
  expect(() => drawn({ xMin: "0" })).toThrow("above zero");
  expect(() => drawn({ yMin: "2", yMax: "1" })).toThrow("end above");
  expect(() => drawn({ width: "5" })).toThrow("from 40 to 600 mm");
});
