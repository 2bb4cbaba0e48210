/** The I-splines of a survival baseline. */
export interface SplineSpec {
  /** From 1 to 5. By default 3; a search by `aic` or `bic` tries 2 and 3 unless this is given. */
  degree?: number;
  /**
   * Interior knots: how many, where, or the criterion that chooses from 0 to 20 of them. By
   * default the cube root of the number of events, and at most 10, with up to 4 more in a long tail.
   */
  knots?: number | readonly number[] | "aic" | "bic";
  /**
   * Evenly between the boundary knots (the default for a count of `knots`), or at quantiles of the
   * event times. With neither a count nor this, all knots go where the events are.
   */
  placement?: "equal" | "quantile";
  /** The boundary knots. Outside them the baseline odds or cumulative hazard is a straight line. */
  boundary?: readonly [number, number];
}

export interface SplineCandidate {
  degree: number;
  /** How many interior knots. */
  knots: number;
  logLik: number;
  df: number;
  aic: number;
  bic: number;
  converged: boolean;
  chosen: boolean;
}

export interface FittedSpline {
  degree: number;
  /** Where the interior knots are. */
  knots: number[];
  boundary: [number, number];
  /** Indexed [stratum][I-spline], with every column of the design at zero. Null is infinite. */
  weights: (number | null)[][];
  /** For each stratum, the rise before and after the boundary knots, if they leave any time out. */
  outerWeights?: (number | null)[][];
  /** Present after a search. */
  criterion?: "aic" | "bic";
  candidates?: SplineCandidate[];
}
