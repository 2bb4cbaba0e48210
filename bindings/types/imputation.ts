/** A column whose gaps were filled in. */
export interface ImputedColumn {
  name: string;
  /** Observations that lack it. */
  missing: number;
  /** Its regression on the other covariates. */
  model: "normal" | "log-normal" | "logistic" | "multinomial";
}

/** How a fit with `missing: "impute"` was made. */
export interface Imputation {
  /** The copies of the data that were pooled. */
  imputations: number;
  /** How often each copy's gaps were redrawn. */
  cycles: number;
  columns: ImputedColumn[];
}
