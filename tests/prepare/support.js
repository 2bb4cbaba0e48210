import { readFileSync } from "node:fs";
import { prepare, readTable } from "ogive";
import { dataPath } from "../module/support.js";

export const reference = (name) => readTable(readFileSync(dataPath(name)));

export const columnOf = (table, name) => table.columns.find((one) => one.name === name);

/** A column's cells, with null for missing. */
export function cellsOf(table, name) {
  const { values, codes, labels } = columnOf(table, name);
  return values
    ? Array.from(values, (value) => (Number.isNaN(value) ? null : value))
    : Array.from(codes, (code) => labels[code] ?? null);
}

export const namesOf = (table) => table.columns.map(({ name }) => name);

/** The error that the steps end in. */
export const failureOf = (...args) =>
  prepare(...args).then(
    () => ({ code: "none", message: "" }),
    (error) => error,
  );
