export interface ChiSquareTest {
  statistic: number;
  df: number;
  pValue: number;
}

export interface ComparedModel {
  formula: string;
  logLik: number;
  /** Number of estimated parameters. */
  df: number;
  aic: number;
  bic: number;
  /** Likelihood-ratio test between this fit and the one before it, where one is valid. */
  test?: ChiSquareTest & {
    /** The larger fit adds a variance, and the p-value allows for its boundary at zero. */
    boundary?: boolean;
  };
  /** Why there is no test against the fit before. */
  note?: string;
}

/** `statistic`, `df` and `pValue` repeat the test of the last two fits, or are null without one. */
export interface Comparison {
  statistic: number | null;
  df: number | null;
  pValue: number | null;
  /** In the order given. */
  models: ComparedModel[];
}

export interface CompareOptions {
  /** Vouches that the fits are nested where their formulas do not show it. */
  nested?: boolean;
}
