import type { ChiSquareTest } from "./comparison.js";

/** A latent autoregression, for a cumulative ordinal model. It needs `time`. */
export interface SerialSpec {
  /** From 1, the default, to 10. */
  order?: number;
  /** For an order above 1 or the `cauchit` link: a power of two, chosen by the data's size if absent. */
  particles?: number;
}

/** Kendall's tau-b between outcomes that are `lag` steps apart in one series. */
export interface LagTau {
  lag: number;
  pairs: number;
  /** Null where the earlier or the later outcome never varies. */
  tau: number | null;
  /** For independent outcomes, tau lies within plus or minus this, at the fit's `level`. */
  bound: number | null;
}

export interface SerialIntegration {
  rule: "grid" | "sequential-monte-carlo";
  particles?: number;
  /** Of `logLik`: how far a finer grid moves it, or its Monte Carlo standard error. */
  error: number | null;
  /** The most that any estimate lies from where other seeds put the maximum, in standard errors. */
  distance?: number | null;
}

/** The autoregression's coefficients are in `Fit.coefficients`, with part `serial`. */
export interface SerialCorrelation {
  order: number;
  /** How many series there are. */
  series: number;
  integration: SerialIntegration;
  /** Likelihood-ratio test against independent errors. Absent with random effects. */
  test?: ChiSquareTest;
  /** The 20 shortest lags that occur, in order. */
  kendall: LagTau[];
}
