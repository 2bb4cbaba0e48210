import type { CoarseFit, CoarsenOptions } from "../types/coarse.js";
import type { Fit } from "../types/fit.js";
import type { CallOptions } from "../types/spec.js";

/** A fit without its exact event times, values, extremes and clusters, for a calculator or the like. */
export async function coarsen(
  fit: Fit,
  options: CoarsenOptions = {},
  callOptions?: CallOptions,
): Promise<CoarseFit> {
  return (await import("../coarsen/coarsen.js")).coarsened(fit, options, callOptions);
}
