import { readFileSync } from "node:fs";
import { fit, kaplanMeier } from "ogive";
import { expect, test } from "vitest";
import {
  contentOf,
  exhibitsOf,
  methodsFor,
  subjectOf,
  warningsOf,
} from "../../web/article/contents.ts";
import { setSteps } from "../../web/document/analysis.ts";
import { choose } from "../../web/document/draft-edits.ts";
import { characteristics } from "../../web/exhibits/characteristics.ts";
import { observedSurvival } from "../../web/exhibits/observed-survival.ts";
import { remediesFor } from "../../web/session/remedies.ts";
import { dataPath } from "../module/support.js";
import { sessionWith } from "./support.js";

const nhanes = () => new File([readFileSync(dataPath("nhanes"))], "nhanes.csv");
const CHOLESTEROL = { model: "ordinal", formula: "cholesterol ~ female" };
const DESIGN = { weights: "w", strata: "stratum", cluster: "psu" };
const COX = { model: "cox", formula: "Surv(time, status) ~ karno + celltype" };
const designing = Object.entries(DESIGN).map(([key, name]) => choose(`survey.${key}`, name));

test("the form states a design and a subset, and the methods tell of both", async () => {
  const user = await sessionWith(nhanes(), CHOLESTEROL);
  expect((await user.draft(choose("subset", "race == ?"))).obstacle).toContain("Finish");
  await user.draft(choose("subset", "race == 3"), ...designing);
  const result = await user.fit();
  expect(result.spec).toEqual({ ...CHOLESTEROL, subset: "race == 3", survey: DESIGN });
  const methods = methodsFor(result);
  expect(methods).toContain(`We used the ${result.fit.rows.inSubset.toLocaleString("en-US")} of`);
  expect(methods).toContain("sampling weights (w)");
  expect(methods).not.toContain("Further settings");
});

test("a survey fit warns that a step has removed rows", async () => {
  const user = await sessionWith(nhanes(), { ...CHOLESTEROL, survey: DESIGN });
  const said = async () =>
    warningsOf(await user.fit())
      .map(({ message }) => message)
      .join();
  await user.edit(setSteps([{ derive: "x", as: "w" }]));
  expect(await said()).not.toContain("Preparing the data");
  await user.edit(setSteps([{ keep: "female == 1 | race == 3" }]));
  expect(await said()).toContain("“Only rows where” (in Use only some rows) in place of the step");
});

test("one click turns fractional counts into sampling weights", async () => {
  const result = await (await sessionWith(nhanes(), { ...CHOLESTEROL, weights: "w" })).fit();
  const { spec, about } = (await remediesFor(result)).find(({ code }) => code === "assumed");
  expect(spec).toEqual({ ...CHOLESTEROL, survey: { weights: "w" } });
  expect(warningsOf(result).find(({ message }) => message.includes(about)).message).toContain(
    "as “Sampling weights” (in Survey design) in place of “Counts”",
  );
  expect((await fit(result.dataset.table, spec)).survey).toBeDefined();
});

test("observed curves and the baseline table keep to the subset", async () => {
  const result = await (await sessionWith("veteran", { ...COX, subset: "karno >= 60" })).fit();
  const [curve] = await observedSurvival(subjectOf(result), { labels: ["All"], of: () => 0 });
  const spec = { formula: "Surv(time, status) ~ 1", subset: "karno >= 60" };
  expect(curve.estimate).toEqual(
    (await kaplanMeier(result.dataset.table, spec)).curves[0].estimate,
  );

  const picks = { characteristics: { by: "celltype" } };
  const { grid } = await contentOf(characteristics, { ...result, picks });
  // From R.
  expect([grid.head[1], grid.rows[0].cells.slice(0, 2)]).toEqual([
    "All\nn = 85",
    ["karno", "71.9 (10.2)"],
  ]);
});

test("the baseline table shows nothing of a group of one", async () => {
  const rows = Array.from({ length: 20 }, (_, i) =>
    [i % 3, i ? "ab"[i % 2] : "c", i ? i : 7.654].join(),
  );
  const file = new File([["y,arm,x", ...rows].join("\n")], "few.csv");
  const result = await (
    await sessionWith(file, { model: "ordinal", formula: "y ~ x + arm" })
  ).fit();
  const picks = { characteristics: { by: "arm" } };
  const { grid, numbers } = await contentOf(characteristics, { ...result, picks });
  expect([grid.head[4], grid.rows[0].cells[4]]).toEqual(["c\nn = 1", "–"]);
  expect(numbers.flat()).not.toContain(7.654);
});

test.each([
  [COX, { weights: "karno", strata: "trt" }],
  [{ model: "ordinal", formula: "trt ~ karno + celltype" }, { weights: "time" }],
])("every exhibit of a survey fit can be built: %j", async (spec, survey) => {
  const result = await (
    await sessionWith("veteran", { ...spec, survey, subset: "karno > 20" })
  ).fit();
  for (const { exhibit } of exhibitsOf(result))
    expect((await contentOf(exhibit, result)).numbers.length, exhibit.id).toBeGreaterThan(1);
});
