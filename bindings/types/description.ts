import type { Warning } from "./fit.js";
import type { DataSpec, SurveySpec } from "./spec.js";

export interface DescribeSpec extends Omit<DataSpec, "formula"> {
  /** Columns, or expressions such as `factor(stage)`. By default, every other column that can be described. */
  variables?: readonly string[];
  /** A column whose groups are described apart, and compared. */
  by?: string;
  survey?: SurveySpec;
}

/** Counts are of observations: with `weights` they are weighted, and with `survey` they are rows. */
interface Counted {
  /** Those that have a value. */
  count: number;
  missing: number;
}

/** A mean or a proportion. With `survey` its error follows the design. */
export interface Average {
  estimate: number | null;
  stdError: number | null;
  low: number | null;
  high: number | null;
}

export interface NumberDescription extends Counted {
  mean: Average;
  sd: number | null;
  median: number | null;
  quartiles: [number | null, number | null];
  range: [number | null, number | null];
}

export interface FactorDescription extends Counted {
  /** For each level. A proportion is of those that have a value. */
  counts: number[];
  proportions: Average[];
}

interface Described<Summary> {
  name: string;
  overall: Summary;
  /** One for each of the result's `groups`. */
  groups: Summary[];
  /** Between two groups, without its sign; with more, the mean over all pairs. */
  standardisedDifference?: number | null;
}

export type DescribedVariable =
  | ({ type: "number" } & Described<NumberDescription>)
  | ({ type: "factor"; levels: string[] } & Described<FactorDescription>);

/** The baseline table of a study. */
export interface Description {
  level: number;
  count: number;
  /** Empty without `by`. */
  groups: { label: string; count: number }[];
  variables: DescribedVariable[];
  warnings: Warning[];
}
