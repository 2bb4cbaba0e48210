import { expect, test } from "vitest";
import { addTerm, choose, setResponse } from "../../web/document/draft-edits.ts";
import { setCensoring } from "../../web/document/status.ts";
import { groupComparison, restrictedMeans } from "../../web/exhibits/group-comparison.ts";
import { survivalCurves } from "../../web/exhibits/survival-curves.ts";
import { methodsOf } from "../../web/families/methods.ts";
import { timeAndStatus } from "../../web/families/shapes.ts";
import { competingValues, writeCompeting } from "../../web/model/competing.ts";
import { sessionWith, subjectOf } from "./support.js";

const SPEC = {
  model: "survival",
  formula: 'Surv(months, cause == "pcm") ~ sex',
  competing: 'cause == "death"',
};
const withStatus = (status) => setResponse({ shape: timeAndStatus, args: ["months", status] });

test("the form reads back the values that it wrote, and no other test", () => {
  const values = ['a | "b"', "c & d"];
  expect(competingValues(writeCompeting("odd name", values, true), "odd name")).toEqual(values);
  for (const other of ["cause > 1", "cause == 2 & age > 60", "other == 2"]) {
    expect(competingValues(other, "cause")).toBeUndefined();
  }
});

test("a value stops competing when it becomes the event, or the status changes", async () => {
  const both = { ...SPEC, competing: 'cause == "death" | cause == "censored"' };
  const user = await sessionWith("progression", both);
  expect((await user.draft(withStatus('cause == "death"'))).spec.competing).toBe(
    'cause == "censored"',
  );
  expect((await user.draft(withStatus("sex"))).spec.competing).toBeUndefined();
});

test("no fit is offered until each other value of the status is answered for", async () => {
  const user = await sessionWith("progression", { model: "cox", formula: "Surv(months) ~ sex" });
  expect((await user.draft(withStatus('cause == "pcm"'))).obstacle).toMatch(/is censoring or a/);
  expect((await user.draft(setCensoring(["none"]))).obstacle).toMatch(/“death” is censoring/);
  expect((await user.draft(setCensoring(["none", "death"]))).obstacle).toBeUndefined();
  expect((await user.draft(withStatus('cause == "death"'))).obstacle).toMatch(/competing event/);
  expect((await user.draft(choose("competing", 'cause == "pcm"'))).obstacle).toBeUndefined();
});

test("a whole spec, as from a link, has said what competes", async () => {
  const user = await sessionWith("progression", { ...SPEC, competing: undefined });
  expect((await user.draft()).obstacle).toBeUndefined();
});

test("no other choice makes a model of times drop its competing events", async () => {
  const user = await sessionWith("progression", SPEC);
  const form = await user.draft(choose("cure", "~ 1"));
  expect([form.spec.competing, form.spec.cure]).toEqual([SPEC.competing, undefined]);
  expect((await user.draft(addTerm("(1 | decades)"))).obstacle).toMatch(/random effects/);
});

test("with competing events, every curve is a cumulative incidence", async () => {
  const subject = await subjectOf("progression");
  const { numbers } = await survivalCurves.build(subject, { by: "" });
  expect(numbers[0][2]).toBe("Cumulative incidence");
  expect(numbers.findLast(([name]) => name === "All, Aalen-Johansen")[2]).toBeCloseTo(0.161, 3);
  const { caption, grid } = await groupComparison.build(subject, { time: "240" });
  expect(caption).toMatch(/Gray’s test: χ² = 1\.19 on 1 df/);
  expect(grid.rows[0].cells.at(-1)).toBe("0.105 (0.080 to 0.137)");
  expect(methodsOf(subject.fit)).toMatch(/cause-specific.*860 competing events/);
});

test("a status with three values and no competing one is cautioned against", async () => {
  const subject = await subjectOf("progression", { competing: undefined });
  for (const exhibit of [survivalCurves, groupComparison, restrictedMeans]) {
    expect((await exhibit.build(subject, {})).caption).toMatch(/overstate its risk/);
  }
});
