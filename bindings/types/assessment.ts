import type { Warning } from "./fit.js";

export interface AssessOptions {
  /** For times and censored numbers. By default, round numbers near the quartiles of the events. */
  times?: readonly number[];
  /** For categories. By default all, or round numbers near the quartiles of a long scale. */
  categories?: readonly (string | number | boolean)[];
  /** The risks at which one would treat, for net benefit. By default 0.01, 0.02, … 0.99. */
  thresholds?: readonly number[];
  /** The most groups in a calibration plot: 10. */
  bins?: number;
  /** Whom a fit with random effects predicts for: by default, the population. */
  effects?: "population" | "typical" | "cluster";
  /** The rows to assess, in place of the fit's `subset`; or false for all. */
  subset?: string | false;
  /** How many resamples to repeat the whole fit on. Only for the rows that gave the fit. */
  optimism?: number;
  seed?: number;
  level?: number;
}

/** What cannot be computed is null. */
export interface Measure<Value = number | null> {
  estimate: Value;
  stdError: Value;
  low: Value;
  high: Value;
  /** With `optimism`: the estimate less its optimism. */
  corrected?: Value;
}

/** With an entry for each of the assessment's `columns`. */
export type MeasureByColumn = Measure<(number | null)[]>;

/** For each group of rows with like predictions, what was observed. */
export interface CalibrationPoints extends Measure<(number | null)[]> {
  predicted: number[];
  count: number[];
}

export interface Calibration {
  /** One is right. Below that, the predictions are too extreme. */
  slope: Measure & { method: "refit" | "logistic" };
  /** Observed over expected or, for a mean, observed less expected. */
  inTheLarge: MeasureByColumn & {
    scale: "ratio" | "difference";
    observed: (number | null)[];
    expected: (number | null)[];
  };
  /** What must be added to the predicted log odds for their mean risk to be right. */
  intercept?: MeasureByColumn;
  /** For each column. */
  points: CalibrationPoints[];
}

export interface Brier extends MeasureByColumn {
  /** Of predicting the observed risk for everyone. */
  null: MeasureByColumn;
  /** One less the ratio of the two. */
  scaled: MeasureByColumn;
}

/** Indexed by column and then by threshold. Treating nobody has a net benefit of zero. */
export interface NetBenefit extends Measure<(number | null)[][]> {
  thresholds: number[];
  treatAll: (number | null)[][];
}

export interface Assessment {
  level: number;
  /** What each column predicts: the event by a time, at least a category, above a value, just one category, or a mean. */
  event: "by" | "at-least" | "above" | "equal" | "mean";
  columns: number[] | string[];
  /** The rows used, and the observations and events that they count. */
  rows: number;
  nobs: number;
  events?: number;
  /** Harrell's C. Above 0.5 is better than chance. */
  concordance: Measure;
  calibration: Calibration;
  /** Absent for a mean. */
  brier?: Brier;
  netBenefit?: NetBenefit;
  optimism?: { replicates: number; failed: number };
  warnings: Warning[];
}
