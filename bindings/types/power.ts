import type { Warning } from "./fit.js";
import type { Spec } from "./spec.js";

export interface PowerCurveOptions {
  /** Rows, or clusters where there are any. By default, six about the size that is needed. */
  sizes?: number[];
  /** The power that is wanted; 0.8 by default. */
  power?: number;
  /** The level of the two-sided test; 0.05 by default. */
  alpha?: number;
  /** Studies at each size; 500 by default. */
  replicates?: number;
  /** The same seed gives the same digits on any number of workers. */
  seed?: number;
}

export interface PowerOptions extends PowerCurveOptions {
  /**
   * What is tested: a coefficient (`arm=new`, or in full `location/arm=new`), or all those of a
   * term (`arm`). By default, the formula's first term.
   */
  term?: string;
  /** The true value of the coefficient tested. By default, its estimate. */
  effect?: number;
  /** The same as an odds, hazard or other ratio. */
  ratio?: number;
  /** True values for any coefficients, named as `term` is. */
  coefficients?: Record<string, number>;
  /** Whoever is still followed is censored at this time. */
  followUp?: number;
  /** `observed`, the default, censors as the data are censored. With `none`, only `followUp` does. */
  censoring?: "observed" | "none";
}

interface TrialDesign {
  /** Treated units for each control; 1 by default. */
  allocation?: number;
  /** People in each cluster. A size then counts clusters. */
  clusterSize?: number;
  /** The share of the latent variance that lies between clusters. */
  icc?: number;
  /** What is given an arm: whole `clusters`, the default, or `individuals` within them. */
  randomise?: "clusters" | "individuals";
  /** The planned model, if it is not the usual one for the outcome. */
  analysis?: Partial<Omit<Spec, "formula">>;
}

export interface OrdinalTrial extends TrialDesign {
  /** Of the control arm's categories, from the lowest. */
  probabilities: number[];
  /** The odds ratio of a higher category. */
  ratio: number;
}

export interface SurvivalTrial extends TrialDesign {
  /** The control arm's median time. */
  median: number;
  /** The hazard ratio. */
  ratio: number;
  /** How long the last to enter is followed. */
  followUp: number;
  /** How long it takes everyone to enter; 0 by default. */
  accrual?: number;
  /** The share that would be lost by `followUp` if none had the event; 0 by default. */
  dropout?: number;
  /** Of the Weibull law. The default, 1, is a constant hazard. */
  shape?: number;
}

export interface NormalTrial extends TrialDesign {
  /** Within an arm, and within a cluster if there are any. */
  sd: number;
  difference: number;
}

export type Trial = OrdinalTrial | SurvivalTrial | NormalTrial;

/** With its Monte Carlo error, and a 95% interval for that error. */
export interface Simulated {
  estimate: number;
  stdError: number;
  low: number;
  high: number;
}

export interface PowerPoint {
  size: number;
  power: Simulated;
  /** Studies that could not be analysed. They count as finding no effect. */
  failed: number;
  /** Means over the other studies. */
  rows: number | null;
  events?: number;
}

export interface Power {
  /** The coefficients that are tested together, with their true values. */
  tested: {
    part: string;
    category?: string;
    term: string;
    effect: number;
    ratio?: { name: string; value: number };
  }[];
  /** What a size counts: "rows", or the name of the clusters. */
  unit: string;
  alpha: number;
  power: number;
  replicates: number;
  curve: PowerPoint[];
  /** The smallest size with the wanted `power`. Null unless the curve crosses it. */
  needed: Simulated | null;
  warnings: Warning[];
}
