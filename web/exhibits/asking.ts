// What the tables and figures of answers share.
import {
  type AverageBand,
  type AverageOptions,
  type Averages,
  averages,
  bootstrap,
  type CallOptions,
  type Column,
  type Estimate,
  type PredictorSummary,
} from "ogive";
import { tally } from "../data/columns.js";
import { count, decimal, intervalText, percent, ratioText } from "../text/format.js";
import { keyFor } from "./answers.js";
import { numbersIn } from "./controls.js";
import type { Picks, Subject } from "./exhibit.js";
import { groupsOf } from "./groups.js";

/** The averages, and a sentence on their intervals with a space before it. */
export async function ask(
  { fit, table }: Subject,
  picks: Picks,
  options: AverageOptions,
  call?: CallOptions,
): Promise<Averages & { method: string }> {
  const level = percent(fit.level);
  if (picks.intervals !== "bootstrap" || fit.imputation || !fit.converged) {
    const pooled = fit.imputation ? ", pooled over the imputations" : "";
    const method = ` Intervals are ${level}, by the delta method${pooled}.`;
    return { ...(await averages(fit, table, options, call)), method };
  }
  const resampled = await bootstrap(table, fit.spec, { averages: options }, call);
  const found = resampled.averages as Averages;
  const method = ` Intervals are ${level}, from the percentiles of ${count(resampled.replicates)} resamples.`;
  return { ...found, warnings: [...resampled.warnings, ...found.warnings], method };
}

export const entryAt = (band: Omit<AverageBand, "stdError">, column: number): Estimate => ({
  estimate: band.estimate[column] ?? null,
  low: band.low[column] ?? null,
  high: band.high[column] ?? null,
});

export function withInterval(one: Estimate, isRatio = false): string {
  if (one.estimate === null) return "–";
  const width = (one.high ?? 0) - (one.low ?? 0);
  const digits =
    width >= 30 ? 0 : width >= 3 ? 1 : Math.abs(one.estimate) >= 1 && width >= 0.3 ? 2 : 3;
  const [estimate, interval] = isRatio
    ? ratioText(one)
    : [decimal(one.estimate, digits), intervalText(one, digits)];
  return one.low === null && one.high === null ? estimate : `${estimate} (${interval})`;
}

/** The numbers that the reader typed for a predictor, if any. */
export function typedValues(picks: Picks, varied: PredictorSummary): number[] | undefined {
  const values = numbersIn(picks[keyFor("values", varied)], "Values");
  if (values.length === 1)
    throw new Error("“Values” needs two or more numbers to compare, such as 50, 70.");
  return values.length > 0 ? values : undefined;
}

/** A column that can split the rows: itself if it has few values, and otherwise its thirds under a new name. */
export function inBands({ fit, table }: Subject, column: Column): Column {
  if (column.type === "text" || (tally(column)?.length ?? Infinity) <= 2) return column;
  const known = fit.predictors.find(({ name }) => name === column.name);
  if (known?.type === "factor") return column;
  const whole = {
    name: column.name,
    type: "number",
    mean: 0,
    min: -Infinity,
    max: Infinity,
  } as const;
  const { labels, of } = groupsOf({ fit, table }, known ?? whole);
  let name = `${column.name} band`;
  while (table.columns.some((one) => one.name === name)) name += "_";
  const codes = Int32Array.from({ length: table.rowCount }, (_, row) => of(row));
  return { name, type: "text", labels, codes, ordered: true };
}
