import type { Estimate } from "./fit.js";

/** Options for the `( | )` terms of a formula. */
export interface RandomSpec {
  distribution?: "normal" | "uniform";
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
