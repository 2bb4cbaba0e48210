import { type Fit, predict } from "ogive";
import type { Curve } from "../plots/curves.js";
import { timeOf } from "../reading/outcome.js";
import { decimal, intervalText, percent } from "../text/format.js";
import type { Exhibit, Subject } from "./exhibit.js";
import { curvesContent, predictedRow } from "./figures.js";
import { caterpillar, unitName } from "./random-effects.js";
import { heldControls, heldText, scenario } from "./scenario.js";
import { isSmooth, timesFor } from "./survival-curves.js";
import { verdictOf } from "./tests.js";

const applies = ({ fit }: Subject) => fit.frailty !== undefined;

export const frailtySpread: Exhibit = {
  id: "frailty",
  kind: "table",
  title: "Frailty",
  applies,
  build({ fit: { frailty, random, randomTest, level } }) {
    const label = frailty?.distribution === "gamma" ? "SD of exp f" : "SD of f";
    const [estimate, low = null, high = null] = random.flatMap((one) => [
      one.sd[0],
      one.sdLow[0],
      one.sdHigh[0],
    ]);
    const tests =
      verdictOf("no frailty, allowing for the boundary at zero", randomTest) +
      verdictOf("a frailty that does not depend on covariates", frailty?.covariateTest);
    const classes = (frailty?.classes ?? []).flatMap(({ size, share }, k): [string, number][] => [
      [`f in class ${k + 1}`, size],
      [`Share of class ${k + 1}`, share],
    ]);
    return {
      caption: `SD, standard deviation of the frailty${frailty?.covariateTest ? ", at the mean of its covariates" : ""}.${tests}`,
      numbers: [
        ["parameter", "estimate", "low", "high"],
        [label, estimate, low, high],
        ...classes.map((row) => [...row, null, null]),
      ],
      grid: {
        head: ["Parameter", "Estimate", `${percent(level)} CI`],
        rows: [
          { cells: [label, decimal(estimate), intervalText({ low, high })] },
          ...classes.map(([name, value]) => ({ cells: [name, decimal(value), ""] })),
        ],
      },
    };
  },
};

export const posteriorFrailties: Exhibit = {
  id: "frailties",
  kind: "figure",
  title: "Posterior frailties",
  applies: (subject) => applies(subject) && Boolean(subject.fit.random[0]?.effects.length),
  async build(subject, picks) {
    const effects = (subject.fit.random[0]?.effects ?? []).toSorted(
      (a, b) => (a.estimate[0] ?? 0) - (b.estimate[0] ?? 0),
    );
    return {
      ...(await caterpillar.build(subject, picks)),
      numbers: [
        ["unit", "estimate", "low", "high", "mean_of_exp", "probability_frail"],
        ...effects.map(({ level, estimate, low, high, multiplier, probability }, i) => [
          ...[unitName(subject.fit, level, i), estimate[0], low[0], high[0]],
          ...[multiplier, probability],
        ]),
      ],
    };
  },
};

function frailtiesToDraw({ frailty }: Fit): Record<string, number> {
  if (frailty?.classes)
    return Object.fromEntries(frailty.classes.map(({ size }, k) => [`Class ${k + 1}`, size]));
  return frailty?.distribution === "binary"
    ? { "Not frail": 0, Frail: frailty.size ?? 1 }
    : { "exp f = 0.5": -Math.LN2, "exp f = 1": 0, "exp f = 2": Math.LN2 };
}

export const frailtyCurves: Exhibit = {
  id: "frailty-curves",
  kind: "figure",
  title: "Marginal and conditional survival",
  applies,
  controls: ({ fit }, picks) => heldControls(fit, picks).filter(({ minor }) => minor),
  async build(subject, picks, call) {
    const { fit } = subject;
    const times = await timesFor(subject, scenario(fit, picks), call);
    const subjects = [
      { name: "Population", whom: { effects: "population" as const } },
      ...Object.entries(frailtiesToDraw(fit)).map(([name, frailty]) => ({
        name,
        whom: { frailty },
      })),
    ];
    const curves: Curve[] = [];
    for (const [group, { name, whom }] of subjects.entries()) {
      const options = { ...whom, type: "survival" as const, times };
      const { y } = predictedRow(await predict(fit, scenario(fit, picks), options, call), 0);
      curves.push({ name, group, x: [0, ...times], y: [1, ...y], step: !isSmooth(fit) });
    }
    return curvesContent(
      { curves, xTitle: timeOf(fit), yTitle: "Survival probability", isProbability: true },
      `The population’s curve is averaged over the frailty f; the others are for a subject whose frailty is known.${heldText({ ...fit, random: [] }, picks)}`,
    );
  },
};
