import { readFileSync } from "node:fs";
import { readTable } from "../../bindings/read/read-table.ts";

export { readTable };

export const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));

export const days = (iso) => Date.parse(iso) / 86_400_000;

/** A column's cells with null for missing, or its fault. */
export function cellsOf(column) {
  if (column.fault) return column.fault;
  return column.type === "number"
    ? Array.from(column.values, (value) => (Number.isNaN(value) ? null : value))
    : Array.from(column.codes, (code) => column.labels[code] ?? null);
}

export const contents = (table) =>
  Object.fromEntries(table.columns.map((column) => [column.name, cellsOf(column)]));

export const read = async (input, options) => contents(await readTable(input, options));

/** Reads `cells` as the column x of a file that has nothing else to go by. */
export function tableOf(cells, options, delimiter = "\t") {
  const rows = cells.map((cell, index) => `${index + 1}${delimiter}"${cell}"`);
  return readTable([`id${delimiter}x`, ...rows].join("\n"), options);
}

export const readColumn = async (...args) => contents(await tableOf(...args)).x;

export const warningsOf = (table) => table.warnings.map(({ message }) => message).join("\n");
