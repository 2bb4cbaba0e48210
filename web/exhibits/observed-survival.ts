import {
  type CallOptions,
  type CurveSpec,
  cumulativeIncidence,
  type Fit,
  kaplanMeier,
  type SurvivalCurve,
} from "ogive";
import { columnOf, tally } from "../data/columns.js";
import { statusIn } from "../model/competing.js";
import { hasIntervals } from "../model/traits.js";
import { responseOf } from "../reading/outcome.js";
import type { Subject } from "./exhibit.js";
import { type Groups, groupColumn } from "./groups.js";

export function estimatorOf({ spec }: Fit): string {
  if (spec.competing) return "Aalen-Johansen";
  return hasIntervals(spec) ? "Turnbull" : "Kaplan-Meier";
}

/** A sentence for a caption, with a space before it, if the status may hide competing events. */
export function censoringCaution({ fit, table }: Subject): string {
  const column = columnOf(table, statusIn(fit.spec.formula).column);
  if (fit.competing || !column || (tally(column)?.length ?? 0) < 3) return "";
  return ` Every other value of ${column.name} counts as censoring. If one prevents the event, these estimates overstate its risk: mark that value as competing.`;
}

/**
 * A curve for each group, on the rows of the fit: of cumulative incidence where events compete, and
 * otherwise of survival. An empty group has none. `strata` are terms that split the curves further.
 */
export async function observedCurves(
  subject: Subject,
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
  subject: Subject,
  groups: Pick<Groups, "labels" | "of">,
  call?: CallOptions,
  times?: number[],
) => (await observedCurves(subject, groups, call, { times })).byGroup;

/** The corners of a curve. Of a huge one, only those that a screen could tell apart. */
export function corners({ time, estimate, competing }: SurvivalCurve) {
  const resolution = time.length > 2000 ? 0.001 : 0;
  const x: number[] = [];
  const y: number[] = [];
  for (let i = 0; i < time.length; i++) {
    const height = estimate[i] ?? 0;
    if (
      Math.abs((y.at(-1) ?? (competing ? 0 : 1)) - height) > resolution ||
      i === time.length - 1
    ) {
      x.push(time[i] ?? 0);
      y.push(height);
    }
  }
  return { x, y };
}
