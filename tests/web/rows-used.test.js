import { fit, prepare } from "ogive";
import { expect, test } from "vitest";
import { valuesOf } from "../../web/builder/props.ts";
import { countsInSubset } from "../../web/builder/row-counts.ts";
import { repeatedRowWarnings } from "../../web/reading/repeated-rows.ts";
import { tableOf } from "./support.js";

test("the form counts categories within the subset, and keeps those that it empties", async () => {
  const table = await tableOf("wine");
  const counted = async (spec) =>
    valuesOf({ spec, table, counts: await countsInSubset(spec, table) }, "rating").map(
      ({ count }) => count,
    );
  expect(await counted({ subset: 'temp == "cold"' })).toEqual([5, 16, 13, 2, 0]);
  expect(await counted({ subset: 'temp == "cold"', weights: "rating" })).toEqual([5, 32, 39, 8, 0]);
  expect(await counted({ subset: "temp == " })).toEqual([5, 22, 26, 12, 7]);
});

const stacked = { long: { score: ["karno", "month"] }, time: "visit", id: "who" };
const split = { split: "time", event: "status", at: [50], into: "period" };
const scores = { model: "censored", formula: "score ~ trt" };
const pieces = { model: "cox", formula: "Surv(start, time, status) ~ trt" };

test.each([
  [[stacked], scores, /^Step 1 .* Choose “who” in “Rows belong together by”\.$/],
  [[stacked], { ...scores, cluster: "who" }],
  [[stacked], { ...scores, subset: "visit == 2" }],
  [[stacked, { keep: "visit == 2" }], scores],
  [[split], pieces],
  [[split], { ...pieces, variance: "sandwich" }, /That step can add such a column/],
  [[split], { ...pieces, formula: "Surv(time, status) ~ trt" }, /independent/],
])("rows that %j repeats are warned of if it matters to %j", async (steps, spec, said) => {
  const table = await prepare(await tableOf("veteran"), steps);
  const messages = repeatedRowWarnings(await fit(table, spec), table).map(({ message }) => message);
  expect(messages).toEqual(said ? [expect.stringMatching(said)] : []);
});
