import { type CallOptions, type Fit, kaplanMeier, type SurvivalCurve } from "ogive";
import { hasIntervals } from "../model/traits.js";
import { responseOf } from "../reading/outcome.js";
import type { Subject } from "./exhibit.js";
import { type Groups, groupColumn } from "./groups.js";

export const estimatorOf = ({ spec }: Fit) => (hasIntervals(spec) ? "Turnbull" : "Kaplan-Meier");

/** A Kaplan-Meier curve for each group, on the rows of the fit. An empty group has none. */
export async function observedSurvival(
  subject: Subject,
  groups: Pick<Groups, "labels" | "of">,
  call?: CallOptions,
  times?: number[],
) {
  const { fit, table } = subject;
  const column = groupColumn(subject, groups);
  const { weights } = fit.spec;
  const { curves } = await kaplanMeier(
    { ...table, columns: [...table.columns, column] },
    {
      formula: `${responseOf(fit)} ~ ${column.name}`,
      ...(weights && { weights }),
      ...(times && { times }),
    },
    call,
  );
  return groups.labels.map((_, i) => curves.find((curve) => curve.group[column.name] === `g${i}`));
}

/** The corners of a curve. Of a huge one, only those that a screen could tell apart. */
export function corners({ time, estimate }: SurvivalCurve) {
  const resolution = time.length > 2000 ? 0.001 : 0;
  const x: number[] = [];
  const y: number[] = [];
  for (let i = 0; i < time.length; i++) {
    const survival = estimate[i] ?? 0;
    if ((y.at(-1) ?? 1) - survival > resolution || i === time.length - 1) {
      x.push(time[i] ?? 0);
      y.push(survival);
    }
  }
  return { x, y };
}
