import { type Column, prepare, type Spec, type Table } from "ogive";
import { columnOf } from "../data/columns.js";
import { hasBlank } from "../model/formula.js";

/** How often each row counts, which is never outside the subset. Undefined without a subset that works. */
export async function countsInSubset(
  { subset, weights }: Spec,
  table: Table,
  signal?: AbortSignal,
): Promise<Column | undefined> {
  if (!subset || hasBlank(subset)) return undefined;
  let name = "passes";
  while (columnOf(table, name)) name += "_";
  // A test that is half typed is for the fit to explain.
  const tested = await prepare(table, [{ derive: name, as: `ifelse(${subset}, 1, 0)` }], {
    signal,
  }).catch(() => undefined);
  const passes = tested && columnOf(tested, name);
  if (passes?.type !== "number") return undefined;
  const counts = columnOf(table, weights);
  const times = (row: number) => (counts?.type === "number" ? (counts.values[row] ?? 0) : 1);
  return { ...passes, values: passes.values.map((is, row) => (is === 1 ? times(row) : 0)) };
}
