import type { ColumnLabel, Fit } from "ogive";
import { entryOf } from "../model/spec.js";

export const titleOf = (name: string, { label = name, unit }: ColumnLabel = {}) =>
  unit ? `${label} (${unit})` : label;

/** A column as a table or an axis names it: by its label and unit, if it has them. */
export const columnTitle = (name: string, { columnLabels }: Pick<Fit, "columnLabels">) =>
  titleOf(name, entryOf(columnLabels, name));

/** A column as a sentence or a menu names it: by its label, if it has one. */
export const columnName = (name: string, { columnLabels }: Pick<Fit, "columnLabels">) =>
  entryOf(columnLabels, name)?.label ?? name;

/** A group by its level, and by its column too where the level alone would say nothing. */
export const groupName = (level: string, column: string, fit: Pick<Fit, "columnLabels">) =>
  /^([^\p{L}]*|yes|no|true|false|> .*)$/iu.test(level)
    ? `${columnName(column, fit)} ${/^[≤>]/.test(level) ? "" : "= "}${level}`
    : level;

/** So much of a column, such as "10 years" or, with no unit, "10". */
export function amountOf(
  size: number,
  name: string,
  { columnLabels }: Pick<Fit, "columnLabels">,
): string {
  const unit = entryOf(columnLabels, name)?.unit ?? "";
  const single = unit.replace(
    /^(year|month|week|day|hour|minute|second|point|decade|unit)s$/,
    "$1",
  );
  return `${size} ${size === 1 ? single : unit}`.trim();
}
