import {
  type CallOptions,
  type CurveSpec,
  type CurveTest,
  cumulativeIncidence,
  type Estimate,
  kaplanMeier,
  type SurvivalCurve,
  type SurvivalCurves,
} from "ogive";
import { columnOf, tally } from "../data/columns.js";
import { statusIn } from "../model/competing.js";
import { isGrouped } from "../model/grouping.js";
import { hasIntervals } from "../model/traits.js";
import { responseOf } from "../reading/outcome.js";
import type { Outline } from "../reading/outline.js";
import { brief, counted, decimal, listed } from "../text/format.js";
import type { Subject } from "./exhibit.js";
import { type Groups, groupColumn } from "./groups.js";
import { pText } from "./tests.js";

export function estimatorOf({ spec }: Outline): string {
  if (spec.competing) return "Aalen-Johansen";
  return hasIntervals(spec) ? "Turnbull" : "Kaplan-Meier";
}

/** A sentence for a caption, with a space before it, if the status may hide competing events. */
export function censoringCaution({ fit, table }: Subject<Outline>): string {
  const column = columnOf(table, statusIn(fit.spec.formula).column);
  if (fit.spec.competing || !column || (tally(column)?.length ?? 0) < 3) return "";
  return ` Every other value of ${column.name} counts as censoring. If one prevents the event, these estimates overstate its risk: mark that value as competing.`;
}

/**
 * A curve for each group, on the rows of the fit: of cumulative incidence where events compete, and
 * otherwise of survival. An empty group has none. `strata` are terms that split the curves further.
 */
export async function observedCurves(
  subject: Subject<Outline>,
  groups: Pick<Groups, "labels" | "of">,
  call?: CallOptions,
  options: Pick<CurveSpec, "times" | "restrictedMean"> = {},
  strata: string[] = [],
) {
  const { fit, table } = subject;
  const column = groupColumn(subject, groups);
  const { weights, subset, survey, competing } = fit.spec;
  const data = { ...table, columns: [...table.columns, column] };
  const spec: CurveSpec = {
    formula: `${responseOf(fit)} ~ ${[column.name, ...strata].join(" + ")}`,
    subset,
    level: fit.level,
    // Turnbull's curves take no design, and are only ever drawn without their errors.
    ...(hasIntervals(fit.spec) ? { weights: weights ?? survey?.weights } : { weights, survey }),
    ...options,
  };
  const found = await (competing
    ? cumulativeIncidence(data, { ...spec, competing }, call)
    : kaplanMeier(data, spec, call));
  const byGroup = groups.labels.map((_, i) =>
    found.curves.find((curve) => curve.group[column.name] === `g${i}`),
  );
  return { ...found, byGroup };
}

export const observedSurvival = async (
  subject: Subject<Outline>,
  groups: Pick<Groups, "labels" | "of">,
  call?: CallOptions,
  times?: number[],
) => (await observedCurves(subject, groups, call, { times })).byGroup;

/** The places of a curve's corners. Of a huge one, only those that a screen could tell apart. */
export function cornersIn({ time, estimate, competing }: SurvivalCurve): number[] {
  const resolution = time.length > 2000 ? 0.001 : 0;
  let last = competing ? 0 : 1;
  return [...time.keys()].filter((i) => {
    const height = estimate[i] ?? 0;
    const isCorner = Math.abs(last - height) > resolution || i === time.length - 1;
    if (isCorner) last = height;
    return isCorner;
  });
}

export function corners(curve: SurvivalCurve) {
  const places = cornersIn(curve);
  const pick = (values: number[]) => places.map((i) => values[i] ?? 0);
  return { x: pick(curve.time), y: pick(curve.estimate) };
}

export function medianText({ estimate, low, high }: Estimate): string {
  const text = (time: number | null) => (time === null ? "not reached" : brief(time));
  return estimate === null ? text(null) : `${text(estimate)} (${text(low)} to ${text(high)})`;
}

export const testName = ({ method }: CurveTest) =>
  method === "gray" ? "Gray’s test" : "Log-rank test";

/** This and the next are sentences for a caption, with a space before them, or nothing. */
export function testText({ test }: SurvivalCurves, strata: string[] = []): string {
  if (!test) return "";
  const within = strata.length > 0 ? ` within strata of ${listed(strata)}` : "";
  return ` ${testName(test)}${within}: χ² = ${decimal(test.statistic, 2)} on ${test.df} df, ${pText(test.pValue)}.`;
}

export function rowsCaution({ fit: { spec, rows } }: Subject<Outline>): string {
  const lost = (rows.inSubset ?? rows.given) - rows.used;
  const gaps =
    lost > 0
      ? ` As in the model, ${counted(lost, "row")} ${lost === 1 ? "is" : "are"} left out.`
      : "";
  return `${gaps}${isGrouped(spec) && !spec.survey ? " Intervals and tests here treat the rows as independent." : ""}`;
}
