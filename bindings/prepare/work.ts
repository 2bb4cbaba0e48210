import { quote, quoteSome } from "../data/text.js";
import { type ErrorCode, OgiveError } from "../errors.js";
import type { CallOptions } from "../types/spec.js";
import type { PrepareOptions, StepReport } from "../types/steps.js";
import type { Column, NumberColumn, Table, TableWarning } from "../types/table.js";
import { gather } from "./columns.js";

export interface Setting {
  tables: NonNullable<PrepareOptions["tables"]>;
  call: CallOptions;
}

export function refuse(code: ErrorCode, message: string): never {
  throw new OgiveError(code, message);
}

export const rowNumber = (table: Table, row: number) => table.rowNumbers?.[row] ?? row + 1;

/** A column that can be trusted. `owner` names a table other than the one being prepared. */
export function columnIn({ columns }: Table, name: string, owner?: string): Column {
  const column = columns.find((one) => one.name === name);
  const where = owner === undefined ? "" : ` in ${quote(owner)}`;
  if (!column) {
    const names = quoteSome(
      columns.map((one) => one.name),
      12,
    );
    refuse(
      "unknown-column",
      `There is no column ${quote(name)}${where}. The columns are ${names}.`,
    );
  }
  if (column.fault) refuse(column.fault.code, column.fault.message);
  return column;
}

/** One step's work on a table. It replaces the table, and never writes to what it was given. */
export class Work {
  table: Table;
  readonly setting: Setting;
  readonly reads = new Set<string>();
  readonly writes = new Set<string>();
  readonly counts: Pick<StepReport, "removed" | "undecided" | "unmatched" | "changed"> = {
    removed: 0,
  };
  readonly warnings: TableWarning[] = [];

  constructor(table: Table, setting: Setting) {
    this.table = table;
    this.setting = setting;
  }

  column(name: string): Column {
    this.reads.add(name);
    return columnIn(this.table, name);
  }

  numbers(name: string): NumberColumn {
    const column = this.column(name);
    if (column.type === "number") return column;
    const row = column.codes.findIndex(
      (code) => code >= 0 && Number.isNaN(Number(column.labels[code])),
    );
    const example =
      row < 0
        ? ""
        : `, such as ${quote(column.labels[column.codes[row] ?? 0] ?? "")} in row ${rowNumber(this.table, row)}`;
    refuse(
      "bad-value",
      `${quote(name)} must hold numbers, but has categories${example}. Correct those cells, or mark them as missing.`,
    );
  }

  has(name: string): boolean {
    return this.table.columns.some((column) => column.name === name);
  }

  /** Replaces the column of that name, or goes last. */
  put(column: Column): void {
    const { columns } = this.table;
    this.writes.add(column.name);
    this.table = {
      ...this.table,
      columns: this.has(column.name)
        ? columns.map((one) => (one.name === column.name ? column : one))
        : [...columns, column],
    };
  }

  /** The same for a name that must be free. */
  add(column: Column, remedy = "Choose another name."): void {
    if (this.has(column.name))
      refuse("bad-option", `There is already a column ${quote(column.name)}. ${remedy}`);
    this.put(column);
  }

  remove(names: string[]): void {
    const columns = this.table.columns.filter(({ name }) => !names.includes(name));
    this.table = { ...this.table, columns };
  }

  /** Goes on with these rows, which may repeat. `id` names a column for their places before. */
  take(rows: Int32Array, id?: string): void {
    const { table } = this;
    const rowNumbers = new Uint32Array(rows.length);
    for (let i = 0; i < rows.length; i++) rowNumbers[i] = rowNumber(table, rows[i] as number);
    const columns = table.columns.map((column) => gather(column, rows));
    this.table = { ...table, rowCount: rows.length, rowNumbers, columns };
    if (id !== undefined)
      this.add({ name: id, type: "number", values: new Float64Array(rows).map((row) => row + 1) });
  }

  /** The message names no row and no cell that the step does not, so it may go with a fit. */
  warn(message: string, column?: string): void {
    this.warnings.push({
      code: "assumed",
      message,
      shareable: message,
      ...(column !== undefined && { column }),
    });
  }
}
