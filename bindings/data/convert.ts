import type { Fault } from "../errors.js";
import type { Column } from "../types/table.js";
import { BadCell } from "./bad-cell.js";
import type { Context } from "./context.js";
import { Draft } from "./draft.js";
import { type Inferred, inferColumns } from "./infer.js";
import { checkShape } from "./limits.js";
import { describe, type Shape } from "./shape.js";
import { settleMeaning } from "./stored.js";
import { quote } from "./text.js";

const CELLS = "A cell must be a number, a text, a boolean, a date or null.";

export function fill(draft: Draft, cells: ArrayLike<unknown>, context: Context): Fault | undefined {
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
  const read = drafts.map((draft) => {
    const given = cellsOf(draft.name);
    const stored = "cells" in given ? given : { cells: given };
    const fault = fill(draft, stored.cells, context);
    return { fault, settled: settleMeaning(draft, stored, context) };
  });
  const unsettled = drafts.filter((_, at) => !read[at]?.settled);
  const { columns: inferred, conventions } = inferColumns(unsettled, context);
  inferred.reverse();
  const columns = read.map(({ fault, settled }) => {
    const column = settled ?? (inferred.pop() as Column);
    return fault ? { ...column, fault } : column;
  });
  return { columns, conventions };
}
