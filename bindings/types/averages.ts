import type { ChiSquareTest } from "./comparison.js";
import type { Warning } from "./fit.js";
import type { PredictOptions } from "./prediction.js";

/** A level of a factor, or a number. */
export type Setting = string | number | boolean;

export interface AverageOptions extends Omit<PredictOptions, "values"> {
  /** The predictor to set. Without it, the rows are averaged as they are. */
  variable?: string;
  /** What to set it to. By default every level; a number's values if it has ten or fewer, or else its quartiles. */
  values?: readonly Setting[];
  /** What the others are compared with; by default, the first value. */
  reference?: Setting;
  /** `reference`, the default, or `pairwise`: each later value against each earlier one. */
  compare?: "reference" | "pairwise";
  /** `difference` by default. For type `linear`, a `ratio` is the model's own, such as an odds ratio. */
  scale?: "difference" | "ratio";
  /** Columns, or expressions such as `age >= 65`, whose groups are averaged apart. */
  by?: string | readonly string[];
  /** Other predictors to give one value in every row. */
  at?: Record<string, Setting>;
  /** For type `exceedance`: each y of P(Y > y). */
  above?: readonly number[];
}

/** One entry for each of `Averages.columns`; null where there is none. */
export interface AverageBand {
  estimate: (number | null)[];
  stdError: (number | null)[];
  low: (number | null)[];
  high: (number | null)[];
}

export interface StandardisedAverage extends AverageBand {
  /** The group's level of each of `by`. */
  by: Record<string, string>;
  /** Absent without a `variable`. */
  value?: string | number;
  /** The total weight of the group's rows that have that value already, if the data have the column. */
  observed?: number;
}

/** A ratio's `stdError` is on the natural scale, and its interval and test are from the log. */
export interface Contrast extends AverageBand {
  by: Record<string, string>;
  value: string | number;
  reference: string | number;
  pValue: (number | null)[];
  /** By Holm's method, among the contrasts of one group and column. */
  adjustedPValue: (number | null)[];
  /** For a difference of linear predictors: its exp(), and what that is called. */
  ratio?: Omit<AverageBand, "stdError"> & { name: string };
  /**
   * For a difference of risks: one over it, with its sign. Where the difference's interval holds
   * zero, `low` exceeds `high`, and the interval is all that lies outside them.
   */
  numberNeeded?: AverageBand;
  /** For an ordinal outcome: the chance that a row with `value` is higher than one with `reference`, ties halved. */
  superiority?: Record<"estimate" | "stdError" | "low" | "high" | "pValue", number | null>;
}

export interface Averages {
  type: string;
  level: number;
  variable?: string;
  scale?: "difference" | "ratio";
  /** With random effects or a frailty, whom the predictions are for. */
  effects?: "cluster" | "typical" | "population";
  /** The category or time of each entry. */
  columns: string[] | number[];
  /** How many rows each group has, and their total weight. */
  groups: { by: Record<string, string>; rows: number; weight: number }[];
  averages: StandardisedAverage[];
  contrasts: Contrast[];
  /** For each column, Wald's test that the contrasts are the same in every group of `by`. */
  interaction?: ChiSquareTest[];
  warnings: Warning[];
}
