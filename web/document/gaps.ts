// `allowed` sees no data, so it cannot know which predictors have gaps.
import type { Column, Spec, Table } from "ogive";
import { columnOf, extent, tally } from "../data/columns.js";
import { TERM_KEYS } from "../model/columns-used.js";
import { columnsIn } from "../model/formula.js";
import { formIn, termsOf } from "../model/predictors.js";
import { settingOf } from "../model/spec.js";
import { termsIn } from "./draft.js";

const incompleteAmong = (terms: string[], table: Table) =>
  terms
    .flatMap(columnsIn)
    .flatMap((name) => columnOf(table, name) ?? [])
    .filter((column) => extent(column).missing > 0);

/** With no gap to model, the fit is the plain one, and takes only that one's algorithms. */
export const modelsNoGap = (spec: Spec, table: Table) =>
  spec.missing === "model" &&
  !termsOf(spec).includes(".") &&
  incompleteAmong([...termsOf(spec), ...termsIn(spec.cure)], table).length === 0;

/** Why the gaps in these data cannot be modelled as the spec asks, if they cannot. */
export function objectionFromGaps(spec: Spec, table: Table): string | undefined {
  if (spec.missing !== "model") return undefined;
  const incompleteIn = (terms: string[]) => incompleteAmong(terms, table);
  const [elsewhere] = incompleteIn(
    TERM_KEYS.filter((key) => key !== "cure").flatMap((key) => termsIn(settingOf(spec, key))),
  );
  if (elsewhere)
    return `“${elsewhere.name}” has missing values. They can be modelled only while it has one plain slope.`;
  const isDiscrete = (column: Column) =>
    column.type === "text" ||
    formIn(spec, column.name) === "factor" ||
    tally(column)?.every(({ label }) => label === "0" || label === "1");
  const number = incompleteIn(termsOf(spec)).find((column) => !isDiscrete(column));
  return number && spec.method === "em"
    ? `EM can fill in categories, but “${number.name}” is a number.`
    : undefined;
}
