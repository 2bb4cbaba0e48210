// What the values of a status mean, apart from the event's. With several, each must be answered for:
// to count a competing event as censoring overstates every risk.
import type { Spec, Table } from "ogive";
import { columnOf, tally } from "../data/columns.js";
import { questionOf } from "../families/index.js";
import { competingValues, statusIn } from "../model/competing.js";
import { entryOf, withEntry } from "../model/spec.js";
import { type Draft, statusKey } from "./draft.js";

/** A column with more values is no status. */
export const MOST_VALUES = 20;

/** The status column and its values other than the event, where those could compete. */
export function statusOf(spec: Spec, table: Table) {
  const { column: name, value } = statusIn(spec.formula);
  const column = columnOf(table, name);
  if (!column || column.fault || questionOf(spec).id !== "time") return undefined;
  const labels = tally(column)?.map(({ label }) => label) ?? [];
  const others = labels.filter((label) => label !== value);
  return others.length < labels.length && labels.length <= MOST_VALUES
    ? { column, others }
    : undefined;
}

/** Those of the `others` that neither compete nor are known to be censoring. */
export function unanswered(draft: Draft, others: string[]): string[] {
  const competing = competingValues(draft.settings.competing, statusIn(draft.formula).column);
  const censoring = entryOf(draft.censoring, statusKey(draft.formula)) ?? [];
  if (!competing || censoring === "rest") return [];
  const rest = others.filter((label) => !competing.includes(label));
  // If all the others compete, the last is censoring.
  return rest.length === 1 ? [] : rest.filter((label) => !censoring.includes(label));
}

export const setCensoring = (labels: string[]) => (draft: Draft) => ({
  ...draft,
  censoring: withEntry<string[] | "rest">(draft.censoring ?? {}, statusKey(draft.formula), labels),
});
