import { type CallOptions, describe, type Fit, kaplanMeier, type Table } from "ogive";
import { columnOf } from "../data/columns.js";
import { columnsIn, nameIn, quoteName } from "../model/formula.js";
import { withLevelsOf } from "../model/spec.js";
import { hasIntervals, hasSeveralOutcomes } from "../model/traits.js";
import { categoriesOf, responseOf } from "../reading/outcome.js";

export interface LevelCount {
  level: string;
  n: number;
  events?: number;
}

/** What is an event, if the outcome has any to count. */
export function eventKind(fit: Fit): "time" | "category" | undefined {
  if (hasIntervals(fit.spec) || hasSeveralOutcomes(fit.spec)) return undefined;
  if (/^(\w+::)?Surv\(/.test(responseOf(fit)) && fit.spec.model !== "censored") return "time";
  return categoriesOf(fit).length === 2 ? "category" : undefined;
}

/**
 * Observations and events in each level of a column or an expression, or with neither in all.
 * Frequencies count, and sampling weights do not.
 */
export async function levelCounts(
  fit: Fit,
  rows: { table: Table; subset?: string; added: string },
  variable: string | undefined,
  call?: CallOptions,
): Promise<LevelCount[]> {
  const { table, subset } = rows;
  // The column that marks the rows has one value in them all.
  const written = variable ?? rows.added;
  const factor = `factor(${columnOf(table, written) ? quoteName(written) : written})`;
  const response = responseOf(fit);
  const { weights, levels } = withLevelsOf(fit.spec, columnsIn(factor));
  const shared = { weights, subset, levels };
  const kind = eventKind(fit);
  if (kind === "time") {
    const { curves } = await kaplanMeier(
      table,
      { ...shared, formula: `${response} ~ ${factor}` },
      call,
    );
    return curves.map(({ group, nobs, events }) => ({
      level: Object.values(group)[0] ?? "",
      n: nobs,
      events: events.reduce((sum, one) => sum + one, 0),
    }));
  }
  const by = kind === "category" ? nameIn(response) : undefined;
  const found = await describe(table, { ...shared, variables: [factor], by }, call);
  const [counted] = found.variables;
  if (counted?.type !== "factor") return [];
  const event = found.groups.findIndex(({ label }) => label === String(categoriesOf(fit)[1]));
  return counted.levels.map((level, i) => ({
    level,
    n: counted.overall.counts[i] ?? 0,
    events: counted.groups[event]?.counts[i],
  }));
}
