import type { Fault } from "../errors.js";
import type { StepReport } from "./steps.js";

/** How tables and plots name a column. */
export interface ColumnLabel {
  label?: string;
  unit?: string;
}

interface ColumnBase extends ColumnLabel {
  name: string;
  /** Why this column cannot be trusted. A call that uses the column fails with it; others go on. */
  fault?: Fault;
}

export interface NumberColumn extends ColumnBase {
  type: "number";
  /** NaN is missing. */
  values: Float64Array;
  /** The values are dates, as days since 1 January 1970. A time of day is a fraction. */
  date?: boolean;
}

export interface TextColumn extends ColumnBase {
  type: "text";
  /** Indices into `labels`; -1 is missing. */
  codes: Int32Array;
  labels: string[];
  /** The file itself gives `labels` their order, as value labels and R's factors do. */
  ordered?: boolean;
  /** The file's code for each of `labels`, where it labels numbers. `dead == 1` compares these. */
  numberCodes?: number[];
  /** The same, where the file labels texts. */
  stringCodes?: string[];
}

export type Column = NumberColumn | TextColumn;

/** Plain data: it survives `structuredClone` and `postMessage`. */
export interface Table {
  name?: string;
  rowCount: number;
  columns: Column[];
  /** Each row's number in the user's file, for messages. Without it, rows count from 1. */
  rowNumbers?: Uint32Array;
  /** How `readTable` understood the file. */
  detected?: Detected;
  /** What was assumed, left out or looks wrong. None of it stops a fit. */
  warnings?: TableWarning[];
  /** What each step of `prepare` did to make this table. */
  steps?: StepReport[];
}

export type Cell = number | bigint | string | boolean | Date | null | undefined;

/** A table of apache-arrow, as DuckDB-Wasm gives, or of flechette. */
export interface ArrowTable {
  numRows: number;
  schema: { fields: readonly { name: string }[]; metadata?: ReadonlyMap<string, string> | null };
  getChildAt(index: number): unknown;
}

/** A table of Arquero, with its filter and order. */
export interface ArqueroTable {
  numRows(): number;
  columnNames(): string[];
  array(name: string): ArrayLike<unknown>;
}

/** A table, an object of columns, an array of row objects, or a table of Arrow or Arquero. */
export type Data =
  | Table
  | Record<string, ArrayLike<Cell>>
  | readonly Record<string, Cell>[]
  | ArrowTable
  | ArqueroTable;

/** A file or its contents. A string is the text itself, never a path or an address. */
export type ReadInput = Blob | ArrayBuffer | ArrayBufferView | string;

export type FileFormat =
  "csv" | "excel" | "spss" | "stata" | "sas" | "r" | "parquet" | "arrow" | "json";
export type DecimalMark = "." | ",";
export type DateOrder = "dmy" | "mdy" | "ymd";
export type ColumnType = "number" | "text" | "date";
export type MissingMark = string | number;
export type MissingByColumn = Readonly<Record<string, readonly MissingMark[]>>;

/** Overrides for `readTable`. Whatever is left out is detected. */
export interface ReadOptions {
  /** The file's name, for messages. The format is told from the contents. */
  name?: string | undefined;
  /** The file to read from a zip archive. By default, its largest table. */
  member?: string | undefined;
  /** The name of a sheet, R data frame or SAS data set, or its position counting from 1. By default, the first with a table. */
  sheet?: string | number | undefined;
  /** One character. A space stands for any run of spaces and tabs. */
  delimiter?: string | undefined;
  decimal?: DecimalMark | undefined;
  /** A name that `TextDecoder` knows, such as "windows-1250" or "shift_jis". */
  encoding?: string | undefined;
  /** Marks for a missing value, besides the usual ones: a list for all columns, or lists by column. */
  missing?: readonly MissingMark[] | MissingByColumn | undefined;
  /** Lists by column, for when `missing` holds the list for all. Both apply. */
  missingByColumn?: MissingByColumn | undefined;
  /** Usual marks that are real values in this file, such as "NA" for North America. */
  notMissing?: readonly string[] | undefined;
  /** The row that holds the column names, counting from 1; 0 if there is none. */
  headerRow?: number | undefined;
  /** The first row of data, counting from 1. */
  firstRow?: number | undefined;
  /** The last row to read, counting from 1. */
  lastRow?: number | undefined;
  dateOrder?: DateOrder | undefined;
  /** Whether a spreadsheet swapped day and month in the dates it converted, where a file suggests so. */
  swappedDates?: boolean | undefined;
  /** Forces columns, by name, to a type. Cells that do not fit become missing, with a warning. */
  types?: Readonly<Record<string, ColumnType>> | undefined;
}

/** A key is absent where it does not apply. All but `format`, `members` and `sheets` are also options. */
export interface Detected {
  format: FileFormat;
  encoding?: string;
  delimiter?: string;
  decimal?: DecimalMark;
  dateOrder?: DateOrder;
  headerRow?: number;
  member?: string;
  /** The files of the archive that may be tables. */
  members?: string[];
  sheet?: string;
  /** Every sheet or table of the file, in order. */
  sheets?: string[];
}

export interface TableWarning {
  code:
    | "assumed"
    | "rows-skipped"
    | "renamed"
    | "similar-labels"
    | "set-missing"
    | "suspect-missing";
  message: string;
  column?: string;
  /** The same without any row or stray cell, for what is handed on. Not every warning has one. */
  shareable?: string;
  /** With `suspect-missing`, the suspect values, as the `missing` option takes them. */
  values?: MissingMark[];
  /** The step of `prepare` that gave it, counting from 1. */
  step?: number;
}
