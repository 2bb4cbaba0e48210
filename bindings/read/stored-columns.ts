import type { Context } from "../data/context.js";
import { fill } from "../data/convert.js";
import { Draft } from "../data/draft.js";
import { checkShape } from "../data/limits.js";
import type { Stored } from "../data/stored.js";
import { tidy } from "../data/text.js";
import type { Column } from "../types/table.js";
import { columnsOfVariables, type Variable } from "./labelled.js";
import { nameColumns } from "./names.js";

export interface StoredVariable extends Stored {
  /** Value labels, of number codes or of text codes. */
  valueLabels?: ReadonlyMap<number, string> | undefined;
  textLabels?: ReadonlyMap<string, string> | undefined;
}

/** Makes the columns of a file that knows their types. `read` is called for one at a time. */
export function storedColumns(
  header: readonly string[],
  rowCount: number,
  read: (index: number) => StoredVariable,
  context: Context,
): Column[] {
  checkShape(rowCount, header.length);
  const variables = nameColumns(header, context).map((name, index): Variable => {
    const { cells, textLabels, ...meaning } = read(index);
    const draft = new Draft(name, rowCount, context.missingIn(name));
    if (!textLabels?.size) return { ...meaning, draft, fault: fill(draft, cells, context) };
    const codes = Array.from(cells, (cell) => (typeof cell === "string" ? tidy(cell) : undefined));
    const labels = new Map([...textLabels].map(([code, label]) => [tidy(code), label]));
    return { ...meaning, draft, coded: { cells: codes, labels } };
  });
  return columnsOfVariables(variables, context);
}
