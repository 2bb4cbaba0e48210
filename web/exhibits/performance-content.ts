import {
  type Assessment,
  type AssessOptions,
  assess,
  type CallOptions,
  type Fit,
  type Measure,
  type MeasureByColumn,
  type Warning,
} from "ogive";
import { type Curve, curvesData, curvesPlot } from "../plots/curves.js";
import { scatterPlot, type Trend } from "../plots/scatter.js";
import { outcomeOf } from "../reading/outcome.js";
import { capitalised, count, counted, decimal, intervalText, percent } from "../text/format.js";
import type { Content, GridRow, Subject } from "./exhibit.js";
import { remembered } from "./remembered.js";
import { isOfTimes } from "./residuals.js";
import { withWarnings } from "./tests.js";

export interface Judged {
  fit: Fit;
  assessment: Assessment;
  /** Which rows were judged, unless they are the fit's own: "in others.csv". */
  where?: string;
}

export async function judged(
  { fit, table }: Subject,
  options: AssessOptions,
  call?: CallOptions,
): Promise<Judged> {
  const assessment = await remembered(fit, ["assess", options], () =>
    assess(fit, table, options, call),
  );
  return { fit, assessment, where: options.subset ? "outside the model’s subset" : undefined };
}

/** What a column predicts, to follow "risk of". */
export function targetOf({ fit, assessment: { event, columns } }: Judged, column: number): string {
  const [outcome, at] = [outcomeOf(fit), columns[column]];
  if (event === "by") return isOfTimes(fit) ? `the event by time ${at}` : `${outcome} up to ${at}`;
  if (event === "above") return `${outcome} above ${at}`;
  if (event === "mean") return `the mean of ${outcome}`;
  const isLast = String(fit.response.levels?.at(-1)) === at;
  return event === "equal" || isLast ? `${outcome} = ${at}` : `${outcome} of ${at} or above`;
}

/** The one that is named, or else the middle one. */
export function columnOf({ columns }: Assessment, named?: string): number {
  const place = columns.map(String).indexOf(named ?? "");
  return place < 0 ? columns.length >> 1 : place;
}

function captioned({ fit, assessment, where }: Judged, words: string): string {
  const { nobs, events, optimism, warnings } = assessment;
  const size = `${counted(nobs, "observation")}${events === undefined ? "" : ` (${counted(events, "event")})`}`;
  const flattery = optimism
    ? ` Corrected values have the optimism removed, by repeating the whole fit on ${count(optimism.replicates - optimism.failed)} resamples.`
    : " A model does better on those than it will on new ones.";
  const rows = where
    ? `Judged on ${size} ${where}.`
    : `Judged on the ${size} that gave the fit.${flattery}`;
  const whom =
    fit.random.length > 0
      ? " Predictions are for the whole population, without each unit’s effect."
      : "";
  // A caption may be handed on.
  const namesNoRow = ({ message }: Warning) => !/\brows? \d/.test(message);
  return withWarnings(
    `${words} ${rows}${whom}`,
    warnings.filter(namesNoRow),
    where ? [] : fit.warnings,
  );
}

function measureAt(measure: MeasureByColumn, k: number): Measure {
  const { estimate, stdError, low, high, corrected } = measure;
  const at = (values?: (number | null)[]) => values?.[k] ?? null;
  return {
    estimate: at(estimate),
    stdError: at(stdError),
    low: at(low),
    high: at(high),
    corrected: at(corrected),
  };
}

type Line = [name: string, measure: Measure];

function linesOf({ calibration: { inTheLarge, intercept }, brier }: Assessment, k: number): Line[] {
  const plain = (estimate: number | null = null) => ({
    estimate,
    stdError: null,
    low: null,
    high: null,
  });
  const named: [string, MeasureByColumn | undefined][] = [
    [`Observed ${inTheLarge.scale === "ratio" ? "/" : "−"} expected`, inTheLarge],
    ["Calibration intercept", intercept],
    ["Brier score", brier],
    ["Brier score without predictors", brier?.null],
    ["Scaled Brier score", brier?.scaled],
  ];
  return [
    ["Observed", plain(inTheLarge.observed[k])],
    ["Expected", plain(inTheLarge.expected[k])],
    ...named.flatMap(([name, measure]): Line[] => (measure ? [[name, measureAt(measure, k)]] : [])),
  ];
}

