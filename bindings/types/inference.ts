import type { Coefficient, Warning } from "./fit.js";
import type { ScoreTest } from "./parallel.js";
import type { PredictOptions } from "./prediction.js";
import type { Band } from "./smooth.js";

export interface ProfileOptions {
  /**
   * Coefficients (`temp=warm`, `scale/(Intercept)`), terms of the formula (`temp`) or parts
   * (`threshold`). By default, all but the thresholds.
   */
  terms?: readonly string[];
  /** Confidence level; by default, the spec's. */
  level?: number;
  /**
   * Whether the cut-off comes from a parametric bootstrap in place of chi-squared. By default, only
   * for a weakly identified frailty.
   */
  calibrate?: boolean;
  /** How many samples calibrate it: 199 at a level of 0.95. Giving it asks for calibration. */
  replicates?: number;
}

/** `low` and `high` are ±Infinity where the data set no limit, and null where none was found. */
export interface ProfiledCoefficient
  extends Pick<Coefficient, "part" | "category" | "term" | "estimate" | "low" | "high" | "ratio"> {
  /** Twice the fall in log-likelihood at each limit: 3.84 at 0.95, unless it was calibrated. */
  cutoff: number;
  /** The points of the profile that were computed, in increasing order. */
  curve: { at: number[]; logLik: number[] };
}

export interface Profile {
  level: number;
  /** The highest maximum found. */
  logLik: number;
  coefficients: ProfiledCoefficient[];
  /** Present if the cut-offs come from a parametric bootstrap. */
  calibration?: { replicates: number; failed: number };
  warnings: Warning[];
}

export interface TermTest extends ScoreTest {
  part: string;
  term: string;
  method: "likelihood ratio" | "score" | "wald";
}

export interface TermTests {
  /** The observations that every test used. */
  nobs: number;
  terms: TermTest[];
  warnings: Warning[];
}

export interface EffectOptions extends PredictOptions {
  /** Columns of the data. By default, all that the model's terms use. */
  variables?: readonly string[];
}

/** Arrays follow `MarginalEffects.columns`. */
export interface MarginalEffect extends Band {
  variable: string;
  /** The effect is of this level against `reference`. Without them, it is a slope per unit. */
  level?: string;
  reference?: string;
  pValue: (number | null)[];
}

export interface MarginalEffects {
  /** The type of prediction that changes. */
  type: string;
  level: number;
  /** Categories or times. */
  columns: string[] | number[];
  effects: MarginalEffect[];
  warnings: Warning[];
}
