import type { Assessment, AssessOptions } from "./assessment.js";
import type { AverageOptions, Averages } from "./averages.js";
import type { Coefficient, Warning } from "./fit.js";

export interface BootstrapOptions {
  /** `cases`, the default, resamples independent units. `parametric` draws outcomes from the fit. */
  type?: "cases" | "parametric";
  /** 1,000 by default. */
  replicates?: number;
  /** By default, the spec's. The same seed gives the same digits on any number of workers. */
  seed?: number;
  /** Confidence level; by default, the spec's. */
  level?: number;
  /** Resamples these averages too. */
  averages?: Omit<AverageOptions, "level">;
  /** Resamples the rows on which the fit is assessed, with the fit held still. */
  assess?: Omit<AssessOptions, "level" | "subset" | "optimism" | "seed">;
}

/** The fit's estimate, with the replicates' standard deviation, percentiles and p-value. */
export interface BootstrapCoefficient extends Coefficient {
  /** The mean of the replicates, less the estimate. */
  bias: number | null;
  /** How many replicates have this coefficient. */
  replicates: number;
}

export interface Bootstrap {
  type: "cases" | "parametric";
  level: number;
  /** How many were drawn, and how many of those gave no estimates. */
  replicates: number;
  failed: number;
  /** For `cases`: "rows" or the name of the clusters, and how many the data have. */
  unit?: string;
  units?: number;
  coefficients: BootstrapCoefficient[];
  /** If asked for: over the rows that were fitted, with percentile intervals and no test of interaction. */
  averages?: Averages;
  assess?: Assessment;
  warnings: Warning[];
}
