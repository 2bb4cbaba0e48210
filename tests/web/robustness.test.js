import { averages, fit } from "ogive";
import { expect, test } from "vitest";
import { robustness } from "../../web/exhibits/robustness.ts";
import { PRINT } from "../../web/plots/look.ts";
import { subjectOf } from "./support.js";

async function panel(subject, picks = {}) {
  const { numbers, caption, plot } = await robustness.build(subject, picks);
  const rows = Object.fromEntries(numbers.slice(1).map(([label, ...rest]) => [label, rest]));
  expect(plot(PRINT).layout.yaxis.ticktext).toHaveLength(numbers.length - 1);
  expect(caption).not.toMatch(/undefined|NaN/);
  return { rows, caption };
}

test("each row is the same standardised difference, under one other choice", async () => {
  const subject = await subjectOf("wine");
  const { rows } = await panel(subject, { by: "contact", measure: "cumulative", category: "2" });
  const probit = await fit(subject.table, { ...subject.fit.spec, link: "probit" });
  const asked = { variable: "contact", type: "cumulative", categories: ["2"] };
  const [{ estimate, low }] = (await averages(probit, subject.table, asked)).contrasts;
  expect(rows["Link: probit"].slice(0, 2)).toEqual([estimate[0], low[0]]);
  expect(rows["Errors: robust"][0]).toBeCloseTo(rows["This model"][0], 8);
  expect(rows["Errors: robust"][1]).not.toBeCloseTo(rows["This model"][1], 4);
});

test("a Cox model is set beside other baselines and ways with gaps, refusals included", async () => {
  const formula = "Surv(time, status) ~ sex + ph.ecog";
  const { rows, caption } = await panel(await subjectOf("lung", { model: "cox", formula }));
  for (const label of ["Link: logit", "Baseline: spline", "Baseline: Weibull", "Gaps: imputed"]) {
    expect(Math.abs(rows[label][0] - rows["This model"][0]), label).toBeLessThan(0.06);
  }
  expect(rows["Gaps: modelled"][3]).toBe("refused");
  expect(caption).toContain("“Gaps: modelled” was refused.");
});

test("a model that the rows rule out is shown as failed, with none of their cells", async () => {
  const subject = await subjectOf("wine", {
    model: "censored",
    formula: "I(response - 20) ~ temp",
  });
  const { rows } = await panel(subject);
  expect(rows["Distribution: Weibull"].slice(3)).toEqual([
    "failed",
    expect.not.stringMatching(/\d/),
  ]);
  expect(rows["Distribution: Logistic"][3]).toBe("fitted");
});
