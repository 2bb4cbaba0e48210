import type { Link } from "../links.js";
import type { QuadratureSpec, RandomSpec } from "./random.js";
import type { SerialSpec } from "./serial.js";
import type { SplineSpec } from "./survival.js";

/** What every call that reads data through a formula accepts. */
export interface DataSpec {
  /** R's notation, such as `rating ~ temp * contact` or `Surv(time, status) ~ age`. */
  formula: string;
  /** A column of frequencies. */
  weights?: string;
  /** A test that each row used must pass, such as `age >= 40`. */
  subset?: string;
  /** The order of a response, or a factor's levels with the reference first. */
  levels?: Record<string, readonly (string | number | boolean)[]>;
  /** Confidence level of intervals; 0.95 by default. */
  level?: number;
}

/** How the sample was drawn. Each member names a column. */
export interface SurveySpec {
  /** Sampling or inverse-probability weights, on any scale. */
  weights?: string;
  strata?: string;
  /** The clusters that were drawn first. Equal ids in different strata are different clusters. */
  cluster?: string;
  /** The stratum's count of clusters in the population. */
  fpc?: string;
}

export interface Spec extends DataSpec {
  model: "ordinal" | "multinomial" | "survival" | "discrete-hazard" | "cox" | "censored" | "gee";
  /** `{ logarithmic: r }` has survival (1 + r e^z)^(-1/r): `cloglog` at 0 and `logit` at 1. */
  link?: Link;
  /** Ordinal models and gees: which categories each cut compares. */
  type?: "cumulative" | "continuation" | "continuation-backward" | "adjacent";
  /** Terms that get a slope at each cut, event time or one of the `breaks`, such as `~ x`. */
  nonParallel?: string;
  /** Terms of the log of the scale, such as `~ x`. */
  scale?: string;
  /** Categories and times: `firth` keeps estimates finite under separation. */
  penalty?: "none" | "firth";
  /** Survival. The last four fix the link. */
  baseline?: "step" | "spline" | "weibull" | "exponential" | "loglogistic" | "lognormal";
  /** Of a spline baseline or, in any other model, of its `s()` terms. */
  spline?: SplineSpec;
  /**
   * A width, or increasing times. Step baseline and discrete hazard: groups times into those periods.
   * Cox: where the effects in `nonParallel` change. Spline baseline: where they have their slopes.
   */
  breaks?: number | readonly number[];
  /** Survival: the long-term terms of a cure model, such as `~ x` or `~ 1`. */
  cure?: string;
  /** Cox: how events at the same time share their risk set. `efron` by default. */
  ties?: "efron" | "breslow" | "exact";
  survey?: SurveySpec;
  /** Times to an event: a test for the events that prevent it, such as `cause == "death"`. */
  competing?: string;
  /** With `competing`. `subdistribution` is Fine and Gray's model, and needs model `cox`. */
  hazard?: "cause-specific" | "subdistribution";
  random?: RandomSpec;
  quadrature?: QuadratureSpec;
  /** Censored: the law of the outcome; `gaussian` by default. */
  distribution?: "gaussian" | "logistic" | "weibull" | "exponential" | "lognormal" | "loglogistic";
  /** Gee: `gaussian` by default. Only `binomial` and `ordinal` take a `link`. */
  family?: "gaussian" | "binomial" | "poisson" | "ordinal";
  /** Gee: the working association within a cluster or a `cbind()`; `independence` by default. */
  correlation?: "independence" | "exchangeable" | "ar1" | "unstructured";
  serial?: SerialSpec;
  /** A column that orders the rows of a cluster. With `serial`, it counts whole steps. */
  time?: string;
  /** `model` and `impute` keep the rows whose covariates are missing at random. */
  missing?: "drop" | "model" | "impute";
  /** How many copies `impute` pools. By default 20, or the percentage of incomplete rows if more. */
  imputations?: number;
  method?:
    | "newton"
    | "fisher-scoring"
    | "slr"
    | "elr"
    | "em"
    | "wls"
    | "mcem"
    | "mcqem"
    | "gee"
    | "gee2"
    | "dca"
    | "recursive"
    | "quasi-newton"
    | "po-mixture-dca"
    | "po-mixture-recursive"
    | "ph-mixture";
  /** `sandwich` is the default with `cluster`. */
  variance?:
    | "observed"
    | "sandwich"
    | "outer-product"
    | "expected"
    | "louis"
    | "quadratic-fit"
    | "imputation";
  /** A column whose equal values mark rows that are not independent. */
  cluster?: string;
  /** Multiplies a sandwich variance by G / (G - 1), for G clusters or observations. */
  smallSample?: boolean;
  /** `false` runs a fixed-point or EM method without extrapolation. */
  accelerate?: boolean;
  /** Iteration stops once the log-likelihood could rise by less than this. */
  tolerance?: number;
  maxIterations?: number;
  seed?: number;
}

export interface Progress {
  /** What is running, in words fit to show. */
  stage: string;
  iteration: number;
  logLik: number;
  /** Present from the first report of a call that is likely to take minutes, with what would shorten it. */
  notice?: string;
}

export interface CallOptions {
  /** Aborting stops the computation and rejects the call with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}
