import { averages, fit, predict } from "ogive";
import { expect, test } from "vitest";
import { setPicks } from "../../web/document/analysis.ts";
import { contrasts, newPatient, ratioCurve, subgroups } from "../../web/exhibits/answers.ts";
import { probabilities } from "../../web/exhibits/probabilities.ts";
import { survivalCurves } from "../../web/exhibits/survival-curves.ts";
import { analysisToHandOn } from "../../web/session/handing-on.ts";
import { sessionWith, subjectOf } from "./support.js";

const COX = { model: "cox", formula: "Surv(time, status) ~ celltype + ns(karno, df = 3) + trt" };
const veteran = await subjectOf("veteran", COX);
const cellsOf = ({ grid }) => grid.rows.map(({ cells }) => cells);
const curve = ({ numbers }, name) => numbers.filter(([own]) => own === name);

test("fitted curves are standardised, unless values are held", async () => {
  const { fit: model, table } = veteran;
  const [, time, standardised] = curve(await survivalCurves.build(veteran, {}), "large")[20];
  const options = { variable: "celltype", values: ["large"], times: [time] };
  expect(standardised).toBeCloseTo(
    (await averages(model, table, options)).averages[0].estimate[0],
    9,
  );

  const held = await survivalCurves.build(veteran, { "at karno": "70" });
  const own = await predict(model, [{ celltype: "large", karno: 70, trt: 1 }], { times: [time] });
  expect(curve(held, "large")[20][2]).toBeCloseTo(own.estimate[0][0], 9);
  expect(held.caption).toContain("holds karno at 70 and trt at 1.");
});

test("a second By crosses the groups", async () => {
  const housing = await subjectOf("housing");
  const { numbers, caption } = await probabilities.build(housing, { by: "Infl", and: "Cont" });
  const options = { variable: "Infl", values: ["Medium"], at: { Cont: "High" } };
  const [{ estimate }] = (await averages(housing.fit, housing.table, options)).averages;
  expect(curve({ numbers }, "Medium, High").map((row) => row[2])).toEqual(estimate);
  expect(caption).toContain("the 1,681 observations, each with its own Type.");
  const crossed = await survivalCurves.build(veteran, { by: "trt", and: "karno" });
  expect(new Set(crossed.numbers.slice(1).map(([name]) => name)).size).toBe(12);
});

test("the table has risks, their difference and the number needed", async () => {
  const content = await contrasts.build(veteran, { times: "100" });
  const [, , adeno] = (
    await averages(veteran.fit, veteran.table, {
      variable: "celltype",
      type: "cumulative",
      times: [100],
    })
  ).averages;
  expect(content.grid.head).toEqual(["celltype", "Estimate", "Difference", "p", "Number needed"]);
  const [heading, first, , third, fourth] = cellsOf(content);
  expect([heading[0], first[2]]).toEqual(["Risk by time 100", "reference"]);
  expect(third[1]).toContain(adeno.estimate[0].toFixed(3));
  expect(third[4]).toMatch(/^[\d.]+ \([\d.]+ to [\d.]+\)$/);
  expect(fourth[4]).toMatch(/to ∞\)$/);
});

test("a smooth term's ratio is the same in the table and on its curve", async () => {
  const picks = { by: "karno", measure: "linear", "values karno": "50, 99" };
  const ratio = (await contrasts.build(veteran, picks)).numbers[1][5];
  const { numbers } = await ratioCurve.build(veteran, { "reference karno": "50" });
  expect(numbers.at(-1).slice(1, 3)).toEqual([99, expect.closeTo(ratio, 8)]);
  expect(numbers.find((row) => row[1] === 50).slice(2)).toEqual([1, 1, 1]);
});

test("simple effects within the thirds of a number are named by their cuts", async () => {
  const content = await contrasts.build(veteran, { by: "trt", within: "karno", times: "100" });
  const headings = content.grid.rows.filter(({ kind }) => kind === "heading");
  expect(headings.map(({ cells }) => cells[0])).toEqual(
    ["≤ 50", "> 50 to 70", "> 70"].map((band) => `karno ${band}: risk by time 100`),
  );
  expect(content.caption).toContain('lets the effect of "trt" differ by "karno".');
});

test("subgroups come from the model with the interaction", async () => {
  const { numbers } = await subgroups.build(veteran, { by: "trt" });
  const full = await fit(veteran.table, {
    ...veteran.fit.spec,
    formula: `${COX.formula} + trt:celltype`,
  });
  const slope = (term) => full.coefficients.find((one) => one.term === term).estimate;
  const [, , size, ratio] = numbers.find((row) => row[1] === "adeno");
  expect(size).toBe(27);
  expect(Math.log(ratio)).toBeCloseTo(slope("trt") + slope("celltype=adeno:trt"), 6);
});

test("a subgroup with one arm has no estimate", async () => {
  const subject = await subjectOf("veteran", { ...COX, subset: 'celltype != "adeno" | trt == 1' });
  const { numbers, caption } = await subgroups.build(subject, { by: "trt" });
  expect(numbers.find((row) => row[1] === "adeno").slice(3, 6)).toEqual([null, null, null]);
  expect(caption).toContain("For celltype, some subgroup has too few");
});

test("a new patient gets a risk, and a warning outside the data", async () => {
  const picks = { "at celltype": "large", "at karno": "80", "at trt": "2", times: "100" };
  const content = await newPatient.build(veteran, picks);
  const own = await predict(veteran.fit, [{ celltype: "large", karno: 80, trt: 2 }], {
    type: "cumulative",
    times: [100],
  });
  expect(content.numbers[1]).toEqual([
    "Risk by time 100",
    own.estimate[0][0],
    own.low[0][0],
    own.high[0][0],
  ]);
  expect(content.caution).toBeUndefined();
  const far = await newPatient.build(veteran, { ...picks, "at karno": "120", times: "5000" });
  expect(far.caution).toMatch(/karno is 120.*only 10 to 99.*Follow-up ended/);
});

test("what was typed of a new patient is not handed on", async () => {
  const user = await sessionWith("veteran", COX);
  const { id } = await user.fit();
  const state = await user.edit(setPicks(id, "patient", { "at karno": "77.5" }));
  expect(JSON.stringify(state.analysis.models)).toContain("77.5");
  expect(JSON.stringify(await analysisToHandOn(state))).not.toContain("77.5");
});
