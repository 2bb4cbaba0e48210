import type { Column, Table } from "ogive";

export interface Tally {
  label: string;
  count: number;
}

/** More values than this are not listed one by one. */
const MOST_LISTED = 100;

export const columnOf = (table: Table, name: string | undefined) =>
  table.columns.find((column) => column.name === name);

export const isMissing = (column: Column, row: number) =>
  column.type === "number" ? Number.isNaN(column.values[row]) : column.codes[row] === -1;

export function cellText(column: Column, row: number): string {
  if (isMissing(column, row)) return "";
  if (column.type === "text") return column.labels[column.codes[row] ?? 0] ?? "";
  const value = column.values[row] ?? 0;
  const date = column.date && new Date(Math.round(value * 86_400_000)).toJSON();
  return date ? date.replace("T00:00:00.000Z", "") : String(Number(value.toPrecision(12)));
}

/** Remembers a pass over a column, which may have a million rows, for as long as the column lives. */
function once<T>(compute: (column: Column) => T): (column: Column) => T {
  const known = new WeakMap<Column, T>();
  return (column) => {
    if (!known.has(column)) known.set(column, compute(column));
    return known.get(column) as T;
  };
}

function count(column: Column, weights?: Float64Array): Tally[] | undefined {
  if (column.type === "text" && column.labels.length > MOST_LISTED) return undefined;
  const keys = column.type === "text" ? column.codes : column.values;
  const counts = new Map<number, number>();
  for (let row = 0; row < keys.length; row++) {
    if (isMissing(column, row)) continue;
    const key = keys[row] ?? 0;
    counts.set(key, (counts.get(key) ?? 0) + (weights ? weights[row] || 0 : 1));
    if (counts.size > MOST_LISTED) return undefined;
  }
  const labelOf = (key: number) => (column.type === "text" ? column.labels[key] : key);
  return [...counts]
    .sort(([a], [b]) => a - b)
    .map(([key, total]) => ({ label: String(labelOf(key)), count: total }));
}

const plainTally = once(count);
const weightedTally = once((weights) =>
  once((column) => count(column, weights.type === "number" ? weights.values : undefined)),
);

/** Each value with its count, or undefined if there are too many. Numbers come in order. */
export const tally = (column: Column, weights?: Column) =>
  weights ? weightedTally(weights)(column) : plainTally(column);

export const extent = once((column) => {
  const keys = column.type === "text" ? column.codes : column.values;
  let [min, max, missing] = [Infinity, -Infinity, 0];
  for (let row = 0; row < keys.length; row++) {
    const key = keys[row] ?? 0;
    if (isMissing(column, row)) missing++;
    else {
      if (key < min) min = key;
      if (key > max) max = key;
    }
  }
  return { min, max, missing };
});
