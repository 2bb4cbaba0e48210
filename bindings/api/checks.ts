import type { Assessment, AssessOptions } from "../types/assessment.js";
import type { Fit } from "../types/fit.js";
import type { ResidualOptions, Residuals } from "../types/residuals.js";
import type { CallOptions, Spec } from "../types/spec.js";
import type { Data } from "../types/table.js";
import { compute } from "./compute.js";
import { withoutBands } from "./shareable.js";

/** Fits a model and gives each row's residuals, or its influence on the slopes. */
export function residuals(
  data: Data,
  spec: Spec,
  options: ResidualOptions = {},
  callOptions?: CallOptions,
): Promise<Residuals> {
  return compute("residuals", { data, spec, options }, callOptions);
}

/** How well a fit predicts the rows of `data`, which may be its own or new ones. */
export function assess(
  fit: Fit,
  data: Data,
  options: AssessOptions = {},
  callOptions?: CallOptions,
): Promise<Assessment> {
  // It needs no error of the baseline, and those are most of a large fit.
  return compute("assess", { fit: withoutBands(fit), data, options }, callOptions);
}
