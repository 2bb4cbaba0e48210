import { isRecord } from "../data/shape.js";
import type { Assessment, AssessOptions } from "../types/assessment.js";
import type { Fit } from "../types/fit.js";
import type { ResidualOptions, Residuals } from "../types/residuals.js";
import type { CallOptions, Spec } from "../types/spec.js";
import type { Data } from "../types/table.js";
import { compute } from "./compute.js";

/** Fits a model and gives each row's residuals, or its influence on the slopes. */
export function residuals(
  data: Data,
  spec: Spec,
  options: ResidualOptions = {},
  callOptions?: CallOptions,
): Promise<Residuals> {
  return compute("residuals", { data, spec, options }, callOptions);
}

/** Those are most of a large Cox fit, and slow to copy. What is not a fit is left to be refused. */
function withoutBaselineErrors(fit: Fit): Fit {
  const extended = isRecord(fit as unknown) && isRecord(fit.state) && fit.state.extended;
  if (!isRecord(extended) || !extended.covariance) return fit;
  return { ...fit, state: { ...fit.state, extended: { ...extended, covariance: null } } };
}

/** How well a fit predicts the rows of `data`, which may be its own or new ones. */
export function assess(
  fit: Fit,
  data: Data,
  options: AssessOptions = {},
  callOptions?: CallOptions,
): Promise<Assessment> {
  return compute("assess", { fit: withoutBaselineErrors(fit), data, options }, callOptions);
}
