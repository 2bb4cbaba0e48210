import type { Warning } from "./fit.js";

/** `statistic` and `pValue` are null where the data cannot support the test; a warning says so. */
export interface ScoreTest {
  statistic: number | null;
  df: number;
  pValue: number | null;
}

/** A small p-value says that some slope differs between cuts or times. */
export interface ParallelTest extends ScoreTest {
  /** Which test was made, such as `score` (Rao's) or `generalised score`. */
  method: string;
  /** Each term of the formula alone, with the others kept parallel. */
  terms: (ScoreTest & { term: string })[];
  warnings: Warning[];
}
