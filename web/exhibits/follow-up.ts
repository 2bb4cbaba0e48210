import type { CallOptions, Table } from "ogive";
import { cellText, columnOf } from "../data/columns.js";
import { strataIn } from "../model/predictors.js";
import type { Subject } from "./exhibit.js";
import { observedSurvival } from "./observed-survival.js";

/** For each of `rows`, when its stratum's follow-up ended. A curve says nothing after that. */
export async function followUpEnds(subject: Subject, rows: Table, call?: CallOptions) {
  const names = subject.fit.predictors
    .filter(({ name, type }) => type === "factor" && strataIn(subject.fit.spec).includes(name))
    .map(({ name }) => name);
  const stratumIn = (table: Table) => {
    const columns = names.flatMap((name) => columnOf(table, name) ?? []);
    return (row: number) => columns.map((column) => cellText(column, row)).join("\n");
  };
  const wanted = Array.from({ length: rows.rowCount }, (_, row) => stratumIn(rows)(row));
  if (names.length === 0) return wanted.map(() => Infinity);
  const stratumOf = stratumIn(subject.table);
  const groups = { labels: wanted, of: (row: number) => wanted.indexOf(stratumOf(row)) };
  const curves = await observedSurvival(subject, groups, call);
  return wanted.map((stratum) => curves[wanted.indexOf(stratum)]?.time.at(-1) ?? Infinity);
}
