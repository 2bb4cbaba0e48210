import { fit, readTable } from "ogive";
import { expect, test } from "vitest";
import { stepOf } from "../../web/exhibits/exhibit.ts";
import { bootstrapIntervals, calibratedProfiles } from "../../web/exhibits/inference.ts";
import { EXHIBITS } from "../../web/families/exhibit-lists.ts";
import { methodsOf } from "../../web/families/methods.ts";
import { sentencesOf } from "../../web/reading/sentences.ts";
import { TWO_ROUTES, twoRoutes } from "../models/resampling/support.js";
import { subjectOf } from "./support.js";

const shownFor = (subject) =>
  EXHIBITS[subject.fit.spec.model]
    .filter((one) => !one.folded && stepOf(one) === "model" && (one.applies?.(subject) ?? true))
    .map(({ id }) => id);

test("calibrated intervals lead where Wald's are not to be trusted", async () => {
  const table = await readTable(JSON.stringify(twoRoutes(80)), { name: "routes.json" });
  const random = { distribution: "binary", formula: "~ x1" };
  const subject = { table, fit: await fit(table, { ...TWO_ROUTES, random }) };
  expect(shownFor(subject)[0]).toBe("calibrated");
  expect(shownFor(subject)).not.toContain("forest");
  expect(methodsOf(subject.fit)).toContain("calibrated by a parametric bootstrap");
  const words = () => ({ up: "more", down: "less", ratioOf: "the hazard" });
  expect(JSON.stringify(sentencesOf(subject.fit, words))).not.toContain("CI");

  const { caption, grid } = await calibratedProfiles.build(subject, {});
  expect(caption).toContain("199 samples");
  expect(grid.head.at(-1)).toBe("Cut-off");
  expect(grid.rows).toHaveLength(4);
  expect(shownFor(await subjectOf("kidney"))).not.toContain("calibrated");
});

test("the bootstrap's table says what was drawn", async () => {
  const subject = await subjectOf("wine", { cluster: "judge" });
  const cases = await bootstrapIntervals.build(subject, { replicates: "50" });
  expect(cases.caption).toContain("50 resamples of the 9 clusters of judge");
  expect(cases.grid.rows).toHaveLength(2);
  const drawn = await bootstrapIntervals.build(subject, { replicates: "50", type: "parametric" });
  expect(drawn.caption).toContain("drawn from the fit");
});
