import type { Estimate, Fit, RandomEffects } from "ogive";
import { caterpillarPlot } from "../plots/caterpillar.js";
import { thinned } from "../plots/ticks.js";
import { withLabels } from "../reading/terms.js";
import { columnName } from "../reading/titles.js";
import { count, decimal, intervalText, percent } from "../text/format.js";
import type { Exhibit, GridRow, Picks } from "./exhibit.js";
import { verdictOf } from "./tests.js";

const MOST_LEVELS = 300;

const effectName = (term: string) => term.replace("(Intercept)", "intercept").replace("/", ": ");

function parametersOf(random: RandomEffects): (Estimate & { label: string })[] {
  const names = random.terms.map(effectName);
  const deviations = names.map((name, i) => ({
    label: `SD of ${name}`,
    estimate: random.sd[i] ?? null,
    low: random.sdLow[i] ?? null,
    high: random.sdHigh[i] ?? null,
  }));
  const correlations = names.flatMap((name, i) =>
    names.slice(0, random.structure === "diagonal" ? 0 : i).map((other, j) => ({
      label: `Correlation of ${other} and ${name}`,
      estimate: random.correlation[i]?.[j] ?? null,
      low: random.correlationLow[i]?.[j] ?? null,
      high: random.correlationHigh[i]?.[j] ?? null,
    })),
  );
  const icc = random.icc ? [{ ...random.icc, label: "Intraclass correlation" }] : [];
  return [...deviations, ...correlations, ...icc];
}

export const variances: Exhibit = {
  id: "variances",
  kind: "table",
  title: "Random effects",
  applies: ({ fit }) => fit.random.length > 0 && !fit.frailty,
  build({ fit }) {
    const verdict = verdictOf(
      "no random effects, allowing for the boundary at zero",
      fit.randomTest,
    );
    const rows = fit.random.flatMap((random): GridRow[] => [
      {
        kind: "heading",
        cells: [`${columnName(random.group, fit)} (${count(random.effects.length)} units)`],
      },
      ...parametersOf(random).map(
        (one): GridRow => ({
          kind: "nested",
          cells: [one.label, decimal(one.estimate), intervalText(one)],
        }),
      ),
    ]);
    return {
      caption: `SD, standard deviation between units, on the scale of the coefficients.${verdict}`,
      numbers: [
        ["group", "parameter", "estimate", "low", "high"],
        ...fit.random.flatMap((random) =>
          parametersOf(random).map((one) => [
            random.group,
            one.label,
            one.estimate,
            one.low,
            one.high,
          ]),
        ),
      ],
      grid: { head: ["Parameter", "Estimate", `${percent(fit.level)} CI`], rows },
    };
  },
};

/** Where each row is a unit, its rank stands for its number in the file. */
export const unitName = (fit: Fit, level: string, rank: number) =>
  fit.frailty?.shared === false ? `rank ${rank + 1}` : level;

const effectsOf = (fit: Fit) =>
  fit.random.flatMap((random) =>
    random.terms.map((term, index) => ({
      random,
      index,
      label: `${random.group}, ${effectName(term)}`,
    })),
  );

const pickedIn = (fit: Fit, picks: Picks) =>
  effectsOf(fit).find(({ label }) => label === picks.effect) ?? effectsOf(fit)[0];

export const caterpillar: Exhibit = {
  id: "caterpillar",
  kind: "figure",
  title: "Each unit’s effect",
  applies: ({ fit }) => fit.random.length > 0 && !fit.frailty,
  controls({ fit }, picks) {
    const choices = effectsOf(fit).map(({ label }) => ({ value: label, label }));
    const value = pickedIn(fit, picks)?.label ?? "";
    return choices.length > 1 ? [{ key: "effect", label: "Effect", value, choices }] : [];
  },
  build({ fit }, picks) {
    const { random, index = 0, label = "" } = pickedIn(fit, picks) ?? {};
    const all = (random?.effects ?? [])
      .map(({ level, estimate, low, high }) => ({
        level,
        estimate: estimate[index] ?? 0,
        low: low[index] ?? 0,
        high: high[index] ?? 0,
      }))
      .sort((a, b) => a.estimate - b.estimate)
      .map((unit, i) => ({ ...unit, level: unitName(fit, unit.level, i) }));
    const units = thinned(all, MOST_LEVELS);
    const group = fit.frailty?.shared === false ? "Rows" : columnName(random?.group ?? "", fit);
    const some =
      units.length < all.length
        ? ` ${MOST_LEVELS} evenly ranked units of ${count(all.length)} are drawn.`
        : "";
    return {
      caption: `${fit.frailty ? "Posterior means of the frailty f" : `Empirical Bayes estimates (${withLabels(label, fit)})`} in order, with ${percent(fit.level)} intervals.${some}`,
      numbers: [
        ["unit", "estimate", "low", "high"],
        ...all.map((one) => [one.level, one.estimate, one.low, one.high]),
      ],
      plot: (look) =>
        caterpillarPlot(units, group, fit.frailty ? "Frailty f" : "Random effect", look),
    };
  },
};
