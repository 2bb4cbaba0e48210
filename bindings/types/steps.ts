import type { CallOptions } from "./spec.js";
import type { Data, MissingMark, ReadInput, ReadOptions } from "./table.js";

/** Keeps the rows that pass a test, such as `age >= 40`. A row whose test is missing goes. */
export interface KeepStep {
  keep: string;
}

/** Keeps the rows that have a value in each of these columns. */
export interface CompleteStep {
  complete: string[];
}

/** Makes or replaces a column, from an expression such as `time / 365.25`. */
export interface DeriveStep {
  derive: string;
  as: string;
}

/** Renames or merges values. Those that `to` does not list stay as they are. */
export interface RecodeStep {
  recode: string;
  /** By old value, the new one. Null is missing. */
  to: Record<string, string | number | null>;
  /** A column for the result. By default, the same one. */
  into?: string;
}

/** Cuts numbers into ordered bands, the first and last of which have no outer limit. */
export interface BandStep {
  band: string;
  at: number[];
  /** A value at a cut goes in the band below it, as in R's `cut`, and not in the one above. */
  right?: boolean;
  /** One more than there are cuts. */
  labels?: string[];
  into?: string;
}

/** Makes these values of one column missing. */
export interface MissingStep {
  missing: string;
  codes: MissingMark[];
}

/** Says how tables and plots name a column. */
export interface LabelStep {
  label: string;
  as?: string;
  unit?: string;
}

/** Turns each row into one for each occasion. */
export interface LongStep {
  /** By new column, the columns that it stacks, in order of occasion. */
  long: Record<string, string[]>;
  /** A new column for the occasion. */
  time: string;
  /** Its values; by default 1, 2, 3 and so on. */
  times?: number[] | string[];
  /** A new column that numbers the rows as they were. */
  id?: string;
}

/** Cuts each row's follow-up into start-stop rows. */
export interface SplitStep {
  /** The time at which follow-up ends. */
  split: string;
  /** The status, which only a row's last piece keeps. */
  event: string;
  /** Times for all rows, or a column with the time at which an exposure starts. */
  at: number[] | string;
  /** A new column for the period or, with an exposure, for 0 before it and 1 after. */
  into: string;
  /** The time at which follow-up starts. Without it, a column `start` is made, from zero. */
  entry?: string;
  /** The status of a piece without an event; by default 0 or false. */
  censored?: string | number;
  /** A new column that numbers the rows as they were. */
  id?: string;
}

/** Adds the columns of a second table to the rows with the same key. */
export interface JoinStep {
  /** Its name in the call's `tables`. */
  join: string;
  by: string | string[];
  /** The key's names in the second table, if they differ. */
  on?: string | string[];
  /** Which to add; by default, all but the key. */
  columns?: string[];
  /** Goes before the name of each added column. */
  prefix?: string;
  /** What becomes of a row without a match. By default it is kept, with missing values. */
  unmatched?: "keep" | "drop";
  /** Lets a row have several matches, and repeats it for each. */
  many?: boolean;
  /** How to read the second table, if it is given as a file. */
  read?: ReadOptions;
}

export interface StepsByKind {
  keep: KeepStep;
  complete: CompleteStep;
  derive: DeriveStep;
  recode: RecodeStep;
  band: BandStep;
  missing: MissingStep;
  label: LabelStep;
  long: LongStep;
  split: SplitStep;
  join: JoinStep;
}

export type StepKind = keyof StepsByKind;
export type Step = StepsByKind[StepKind];

/** What one step did. `rowCount` is `rowsBefore - removed + added`. */
export interface StepReport {
  kind: StepKind;
  step: Step;
  rowsBefore: number;
  removed: number;
  added: number;
  rowCount: number;
  /** The columns that it read, and those that it made or changed. */
  reads: string[];
  writes: string[];
  /** Of `keep`: the removed rows whose test was missing. */
  undecided?: number;
  /** Of `join`: the rows that found no match. */
  unmatched?: number;
  /** Of `recode` and `missing`: the cells that changed. */
  changed?: number;
}

export interface PrepareOptions extends CallOptions {
  /** By name, the tables or files that steps join. */
  tables?: Record<string, Data | ReadInput>;
}
