export interface ChiSquareTest {
  statistic: number;
  df: number;
  pValue: number;
  /** In a survey the p-value is from an F distribution, with `df` and this. */
  denominatorDf?: number;
}

export interface ComparedModel {
  formula: string;
  /** Number of estimated parameters. */
  df: number;
  /** Null for a survey, and for a gee, which has `qic` in their place. */
  logLik: number | null;
  aic: number | null;
  bic: number | null;
  qic?: number | null;
  /** The test between this fit and the one before it, where one is valid. */
  test?: ChiSquareTest & {
    /** Wald's test stands in where the likelihood ratio does not hold. */
    method: "likelihood ratio" | "wald";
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
