import type { Fit } from "ogive";

/** What describing the data needs to know of a model. A fit has it all, and so has a model that is only stated. */
export type Outline = Pick<
  Fit,
  "spec" | "level" | "rows" | "predictors" | "columnLabels" | "warnings" | "missing" | "imputation"
> & { response: Pick<Fit["response"], "levels"> };
