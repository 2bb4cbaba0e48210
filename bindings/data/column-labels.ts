import type { Fit } from "../types/fit.js";
import type { Column, ColumnLabel, Table } from "../types/table.js";

/** How a column is named in print, which a change to its values leaves alone. */
export const wordsOf = ({ label, unit }: Column): ColumnLabel => ({
  ...(label !== undefined && { label }),
  ...(unit !== undefined && { unit }),
});

/** What a result keeps of the labels of the columns that its call `used`. */
export function labelsOf({ columns }: Table, used: Set<string>): Pick<Fit, "columnLabels"> {
  const entries = columns
    .filter(({ name, label, unit }) => used.has(name) && (label ?? unit) !== undefined)
    .map((column) => [column.name, wordsOf(column)]);
  return entries.length > 0 ? { columnLabels: Object.fromEntries(entries) } : {};
}
