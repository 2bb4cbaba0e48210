import type { ChiSquareTest } from "./comparison.js";
import type { Estimate } from "./fit.js";

/** Options for the `( | )` terms of a formula, or for a frailty. */
export interface RandomSpec {
  /** The last three are frailties. Without a `( | )` term, each row of times has its own. */
  distribution?: "normal" | "uniform" | "gamma" | "binary" | "discrete";
  /** Terms of a frailty's log variance or, for classes, its log odds, such as `~ x`. */
  formula?: string;
  /** What a binary frailty adds to the linear predictor. 1 by default. */
  size?: number | "estimate";
  /** How many values a discrete frailty takes, from 2 to 5. 3 by default. */
  classes?: number;
  /** `shared` is one effect with a loading for each term or category. */
  structure?: "unstructured" | "diagonal" | "shared";
  /** With late entry: whether the effects' law holds at time 0, or among those who entered. */
  truncation?: "marginal" | "conditional";
}

/** By default, points are added until more change nothing. */
export interface QuadratureSpec {
  /** For each effect. One point is Laplace's approximation. */
  points?: number;
  /** Quasi-Monte Carlo with this many points in all, in place of a grid. */
  samples?: number;
  /** `false` keeps the same points for every cluster. */
  adaptive?: boolean;
}

/** How the random effects were integrated out. */
export interface Quadrature extends QuadratureSpec {
  rule: "laplace" | "gauss-hermite" | "gauss-legendre" | "quasi-monte-carlo";
  /** How far the last refinement moved the log-likelihood; null if there was none. */
  change: number | null;
}

/** The posterior mean of one level's effects, in the order of `terms`, with their spread. */
export interface LevelEffects {
  level: string;
  estimate: number[];
  stdError: number[];
  low: number[];
  high: number[];
  /** For a frailty f: the posterior mean of exp(f), which multiplies the hazard. */
  multiplier?: number;
  /** For a binary frailty: the posterior probability of being frail. */
  probability?: number;
  /** For a discrete frailty: the posterior probability of each class. */
  classes?: number[];
}

/** One `( | )` term. Arrays and matrices follow the order of `terms`. */
export interface RandomEffects {
  group: string;
  structure: string;
  /** Such as `(Intercept)`; for a multinomial model, `yes/(Intercept)`. */
  terms: string[];
  sd: number[];
  sdStdError: (number | null)[];
  sdLow: (number | null)[];
  sdHigh: (number | null)[];
  /** Null where a variance is zero. */
  correlation: (number | null)[][];
  correlationLow: (number | null)[][];
  correlationHigh: (number | null)[][];
  /** This term's share of the latent variance, where every random term is an intercept. */
  icc?: Estimate;
  effects: LevelEffects[];
}

/** A frailty. `Fit.random` holds its spread and each unit's posterior. */
export interface Frailty {
  distribution: "normal" | "gamma" | "binary" | "discrete";
  /** False if each row has its own. */
  shared: boolean;
  /** Of a binary frailty, as given or estimated. */
  size?: number;
  /** Of a discrete frailty: each value of f, and its probability at the mean of the covariates. */
  classes?: { size: number; share: number }[];
  /** Present if some row enters late. */
  truncation?: "marginal" | "conditional";
  /** The log-likelihood of each maximum that some start reached, from the highest down. */
  maxima: number[];
  /** Likelihood-ratio test of whether the law depends on the terms of `random.formula`. */
  covariateTest?: ChiSquareTest;
}