export function performanceContent(found: Judged): Content {
  const { assessment } = found;
  const { concordance, calibration, columns, optimism, brier, level } = assessment;
  const overall: Line[] = [
    ["Concordance (C)", concordance],
    ["Calibration slope", calibration.slope],
  ];
  const blocks = columns.map((_, k) => ({
    name: capitalised(`${brier ? "risk of " : ""}${targetOf(found, k)}`),
    lines: linesOf(assessment, k),
  }));
  const cellsOf = ([name, one]: Line) => [
    name,
    decimal(one.estimate),
    one.stdError === null ? "" : intervalText(one),
    ...(optimism ? [one.corrected === undefined ? "" : decimal(one.corrected)] : []),
  ];
  const rows = [
    ...overall.map((line): GridRow => ({ cells: cellsOf(line) })),
    ...blocks.flatMap(({ name, lines }): GridRow[] => [
      { kind: "heading", cells: [name] },
      ...lines.map((line): GridRow => ({ kind: "nested", cells: cellsOf(line) })),
    ]),
  ];
  const ofRisks = brier
    ? " Observed / expected should be 1, and the intercept 0. The Brier score is the mean squared error of the risks; scaled, 0 is no better than one risk for all, and 1 is perfect."
    : "";
  return {
    caption: captioned(
      found,
      `C is the share of pairs that the model puts in the right order, where 0.5 is chance. A slope below 1 means that its predictions are too extreme.${ofRisks}`,
    ),
    numbers: [
      ["of", "measure", "estimate", "std_error", "low", "high", ...(optimism ? ["corrected"] : [])],
      ...[{ name: "", lines: overall }, ...blocks].flatMap(({ name, lines }) =>
        lines.map(([measure, one]) => [
          ...[name, measure, one.estimate, one.stdError, one.low, one.high],
          ...(optimism ? [one.corrected] : []),
        ]),
      ),
    ],
    grid: {
      head: ["Measure", "Estimate", `${percent(level)} CI`, ...(optimism ? ["Corrected"] : [])],
      rows,
    },
  };
}

export function calibrationContent(found: Judged, named?: string): Content {
  const { assessment } = found;
  const column = columnOf(assessment, named);
  const points = assessment.calibration.points[column];
  if (!points?.estimate.some((value) => value !== null))
    throw new Error(assessment.warnings.at(-1)?.message ?? "Nothing is known at that time.");
  const { predicted: x, estimate: y, low, high, corrected } = points;
  const trends: Trend[] = [{ name: "Observed", x, y, low, high, isDiscrete: true }];
  if (corrected)
    trends.push({ name: "Corrected", x, y: corrected, low: [], high: [], isDiscrete: true });
  const isRisk = assessment.event !== "mean";
  const all = [...x, ...y, ...low, ...high].filter((value) => value !== null);
  const [least, most] = [isRisk ? 0 : Math.min(...all), Math.max(...all)];
  const room = 0.03 * (most - least);
  const what = isRisk ? "risk" : "mean";
  const figure = { dots: [], trends, xTitle: `Predicted ${what}`, yTitle: `Observed ${what}` };
  const target = targetOf(found, column);
  const unknown = y.includes(null)
    ? " A group with nobody followed for that long is left out."
    : "";
  return {
    caption: captioned(
      found,
      `${capitalised(isRisk ? `the risk of ${target}` : target)} in ${counted(x.length, "group")} of like predictions, with ${percent(assessment.level)} intervals. If the model is calibrated, they lie along the dashed line.${unknown}`,
    ),
    numbers: [
      ["count", "predicted", "observed", "low", "high", ...(corrected ? ["corrected"] : [])],
      ...x.map((at, i) => [
        points.count[i],
        at,
        y[i],
        low[i],
        high[i],
        ...(corrected ? [corrected[i]] : []),
      ]),
    ],
    plot: (look) =>
      scatterPlot({ ...figure, reference: "diagonal", range: [least - room, most + room] }, look),
  };
}

export function decisionContent(found: Judged, named?: string, limit?: string): Content {
  const { assessment } = found;
  const column = columnOf(assessment, named);
  const { thresholds = [], estimate, corrected, treatAll } = assessment.netBenefit ?? {};
  const own = estimate?.[column] ?? [];
  if (own.every((value) => value === null))
    throw new Error(assessment.warnings.at(-1)?.message ?? "Nothing is known at that time.");
  const percents = thresholds.map((threshold) => Math.round(100 * threshold));
  const lastUseful = percents.findLast((_, i) => (own[i] ?? 0) > 0) ?? 100;
  const end =
    Number(limit) >= 2 ? Number(limit) : Math.min(90, 10 * Math.ceil(lastUseful / 10 + 0.5));
  const x = percents.filter((at) => at <= end);
  const policies: [string, (number | null)[] | undefined][] = [
    ["By the model", own],
    ["Treat all", treatAll?.[column]],
    ["Treat none", x.map(() => 0)],
    ["By the model, corrected", corrected?.[column]],
  ];
  const curves = policies.flatMap(([name, y], group): Curve[] =>
    y ? [{ name, group, x, y: y.slice(0, x.length) }] : [],
  );
  const figure = { curves, xTitle: "Risk at which one would treat (%)", yTitle: "Net benefit" };
  const top = Math.max(...own.map((value) => value ?? 0), 0.01);
  return {
    caption: captioned(
      found,
      `Treating those whose predicted risk of ${targetOf(found, column)} reaches a threshold. Net benefit is the share rightly treated, less the share needlessly treated times the threshold’s odds. The model is worth using where its curve is above the other two.`,
    ),
    numbers: curvesData(figure).map((row) => row.slice(0, 3)),
    plot(look) {
      const plot = curvesPlot(figure, look);
      // Treating all falls far below zero, where nobody needs to follow it.
      plot.layout.yaxis = { ...plot.layout.yaxis, range: [-0.15 * top, 1.08 * top] };
      return plot;
    },
  };
}
