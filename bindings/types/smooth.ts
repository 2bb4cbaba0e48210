/** Estimates with their intervals, as parallel arrays. What could not be computed is null. */
export interface Band {
  estimate: (number | null)[];
  stdError: (number | null)[];
  low: (number | null)[];
  high: (number | null)[];
}

/** What a spline term adds to one linear predictor, less its mean over the rows used. */
export interface SmoothCurve extends Band {
  part: string;
  category?: string;
  /** The spline term, or its product with other columns, such as `s(age):sex=m`. */
  term: string;
}

/** A `bs()`, `ns()` or `s()` term. */
export interface Smooth {
  term: string;
  /** Its argument, as a formula spells it. */
  variable: string;
  degree: number;
  /** The interior knots. */
  knots: number[];
  boundary: [number, number];
  /** The values of the argument at which the curves are given. */
  at: number[];
  curves: SmoothCurve[];
}

export interface KnotSearch {
  criterion: "aic" | "bic" | "qic";
  /** How many sets of knots were tried. */
  fits: number;
}
