// What a script must know to read the columns of a file as they were read here.
import type { Column, Detected, MissingByColumn, ReadOptions, Table } from "ogive";

export interface SourceColumn {
  column: Column;
  /** Its name in the script. */
  name: string;
  /** Counts from 1. */
  position: number;
  /** The cells that stand for a missing value, besides those that are no number or date. */
  marks: string[];
  missing: number;
}

export interface Source extends Detected {
  file: string;
  /** The rows that hold data, as a spreadsheet numbers them. Empty ones between them do not count. */
  first: number;
  last: number;
  rowCount: number;
  columns: SourceColumn[];
}

const USUAL_MARKS = "NA N/A n/a #N/A #NA . NaN nan NULL null #NULL! <NA> \\N".split(" ");

function usualMarks({ notMissing = [] }: ReadOptions): string[] {
  return USUAL_MARKS.filter((mark) => !notMissing.includes(mark));
}

function marksOf(name: string, { missing = [], missingByColumn = {} }: ReadOptions): string[] {
  const own = (marks: MissingByColumn) => (Object.hasOwn(marks, name) && marks[name]) || [];
  const general = Array.isArray(missing) ? missing : own(missing as MissingByColumn);
  return [...general, ...own(missingByColumn)].map(String);
}

function countMissing(column: Column): number {
  return column.type === "text"
    ? column.codes.reduce((sum, code) => sum + Number(code < 0), 0)
    : column.values.reduce((sum, value) => sum + Number(Number.isNaN(value)), 0);
}

/** `wanted` gives the script's name for each column to read. */
export function sourceOf(
  file: string,
  table: Table,
  options: ReadOptions,
  wanted: Map<string, string>,
): Source {
  const columns = table.columns.flatMap((column, k) => {
    const name = wanted.get(column.name);
    if (name === undefined) return [];
    const missing = countMissing(column);
    const usual = column.type === "text" ? usualMarks(options) : [];
    const marks = missing > 0 ? [...usual, ...marksOf(column.name, options)] : [];
    return [{ column, name, position: k + 1, marks, missing }];
  });
  const { rowCount, rowNumbers } = table;
  const rows = { first: rowNumbers?.[0] ?? 1, last: rowNumbers?.at(-1) ?? rowCount, rowCount };
  return { format: "csv", ...table.detected, file, ...rows, columns };
}
