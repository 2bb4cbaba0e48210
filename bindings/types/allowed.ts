import type { ResidualType } from "./residuals.js";

/** Whether something can be added to the spec while the rest of it stays as it is. */
export interface Verdict {
  allowed: boolean;
  /** Why not, in plain words, and what would work. */
  reason?: string;
  /** What stands in the way: this option itself, or another that the spec would have to give up. */
  option?: string;
}

export interface AllowedOption extends Verdict {
  /** For a choice among names, those that the spec can take. The default comes first. */
  values?: string[];
  /** The other names. A family of links, such as `t`, stands for its members. */
  refused?: { value: string; option: string; reason: string }[];
}

export type Feature =
  | "randomEffects"
  | "randomSlopes"
  | "frailty"
  | "strata"
  | "interval"
  | "lateEntry"
  | "severalOutcomes"
  | "testParallel"
  | "profile"
  | "fittedCounts"
  | "simulate"
  | "assess"
  | "optimism";

export interface Conflict {
  /** An option or a feature. */
  option: string;
  reason: string;
  /** The option is absent, and another needs it. */
  needed: boolean;
}

export interface Traits {
  outcome: "ordered" | "unordered" | "time" | "censored-number" | "mean";
  /** What the estimates maximise. */
  likelihood: "full" | "partial" | "penalised" | "composite" | "none";
  /** Whether likelihood-ratio tests and profiles hold. Sandwich errors say that they do not. */
  likelihoodRatio: boolean;
  /** What exp(slope) is called. */
  ratio: string | null;
  /** The types of `predict`, with the default first. */
  predictions: string[];
  /** Those that a fit would use. */
  method: string;
  variance: string;
}

export interface Allowed {
  /** By the spec's keys. Nested ones are dotted, as in `random.distribution`. */
  options: Record<string, AllowedOption>;
  /** What a formula may hold, and which calls apply. */
  features: Record<Feature, Verdict>;
  /** By the types of `residuals`. */
  residuals: Record<ResidualType, Verdict>;
  /** Why this very spec would be refused. Empty if only its data could stop it. */
  conflicts: Conflict[];
  traits: Traits;
}
