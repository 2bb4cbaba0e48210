import { OgiveError } from "../errors.js";
import type { ArqueroTable, ArrowTable, Column, Table, TextColumn } from "../types/table.js";
import { arrowColumn, isArrowTable } from "./arrow.js";
import type { Stored } from "./stored.js";
import { quote } from "./text.js";

/** An object of columns, an array of rows or an Arrow table, seen alike. */
export interface Shape {
  names: string[];
  rowCount: number;
  cellsOf(name: string): ArrayLike<unknown> | Stored;
}

const SHAPES =
  "Pass a table from readTable, an object of columns such as { x: [1, 2] }, " +
  "an array of rows such as [{ x: 1 }, { x: 2 }], or an Arrow table.";

export function isRecord(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

export function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  const kind = Object.prototype.toString.call(value).slice(8, -1);
  return `${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind}`;
}

export function isTable(data: unknown): data is Table {
  return isRecord(data) && typeof data.rowCount === "number" && Array.isArray(data.columns);
}

function isSound(column: Column, rowCount: number): boolean {
  if (column.type === "number") {
    return column.values instanceof Float64Array && column.values.length === rowCount;
  }
  const { codes, labels } = column;
  if (!(codes instanceof Int32Array) || codes.length !== rowCount) return false;
  return Array.isArray(labels) && codes.every((code) => code >= -1 && code < labels.length);
}

export function namesIn(table: Table): string[] {
  return table.columns.map((column: unknown, index) => {
    if (isRecord(column) && typeof column.name === "string") return column.name;
    throw new OgiveError("bad-value", `Column ${index + 1} of the table has no name. ${SHAPES}`);
  });
}

function checkFileCodes(column: TextColumn): void {
  for (const [key, type] of [
    ["numberCodes", "number"],
    ["stringCodes", "string"],
  ] as const) {
    const codes: unknown = column[key];
    if (codes === undefined) continue;
    const fits = Array.isArray(codes) && codes.length === column.labels.length;
    if (fits && Array.from(codes).every((code) => typeof code === type && !Number.isNaN(code)))
      continue;
    throw new OgiveError(
      "bad-value",
      `The ${key} of column ${quote(column.name)} must be an array with one ${type} for each label. Correct or remove them.`,
    );
  }
}

export function checkColumn(column: Column, rowCount: number): void {
  if (isSound(column, rowCount)) {
    if (column.type === "text") checkFileCodes(column);
    return;
  }
  throw new OgiveError(
    "bad-value",
    `Column ${quote(column.name)} does not hold the table's ${rowCount} rows as readTable ` +
      "gives them. A table survives structuredClone but not JSON; read the file again.",
  );
}

function shapeOfRows(rows: readonly unknown[]): Shape {
  const names = new Set<string>();
  for (const [index, row] of rows.entries()) {
    if (!isRecord(row)) {
      const problem = `Row ${index + 1} is ${describe(row)}, not an object with a key for each column.`;
      throw new OgiveError("bad-value", `${problem} ${SHAPES}`);
    }
    for (const name of Object.keys(row)) names.add(name);
  }
  const records = rows as readonly Record<string, unknown>[];
  return {
    names: [...names],
    rowCount: rows.length,
    cellsOf: (name) => records.map((row) => (Object.hasOwn(row, name) ? row[name] : undefined)),
  };
}

function shapeOfColumns(data: Record<string, unknown>): Shape {
  const columns = new Map<string, ArrayLike<unknown>>();
  for (const [name, cells] of Object.entries(data)) {
    if (!isList(cells)) {
      const problem = `Column ${quote(name)} is ${describe(cells)}, not an array.`;
      throw new OgiveError("bad-value", `${problem} ${SHAPES}`);
    }
    const [first] = columns;
    if (first && first[1].length !== cells.length) {
      throw new OgiveError(
        "bad-value",
        `Columns must be equally long, but ${quote(first[0])} has length ${first[1].length} and ` +
          `${quote(name)} has length ${cells.length}. Use null for a missing value.`,
      );
    }
    columns.set(name, cells);
  }
  const [firstCells] = columns.values();
  return {
    names: [...columns.keys()],
    rowCount: firstCells?.length ?? 0,
    cellsOf: (name) => columns.get(name) ?? [],
  };
}

function shapeOfArrow(table: ArrowTable): Shape {
  const names = table.schema.fields.map(({ name }) => name);
  const cellsOf = (name: string) => {
    if (names.indexOf(name) === names.lastIndexOf(name))
      return arrowColumn(table, names.indexOf(name));
    const message = `The Arrow table has several columns called ${quote(name)}. Rename all but one.`;
    throw new OgiveError("ambiguous", message);
  };
  return { names: [...new Set(names)], rowCount: table.numRows, cellsOf };
}

function isArqueroTable(data: unknown): data is ArqueroTable {
  const { columnNames, numRows, array } = (data ?? {}) as Partial<ArqueroTable>;
  return [columnNames, numRows, array].every((method) => typeof method === "function");
}

/** Whether data are the table of another library. */
export const isForeignTable = (data: unknown) => isArrowTable(data) || isArqueroTable(data);

export function shapeOf(data: unknown): Shape {
  if (isArrowTable(data)) return shapeOfArrow(data);
  if (isArqueroTable(data))
    return {
      names: data.columnNames(),
      rowCount: data.numRows(),
      cellsOf: (name) => data.array(name),
    };
  if (Array.isArray(data)) return shapeOfRows(data);
  if (isRecord(data)) return shapeOfColumns(data);
  const remedy = data instanceof Promise ? "Await it first." : SHAPES;
  throw new OgiveError("bad-value", `The data are ${describe(data)}. ${remedy}`);
}
