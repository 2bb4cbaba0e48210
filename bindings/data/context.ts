import type { ColumnType, ReadOptions, TableWarning } from "../types/table.js";
import { MissingMarks } from "./missing.js";

/** What the steps of reading one table share. */
export class Context {
  readonly options: ReadOptions;
  readonly missing: MissingMarks;
  readonly warnings: TableWarning[] = [];
  rowNumbers: Uint32Array | undefined;
  /** Semicolons suggest a country where 1.234 may well be a thousand and more. */
  pointMayGroup = false;

  constructor(options: ReadOptions) {
    this.options = options;
    this.missing = new MissingMarks(options);
  }

  rowNumber(index: number): number {
    return this.rowNumbers?.[index] ?? index + 1;
  }

  forcedType(name: string): ColumnType | undefined {
    const { types } = this.options;
    return types && Object.hasOwn(types, name) ? types[name] : undefined;
  }

  warn(code: TableWarning["code"], message: string, column?: string): void {
    this.warnings.push(column === undefined ? { code, message } : { code, message, column });
  }
}
