import type { Fault } from "../errors.js";
import type { Context } from "./context.js";
import { Draft } from "./draft.js";
import { type Inferred, inferColumns } from "./infer.js";
import { checkShape } from "./limits.js";
import { describe, type Shape } from "./shape.js";
import { quote } from "./text.js";

const CELLS = "A cell must be a number, a text, a boolean, a date or null.";

/** Stands for a cell that has no usable value, and becomes its column's fault. */
export class BadCell {
  readonly what: string;
  readonly remedy: string;

  constructor(what: string, remedy: string) {
    this.what = what;
    this.remedy = remedy;
  }
}

function fill(draft: Draft, cells: ArrayLike<unknown>, context: Context): Fault | undefined {
  if (cells instanceof Float64Array) {
    draft.numbers = cells;
    return undefined;
  }
  if (ArrayBuffer.isView(cells) && typeof cells[0] === "number") {
    draft.numbers = new Float64Array(cells as ArrayLike<number>);
    return undefined;
  }
  for (let row = 0; row < cells.length; row++) {
    if (draft.setCell(row, cells[row])) continue;
    const cell = cells[row];
    const { what, remedy } = cell instanceof BadCell ? cell : new BadCell(describe(cell), CELLS);
    const message = `Column ${quote(draft.name)} has ${what} in row ${context.rowNumber(row)}. ${remedy}`;
    return { code: "bad-value", message };
  }
  return undefined;
}

/** Turns columns of JavaScript values into typed ones. */
export function convert({ names, rowCount, cellsOf }: Shape, context: Context): Inferred {
  checkShape(rowCount, names.length);
  const drafts = names.map((name) => new Draft(name, rowCount, context.missingIn(name)));
  const faults = drafts.map((draft) => fill(draft, cellsOf(draft.name), context));
  const inferred = inferColumns(drafts, context);
  for (const [index, column] of inferred.columns.entries()) {
    const fault = faults[index];
    if (fault) column.fault = fault;
  }
  return inferred;
}
