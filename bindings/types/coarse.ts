import type { Fit } from "./fit.js";

export interface CoarsenOptions {
  /** The times to keep or, for an outcome with many values, the values. By default, round ones. */
  at?: readonly number[];
}

/** A fit that can be handed to anybody. */
export interface CoarseFit {
  /** It serves `predict` and `assess` alone. With random effects, it knows no cluster. */
  fit: Fit;
  /** The times or values at which it predicts. Absent for categories and for a censored number. */
  at?: number[];
  /** What to pass to `predict`, with `at` as its `times` or `values`. */
  type: "probability" | "cumulative" | "incidence" | "exceedance" | "quantile" | "mean";
  /**
   * The most that a risk or an end of its interval differs from the whole fit's, over some typical and
   * extreme rows. Zero, unless two causes' steps were merged.
   */
  error: number;
}
