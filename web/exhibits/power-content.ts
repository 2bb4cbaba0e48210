import { type CallOptions, type Power, type PowerCurveOptions, power, type Warning } from "ogive";
import { withSetting } from "../model/spec.js";
import { curvesPlot } from "../plots/curves.js";
import { type Look, paletteOf } from "../plots/look.js";
import { slopeLabel } from "../reading/terms.js";
import { brief, capitalised, count, decimal, intervalText, percent } from "../text/format.js";
import { numbersIn } from "./controls.js";
import type { Content, Picks, Subject } from "./exhibit.js";
import { effectControl, measureOf, nameOf, slopePicked } from "./power.js";
import { withWarnings } from "./tests.js";

export const numberIn = (pick: string | undefined) => (pick ? Number(pick) : undefined);

export function curveOptions(picks: Picks): PowerCurveOptions {
  const sizes = numbersIn(picks.sizes, "Sizes");
  const wanted = numberIn(picks.power);
  if (wanted !== undefined && wanted >= 1)
    throw new Error("“Power wanted” is a probability, such as 0.8 for 80%.");
  return {
    sizes: sizes.length > 0 ? sizes : undefined,
    power: wanted,
    alpha: numberIn(picks.alpha),
    replicates: numberIn(picks.replicates),
  };
}

interface Words {
  /** What a size counts, in the plural. */
  units: string;
  /** A sentence on the studies that were simulated. */
  studies: string;
  known?: Warning[];
}

function verdict({ needed, power: wanted, curve }: Power, units: string): string {
  if (!needed) return "";
  const near = curve.find(({ size }) => size >= needed.estimate) ?? curve.at(-1);
  const events = near?.events && Math.round((near.events * needed.estimate) / near.size);
  const [size, low, high] = [needed.estimate, needed.low, needed.high].map(count);
  return `A power of ${percent(wanted)} needs ${size} ${units} (${low} to ${high}, allowing for the simulation’s error)${events ? `, with about ${count(events)} events` : ""}. `;
}

export function powerFigure(result: Power, { units, studies, known = [] }: Words): Content {
  const { curve, needed, replicates, alpha, warnings } = result;
  const method = `Each point is the share of ${count(replicates)} simulated studies in which a two-sided Wald test at the ${percent(alpha)} level rejected, and the band is its 95% Monte Carlo interval.`;
  function plot(look: Look) {
    const line = {
      name: "Power",
      group: 0,
      points: true,
      x: curve.map(({ size }) => size),
      y: curve.map((point) => point.power.estimate),
      low: curve.map((point) => point.power.low),
      high: curve.map((point) => point.power.high),
    };
    const titles = { xTitle: capitalised(units), yTitle: "Power" };
    const drawn = curvesPlot({ curves: [line], ...titles, isProbability: true }, look);
    const guide = {
      type: "line",
      layer: "below",
      line: { color: paletteOf(look).faint, width: 1, dash: "dot" },
    } as const;
    const level = result.tested.every(({ effect }) => effect === 0) ? alpha : result.power;
    drawn.layout.shapes = [
      { ...guide, xref: "paper", x0: 0, x1: 1, y0: level, y1: level },
      ...(needed ? [{ ...guide, x0: needed.estimate, x1: needed.estimate, y0: 0, y1: level }] : []),
    ];
    return drawn;
  }
  return {
    caption: withWarnings(`${verdict(result, units)}${studies} ${method}`, warnings, known),
    numbers: [
      ["size", "power", "monte_carlo_error", "low", "high", "rows", "events", "failed"],
      ...curve.map(({ size, power: { estimate, stdError, low, high }, rows, events, failed }) => [
        ...[size, estimate, stdError, low, high],
        ...[rows, events, failed],
      ]),
    ],
    plot,
  };
}

export async function powerContent(
  { fit, table }: Subject,
  picks: Picks,
  call?: CallOptions,
): Promise<Content> {
  const slope = slopePicked(fit, picks);
  const label = slopeLabel(slope, fit);
  const { value, label: field } = effectControl(fit, picks);
  const measure = measureOf(slope, fit);
  if (value === "") {
    const found = slope.ratio ?? slope;
    return {
      caption: `Type the smallest effect that would matter in “${field}”. This study’s own estimate is only a guide: the power at that value merely restates its p-value.`,
      numbers: [
        ["term", "estimate", "low", "high"],
        [label, found.estimate, found.low, found.high],
      ],
      grid: {
        head: ["In this study", capitalised(measure), `${percent(fit.level)} CI`],
        rows: [{ cells: [label, decimal(found.estimate, 2), intervalText(found, 2)] }],
      },
    };
  }
  const complete = ["missing", "imputations"].reduce(
    (spec, key) => withSetting(spec, key, undefined),
    fit.spec,
  );
  const options = {
    ...curveOptions(picks),
    term: nameOf(slope),
    [slope.ratio ? "ratio" : "effect"]: Number(value),
    followUp: numberIn(picks.followUp),
  };
  const result = await power(table, complete, options, call);
  const units = result.unit === "rows" ? "observations" : `clusters of ${result.unit}`;
  const followed = options.followUp ? `, followed to time ${options.followUp} at most` : "";
  const studies = `The ${measure} for ${label} is taken to be ${brief(Number(value))}, in studies with predictors and outcomes like those of this one’s complete rows${followed}.`;
  const known = [...fit.warnings, ...result.warnings.filter(({ code }) => code === "rows-dropped")];
  return powerFigure(result, { units, studies, known });
}
