import type { ColumnLabel, Fit } from "ogive";
import { entryOf } from "../model/spec.js";

export const titleOf = (name: string, { label = name, unit }: ColumnLabel = {}) =>
  unit ? `${label} (${unit})` : label;

/** A column as a table or an axis names it: by its label and unit, if it has them. */
export const columnTitle = (name: string, { columnLabels }: Pick<Fit, "columnLabels">) =>
  titleOf(name, entryOf(columnLabels, name));
