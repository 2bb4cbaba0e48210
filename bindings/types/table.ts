import type { Fault } from "../errors.js";

interface ColumnBase {
  name: string;
  /** Why this column cannot be trusted. A call that uses the column fails with it; others go on. */
  fault?: Fault;
}

export interface NumberColumn extends ColumnBase {
  type: "number";
  /** NaN is missing. */
  values: Float64Array;
}

export interface TextColumn extends ColumnBase {
  type: "text";
  /** Indices into `labels`; -1 is missing. */
  codes: Int32Array;
  labels: string[];
  /** The file itself gives `labels` their order, as SPSS and Stata value labels do. */
  ordered?: boolean;
}

export type Column = NumberColumn | TextColumn;

/** Plain data: it survives `structuredClone` and `postMessage`. */
export interface Table {
  name?: string;
  rowCount: number;
  columns: Column[];
  /** Each row's number in the user's file, for messages. Without it, rows count from 1. */
  rowNumbers?: Uint32Array;
}

export type Cell = number | string | boolean | null | undefined;

/** A table, an object of columns, or an array of row objects. */
export type Data = Table | Record<string, ArrayLike<Cell>> | readonly Record<string, Cell>[];
