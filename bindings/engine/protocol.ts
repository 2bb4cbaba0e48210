import type { Fault } from "../errors.js";
import type { readTable } from "../read/read-table.js";
import type { Progress } from "../types/spec.js";
import type { Column, Table } from "../types/table.js";
import type { KnownResults, Sharing, SharingPlan } from "./sharing.js";

export type ProgressListener = (progress: Progress) => void;
export type Outcome = { result: unknown } | { error: Fault } | { postponed: KnownResults };

/** The user's data as C++ sees it. `column` must not throw. */
export interface EngineTable {
  rowCount: number;
  /** Every column of the user's data, for `.` in formulas and for suggestions. */
  names: string[];
  rowNumbers?: Uint32Array;
  column(name: string): Column;
  /** Is told the least and greatest of a column of numbers, which are found as it is copied. */
  noteRange(name: string, least: number, most: number): void;
}

export interface EmbindModule {
  run(
    operation: string,
    request: object,
    data: EngineTable | null,
    onProgress: ProgressListener,
    sharing: Sharing | null,
  ): Outcome;
}

/** The columns that a request may use, with the names of all. */
export interface Selection {
  table: Table;
  names: string[];
}

export interface ComputeTask {
  kind: "compute";
  operation: string;
  request: object;
  data: Selection | null;
  /** Without it, the run does all its independent fits itself. */
  sharing?: SharingPlan;
}

export interface ReadTask {
  kind: "read";
  args: Parameters<typeof readTable>;
}

/** One call, as plain data that can be posted to a worker. */
export type Task = ComputeTask | ReadTask;

/** A worker answers each task with any number of progress reports, then one outcome. */
export type Reply = { progress: Progress } | Outcome;
