import type { ColumnType, MissingMark, ReadOptions, TableWarning } from "../types/table.js";
import { generalMarks, MissingMarks, marksByColumn } from "./missing.js";

/** What the steps of reading one table share. */
export class Context {
  readonly options: ReadOptions;
  /** The marks of all columns together, for judging a layout before the columns have names. */
  readonly missing: MissingMarks;
  readonly warnings: TableWarning[] = [];
  /** By column, the numbers that the file itself labels as no answer. */
  readonly suspectCodes = new Map<string, number[]>();
  rowNumbers: Uint32Array | undefined;
  /** Semicolons suggest a country where 1.234 may well be a thousand and more. */
  pointMayGroup = false;
  /** The cells were passed to a call as they are, so advice cannot name a reading option. */
  withoutFile = false;
  readonly #general: MissingMarks;
  readonly #byColumn: Map<string, MissingMark[]>;

  constructor(options: ReadOptions) {
    this.options = options;
    this.#general = new MissingMarks(generalMarks(options), options.notMissing);
    this.#byColumn = marksByColumn(options);
    this.missing = this.#withMarks([...this.#byColumn.values()].flat());
  }

  missingIn(name: string): MissingMarks {
    const own = this.#byColumn.get(name);
    return own ? this.#withMarks(own) : this.#general;
  }

  rowNumber(index: number): number {
    return this.rowNumbers?.[index] ?? index + 1;
  }

  forcedType(name: string): ColumnType | undefined {
    const { types } = this.options;
    return types && Object.hasOwn(types, name) ? types[name] : undefined;
  }

  /** `shareable` says the same without a cell or a row. Only that may go into a result. */
  warn(code: TableWarning["code"], message: string, column?: string, shareable?: string): void {
    this.warnings.push({
      code,
      message,
      ...(column !== undefined && { column }),
      ...(shareable !== undefined && { shareable }),
    });
  }

  #withMarks(marks: readonly MissingMark[]): MissingMarks {
    return new MissingMarks([...this.#general.added, ...marks], this.options.notMissing);
  }
}
