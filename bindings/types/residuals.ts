import type { Coefficient, Warning } from "./fit.js";

export type ResidualType =
  | "martingale"
  | "deviance"
  | "probability-scale"
  | "response"
  | "schoenfeld"
  | "scaled-schoenfeld"
  | "score"
  | "dfbeta";

export interface ResidualOptions {
  /** By default martingale for times, probability-scale for other ordered outcomes, else response. */
  type?: ResidualType;
  /** A column or an expression to smooth them against. Schoenfeld residuals take time by default. */
  against?: string;
  /** Multiplies each by its row's weight. By default, only `dfbeta` under `survey`. */
  weighted?: boolean;
  /** Adds them up within each cluster, if the model has `cluster` or a random term. */
  collapse?: boolean;
  /** Gives at most this many rows that have values: each column's extremes, and others at random. */
  sample?: number;
  /** Of the bands of `against`. */
  level?: number;
}

export interface ResidualSmooth {
  estimate: number[];
  stdError: (number | null)[];
  low: (number | null)[];
  high: (number | null)[];
}

export interface SmoothedAgainst {
  name: string;
  /** Beside each entry of `values`. For a factor, a place in `levels`, as `at` is. */
  values: (number | null)[];
  levels?: string[];
  at: number[];
  /** Whether `smooths` are the means at each of a few values, and not curves. */
  byValue: boolean;
  /** One for each column, from all the rows whatever the `sample`. */
  smooths: ResidualSmooth[];
}

/** These are rows of the data, so hand them on only as you would the data. */
export interface Residuals {
  type: ResidualType;
  level: number;
  /** The type, or else the slopes, categories or outcomes that the columns belong to. */
  columns: string[];
  /** Where the columns belong to slopes, those slopes. */
  coefficients?: Coefficient[];
  /** `values[row][column]` in the data's order. A row that has none is null. */
  values: (number[] | null)[];
  /** What the user's file calls each of those rows, or the first row of each cluster. */
  rows: number[];
  /** How many rows or clusters have values, before any `sample`. */
  count: number;
  /** With `collapse`: the columns that name a cluster, and the label of each entry of `values`. */
  unit?: string;
  clusters?: string[];
  against?: SmoothedAgainst;
  warnings: Warning[];
}
