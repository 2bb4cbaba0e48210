import { expect, test } from "vitest";
import { EXAMPLES } from "../../web/data/examples.ts";
import { survivalCurves } from "../../web/exhibits/survival-curves.ts";
import { EXHIBITS } from "../../web/families/exhibit-lists.ts";
import { intervalsPlot } from "../../web/plots/intervals.ts";
import { PRINT } from "../../web/plots/look.ts";
import { logTicks, roundTicks } from "../../web/plots/ticks.ts";
import { subjectOf } from "./support.js";

const bare = { levels: {} };
const CASES = [
  ...EXAMPLES.map(({ id }) => [id, {}]),
  ["wine", { formula: "response ~ temp" }],
  ["wine", { formula: "rating ~ 1" }],
  ["wine", { model: "gee", family: "ordinal", cluster: "judge" }],
  ["wine", { model: "gee", formula: "cbind(rating, response) ~ temp + s(judge)" }],
  [
    "wine",
    { model: "censored", formula: "response ~ temp", scale: "~ contact", distribution: "weibull" },
  ],
  ["pbc", { spline: { knots: "bic", degree: 2 }, link: { logarithmic: 0.5 } }],
  [
    "veteran",
    {
      formula: "Surv(time, status) ~ karno + strata(trt)",
      breaks: 100,
      nonParallel: "~ karno",
      ...bare,
    },
  ],
  ["wine", { formula: "rating ~ temp + (1 + temp | judge)", quadrature: { points: 3 } }],
  ["wine", { model: "multinomial", formula: "contact ~ response + (1 | judge)" }],
  ["veteran", { formula: "Surv(month, status) ~ karno + (1 | celltype)" }],
  ["wine", { nonParallel: "~ contact", scale: "~ temp", type: "continuation" }],
  ["wine", { formula: "Interval(rating, rating) ~ temp", method: "em" }],
  ["veteran", { model: "cox", formula: "Surv(time, status) ~ karno + strata(celltype)" }],
  ["wine", { formula: "contact ~ response + factor(judge)", link: "probit" }],
  [
    "veteran",
    {
      model: "cox",
      formula:
        'survival::Surv(time, status) ~ rcs(karno, 3) + relevel(celltype, ref = "large") + cluster(trt)',
      ...bare,
    },
  ],
  [
    "veteran",
    {
      model: "cox",
      formula: "Surv(time, status) ~ cut(karno, c(0, 50, 100)) * strata(trt)",
      ...bare,
    },
  ],
  ["lung", { formula: "Surv(time, status) ~ poly(age, 2) + is.na(wt.loss)" }],
  ["wine", { link: { t: 4 } }],
  ["cosmesis", { cure: "~ 1", baseline: "weibull" }],
  ...[
    { model: "cox", nonParallel: "~ karno", breaks: [90, 180] },
    { model: "cox", ties: "exact", penalty: "firth" },
    { baseline: "spline", nonParallel: "~ karno" },
    { baseline: "weibull", penalty: "firth" },
  ].map((more) => ["veteran", { formula: "Surv(time, status) ~ karno + trt", ...bare, ...more }]),
  [
    "lung",
    { model: "survival", formula: "Surv(time, status) ~ age", cure: "~ sex", baseline: "spline" },
  ],
  ["progression", { hazard: "subdistribution" }],
  ["progression", { model: "survival", breaks: 24 }],
  ["progression", { formula: 'Surv(months, cause == "pcm") ~ decades + strata(sex)' }],
  ["veteran", { formula: "Surv(time, status) ~ 1", ...bare }],
  ["veteran", { formula: "Surv(time, status) ~ ns(karno, df = 2) * trt", ...bare }],
];

test.each(CASES)("every exhibit can be made for each predictor: %s %j", async (id, changes) => {
  const subject = await subjectOf(id, changes);
  // Robustness is a dozen more fits, and has tests of its own.
  const exhibits = EXHIBITS[subject.fit.spec.model].filter(({ id }) => id !== "robustness");
  for (const exhibit of exhibits.filter((one) => one.applies?.(subject) ?? true)) {
    const choices = exhibit.controls?.(subject, {}).find(({ key }) => key === "by")?.choices ?? [];
    const term = exhibit.controls?.(subject, {}).find(({ key }) => key === "term");
    const first = term ? { term: term.choices.find(({ value }) => value).value } : {};
    if (exhibit.id === "bootstrap") first.replicates = "4";
    // Each subgroup is a fit of its own.
    if (exhibit.id === "subgroups") {
      const ticked = JSON.parse(exhibit.controls(subject, {}).at(-1).value);
      first.subgroups = JSON.stringify(
        subject.fit.missing || subject.fit.serial ? [] : ticked.slice(0, 1),
      );
      choices.length = 0;
    }
    for (const picks of [first, ...choices.map(({ value }) => ({ by: value }))]) {
      const { numbers, caption, grid, plot } = await exhibit.build(subject, picks);
      expect(numbers.flat().some(Number.isFinite), exhibit.id).toBe(true);
      expect(caption + JSON.stringify(grid ?? plot(PRINT)), exhibit.id).not.toMatch(
        /undefined|NaN/,
      );
    }
  }
});

test("Kaplan-Meier curves leave out the rows that the fit left out", async () => {
  const subject = await subjectOf("lung", { formula: "Surv(time, status) ~ age + wt.loss" });
  for (const by of ["", "age"]) {
    const { annotations } = (await survivalCurves.build(subject, { by })).plot(PRINT).layout;
    const atStart = annotations.filter(({ x, xref }) => x === 0 && xref !== "paper");
    expect(atStart.reduce((sum, { text }) => sum + Number(text), 0)).toBe(214);
  }
});

test("a separated term runs off the forest plot without squeezing the others", () => {
  const rows = [
    { label: "a", text: "", estimate: 2, low: 1.2, high: 4 },
    { label: "b", text: "", estimate: 3e9, low: 0, high: null },
  ];
  const { data, layout } = intervalsPlot({ rows, xTitle: "", isRatio: true }, PRINT);
  const [left, right] = layout.xaxis.range.map((end) => 10 ** end);
  expect(right).toBeLessThan(5);
  expect(data[0].x.slice(3, 5)).toEqual([left, right]);
  expect(data[1].marker.symbol).toEqual(["square", "triangle-right"]);
});

test("ticks are round", () => {
  expect(roundTicks(0, 0.35, 5)).toEqual([0, 0.1, 0.2, 0.3]);
  expect(logTicks(-0.4, 1.1, 8)).toEqual([0.5, 1, 2, 5, 10]);
});
