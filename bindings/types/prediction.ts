import type { Warning } from "./fit.js";

export interface PredictOptions {
  /**
   * Ordinal: `probability` (default) of each category, or `cumulative` P(Y ≤ category); for a
   * numeric outcome also `mean`, `quantile` and `exceedance`. Multinomial: `probability`.
   * Times to an event: `survival` (default), `cumulative` P(T ≤ t), its `odds`, `hazard`,
   * `cumulative-hazard`, a `quantile` of time, or the `restricted-mean` time free of the event up to
   * each of `times`; with `cure`, the `cured` fraction.
   * With `competing`: the absolute risk, `incidence` (default), and the two of the hazard.
   * Censored: `quantile` (default), `mean`, or with `times` those of survival.
   * Gee: the `mean` (default) of each outcome, and `probability` for one of categories.
   * All: the `linear` predictor.
   */
  type?:
    | "probability"
    | "cumulative"
    | "survival"
    | "incidence"
    | "linear"
    | "mean"
    | "quantile"
    | "exceedance"
    | "restricted-mean"
    | "odds"
    | "hazard"
    | "cumulative-hazard"
    | "cured";
  /** Survival: when to predict. By default, at every event time, or 100 even times. */
  times?: readonly number[];
  /** `quantile`: which ones; [0.5] by default. */
  probabilities?: readonly number[];
  /** Ordinal `exceedance`: each y of P(Y > y). */
  values?: readonly number[];
  /** Ordinal and multinomial: which categories to predict. By default, all. */
  categories?: readonly (string | number)[];
  /**
   * With random effects, whom to predict for: each row's own `cluster` (the default; the population
   * if that is not known), a `typical` cluster whose effects are zero, or the `population` average.
   */
  effects?: "cluster" | "typical" | "population";
  /** With a frailty, in place of `effects`: predict for a subject whose frailty f is this. */
  frailty?: number;
  /** Confidence level; by default, the fit's. */
  level?: number;
}

/** Matrices are indexed [row][category or time]. A row with a missing predictor holds NaN. */
export interface Prediction {
  type: string;
  /** Confidence level of `low` and `high`. */
  level: number;
  /** The category or time of each column. */
  columns: string[] | number[];
  estimate: number[][];
  stdError: number[][];
  low: number[][];
  high: number[][];
  /** With random effects, whom each row is for. `partial`: only some of its factors are known. */
  effects?: ("cluster" | "typical" | "population" | "partial" | "given")[];
  warnings: Warning[];
}
