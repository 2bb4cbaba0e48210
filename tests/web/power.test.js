import { power } from "ogive";
import { expect, test } from "vitest";
import { powerCurve } from "../../web/exhibits/power.ts";
import { inTrialWords, trialContent } from "../../web/exhibits/trial.ts";
import { PRINT } from "../../web/plots/look.ts";
import { subjectOf } from "./support.js";

const few = { sizes: "30, 100, 400", replicates: "30" };

test("power waits for an effect, and then is that of the slope picked", async () => {
  const subject = await subjectOf("wine");
  const picks = { ...few, slope: "location/contact=yes", "effect location/temp=warm": "9" };
  expect((await powerCurve.build(subject, picks)).caption).toMatch(/^Type the smallest effect/);

  const typed = { ...picks, "effect location/contact=yes": "2.5" };
  const { caption, numbers, plot } = await powerCurve.build(subject, typed);
  const options = { term: "contact", ratio: 2.5, sizes: [30, 100, 400], replicates: 30 };
  const { curve, needed } = await power(subject.table, subject.fit.spec, options);
  expect(numbers.slice(1).map((row) => row[1])).toEqual(curve.map((one) => one.power.estimate));
  expect(caption).toContain(`A power of 80% needs ${needed.estimate} observations`);
  expect(plot(PRINT).layout.shapes[1].x0).toBe(needed.estimate);
});

test.each([
  [{}, /people in both arms.*proportional odds.*Odds ratio of a higher category: 1\.8/],
  [{ outcome: "time", hazardRatio: "0.4" }, /about \d+ events.*Cox’s model/],
  [{ outcome: "number", clusterSize: "3", sizes: "10, 100" }, /clusters in both arms/],
])("a trial is planned from %j", async (picks, said) => {
  expect((await trialContent({ ...few, ...picks })).caption).toMatch(said);
});

test("a trial's errors name the fields", async () => {
  const picks = { oddsRatio: "-1" };
  const { message } = await trialContent(picks).catch((error) => error);
  expect(inTrialWords(message, picks)).toMatch(/^“Odds ratio of a higher category” must/);
});
