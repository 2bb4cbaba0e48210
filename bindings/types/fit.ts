import type { ChiSquareTest } from "./comparison.js";
import type { Working } from "./gee.js";
import type { Imputation } from "./imputation.js";
import type { Frailty, Quadrature, RandomEffects } from "./random.js";
import type { SerialCorrelation } from "./serial.js";
import type { KnotSearch, Smooth } from "./smooth.js";
import type { Spec } from "./spec.js";
import type { FittedSpline } from "./survival.js";
import type { ColumnLabel, TableWarning } from "./table.js";

export type WarningCode =
  | TableWarning["code"]
  | "rows-dropped"
  | "empty-level"
  | "aliased"
  | "separation"
  | "boundary"
  | "crossing"
  | "no-test"
  | "competing"
  | "method-modified"
  | "multiple-maxima"
  | "weakly-identified"
  | "failed-replicates"
  | "no-size"
  | "few-replicates"
  | "not-calibrated"
  | "not-converged"
  | "few-clusters"
  | "few-imputations"
  | "derived-column"
  | "no-interval"
  | "inexact-integral"
  | "order-matters"
  | "no-slope"
  | "past-follow-up"
  | "suspect-outcome"
  | "no-effect"
  | "no-interaction"
  | "extrapolation";

export interface Warning {
  code: WarningCode;
  message: string;
  /** The file's numbers for the first few rows concerned. Leave them out of what you hand on. */
  rows?: number[];
}

/** A number that could not be computed, or is infinite, is null. */
export interface Estimate {
  estimate: number | null;
  low: number | null;
  high: number | null;
}

export interface Coefficient extends Estimate {
  /** `location`, `threshold`, and so on. */
  part: string;
  category?: string;
  term: string;
  estimate: number;
  stdError: number | null;
  /** Wald's z, or with `survey` or imputation t. */
  statistic: number | null;
  pValue: number | null;
  /** With imputation: Barnard and Rubin's degrees of freedom. */
  df?: number | null;
  /** With imputation: the fraction of the information about it that the gaps took away. */
  missingInformation?: number | null;
  /** exp(estimate), where the model gives that a meaning. */
  ratio?: Estimate & { name: "odds ratio" | "hazard ratio" | (string & {}) };
}

/** A data column that prediction needs, with enough of its distribution to choose typical rows. */
export type PredictorSummary = (
  | { name: string; type: "number"; mean: number; min: number; max: number }
  | { name: string; type: "factor"; levels: string[]; counts: number[] }
) & {
  /** Some rows used lack it, as a term such as `is.na(x)` allows. */
  mayBeMissing?: true;
};

export interface ResponseSummary {
  /** The left side of the formula. */
  name: string;
  /** Categories in order. A numeric response with more than 100 of them lists numbers. */
  levels?: string[] | number[];
  counts?: number[];
  /** Observations known only to lie in a range of categories, which `counts` leaves out. */
  partlyClassified?: number;
  /** Equal for two fits to the same responses and weights, in any row order. */
  checksum: string;
}

export interface Baseline {
  /** A `hazard` baseline gives the hazard of each period; the others, P(T ≤ t) or P(Y ≤ y). */
  kind: "thresholds" | "step" | "hazard" | "spline" | "parametric";
  /** Event times, 100 even times for a smooth baseline, or the value just below each threshold. */
  at: number[] | string[];
  /** On the link's scale, with every column of the design at zero. Null is infinite. */
  estimate: (number | null)[];
  stdError: (number | null)[];
  /** Spline and parametric baselines: the hazard rate, with every column at zero. */
  hazard?: (number | null)[];
  /** With `strata()`: their labels, and for each entry its place among them. */
  strata?: string[];
  stratum?: number[];
  spline?: FittedSpline;
}

/** The regression of an incomplete covariate on the complete ones and those before it. */
export interface CovariateModel {
  term: string;
  /** Observations that lack it. */
  missing: number;
  model: "normal" | "logistic" | "multinomial";
  coefficients: Coefficient[];
  /** A normal model's residual standard deviation. */
  sd?: number;
}

/** How a Monte Carlo method ended. */
export interface MonteCarloError {
  /** Draws for each unit in the last E step. */
  draws: number;
  /** The most that any estimate lies from the maximum of the likelihood, in standard errors. */
  error: number | null;
}

/** Plain JSON. It holds no rows of the data. */
export interface Fit {
  formatVersion: number;
  /** The spec as given, with the defaults that define the model filled in. */
  spec: Spec;
  /** The algorithm that ran. */
  method: string;
  /** How the standard errors were found. */
  variance: string;
  /** Confidence level of `low` and `high`. */
  level: number;
  /** These three are null for a survey, and for a gee, which has `qic` in their place. */
  logLik: number | null;
  aic: number | null;
  bic: number | null;
  qic?: number | null;
  /** Number of estimated parameters, the baseline's included. */
  df: number;
  /** Observations used: the sum of the frequencies, or with `survey` the number of rows. */
  nobs: number;
  /** `inSubset` counts the rows that pass `subset`, complete or not. */
  rows: { given: number; inSubset?: number; used: number };
  /** The strata and clusters that hold a row used. Intervals and tests have `df` degrees of freedom. */
  survey?: { strata: number; clusters: number; df: number };
  /** Survival models: events counted. */
  events?: number;
  /** With `competing`: how many such events there were and, unless by Fine and Gray, their model. */
  competing?: { events: number; coefficients: Coefficient[] };
  /** How many clusters the standard errors rest on. */
  clusters?: number;
  converged: boolean;
  iterations: number;
  /** The log-likelihood, or the criterion maximised in its place, at each iteration from the start. */
  trace: number[];
  /**
   * For a step baseline's published algorithms with `accelerate: false`: in each iteration, the
   * log-likelihood after each step that the baseline took before the coefficients moved.
   */
  innerTrace?: number[][];
  monteCarlo?: MonteCarloError;
  warnings: Warning[];
  coefficients: Coefficient[];
  baseline?: Baseline;
  /** Cure models: the share that never has the event, averaged over the rows. */
  cured?: Estimate & { stdError: number | null };
  /** One for each `( | )` term, or one for a frailty. */
  random: RandomEffects[];
  /** Likelihood-ratio test against no random effects, allowing for the boundary at zero. */
  randomTest?: ChiSquareTest;
  quadrature?: Quadrature;
  frailty?: Frailty;
  smooths?: Smooth[];
  /** Present if the knots of `s()` terms were chosen from the data. */
  knotSearch?: KnotSearch;
  working?: Working;
  /** Censored models: how many outcomes are of each kind. */
  censoring?: { exact: number; left: number; right: number; interval: number };
  serial?: SerialCorrelation;
  /** With `missing: "model"`, one for each incomplete covariate, in the order of the formula. */
  missing?: CovariateModel[];
  /** With `missing: "impute"`, if a row used had a gap. `logLik`, `aic` and `bic` are then null. */
  imputation?: Imputation;
  response: ResponseSummary;
  predictors: PredictorSummary[];
  /** By name, the labels and units of the columns used, if any has one. */
  columnLabels?: Record<string, ColumnLabel>;
  /** What `predict` and `compare` need. Store it, but do not rely on its shape. */
  state: Record<string, unknown>;
}
