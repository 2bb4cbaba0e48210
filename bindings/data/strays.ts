import type { Fault } from "../errors.js";
import type { NumberColumn } from "../types/table.js";
import type { Context } from "./context.js";
import { readBareDate } from "./dates.js";
import type { Draft } from "./draft.js";
import { blankCodes } from "./missing.js";
import { countOf, quote, quoteSome } from "./text.js";

/** Names the first cell that holds a label, as in: "1O" in row 7. */
export function locate(draft: Draft, code: number, context: Context): string {
  const row = context.rowNumber(draft.codes?.indexOf(code) ?? 0);
  return `${quote(draft.labels[code] ?? "")} in row ${row}`;
}

export function cellsHolding(draft: Draft, codes: readonly number[]): number {
  return codes.reduce((sum, code) => sum + (draft.counts[code] ?? 0), 0);
}

/** The labels that have no value and are no mark for a missing one. */
export function findStrays(draft: Draft, values: readonly number[], context: Context): number[] {
  return [...draft.labels.keys()].filter(
    (code) =>
      Number.isNaN(values[code]) && !context.missing.hasAmongNumbers(draft.labels[code] ?? ""),
  );
}

function remedy(draft: Draft, strays: number[], kind: string, context: Context): string {
  if (context.withoutFile) return "Correct the data, with null for a missing value.";
  const isDayCount = (code: number) => !Number.isNaN(readBareDate(draft.labels[code] ?? ""));
  if (kind === "date" && strays.every(isDayCount)) {
    return "If these are dates that have lost their format, set the column's type to date. Otherwise correct the data.";
  }
  return (
    'Correct the data. If such a cell means missing, add it to the "missing" option; ' +
    "if the column holds categories, set its type to text."
  );
}

function strayFault(draft: Draft, strays: number[], kind: string, context: Context): Fault {
  const shown = strays.slice(0, 3);
  const more = cellsHolding(draft, strays) - shown.length;
  const cells = shown.map((code) => locate(draft, code, context)).join(", ");
  return {
    code: "bad-value",
    message:
      `Column ${quote(draft.name)} holds ${kind}s, but also ${cells}` +
      `${more > 0 ? ` and ${countOf(more, "more such cell")}` : ""}. ${remedy(draft, strays, kind, context)}`,
  };
}

/**
 * Builds a column of numbers or dates from the value of each label. A label without a value is a
 * fault, unless it marks a missing value or the user has forced the type.
 */
export function valueColumn(
  draft: Draft,
  values: readonly number[],
  kind: "number" | "date",
  context: Context,
): NumberColumn {
  const { name, codes } = draft;
  const numbers = draft.numbers ?? new Float64Array(draft.length).fill(Number.NaN);
  codes?.forEach((code, row) => {
    if (code >= 0) numbers[row] = values[code] ?? Number.NaN;
  });
  blankCodes(numbers, kind === "date" ? draft.missing.dates : draft.missing.numbers);
  const column: NumberColumn = { name, type: "number", values: numbers };
  if (kind === "date") column.date = true;

  const strays = findStrays(draft, values, context);
  const blanked = [...values.keys()].filter((code) => Number.isNaN(values[code]));
  if (strays.length > 0 && !context.forcedType(name)) {
    column.fault = strayFault(draft, strays, kind, context);
  } else if (blanked.length > 0) {
    const marks = quoteSome(blanked.map((code) => draft.labels[code] ?? ""));
    const cells = countOf(cellsHolding(draft, blanked), "cell");
    context.warn(
      "set-missing",
      `Column ${quote(name)}: read ${marks} as missing (${cells}).`,
      name,
      `Column ${quote(name)}: read what is not a ${kind} as missing (${cells}).`,
    );
  }
  return column;
}
