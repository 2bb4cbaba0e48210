import type { Allowed } from "../types/allowed.js";
import type { CompareOptions, Comparison } from "../types/comparison.js";
import type { CurveSpec, IncidenceSpec, SurvivalCurves } from "../types/curves.js";
import type { Fit } from "../types/fit.js";
import type { ParallelTest } from "../types/parallel.js";
import type { CallOptions, Spec } from "../types/spec.js";
import type { Data } from "../types/table.js";
import { compute } from "./compute.js";

/** The options and values that a spec can take, and why not the others. It needs no data. */
export function allowed(
  spec: Partial<Spec> & Pick<Spec, "model">,
  callOptions?: CallOptions,
): Promise<Allowed> {
  return compute("allowed", { spec }, callOptions);
}

/** Fits a model. The result is plain JSON. */
export function fit(data: Data, spec: Spec, callOptions?: CallOptions): Promise<Fit> {
  return compute("fit", { data, spec }, callOptions);
}

/** Compares fits to the same rows by AIC and BIC and, where they are nested, by likelihood ratio. */
export function compare(
  fits: readonly Fit[],
  options?: CompareOptions,
  callOptions?: CallOptions,
): Promise<Comparison>;
export function compare(
  ...args: [Fit, Fit, ...Fit[]] | [Fit, Fit, ...Fit[], CompareOptions | undefined]
): Promise<Comparison>;
export function compare(...args: unknown[]): Promise<Comparison> {
  if (Array.isArray(args[0])) {
    const [fits, options = {}, callOptions] = args;
    return compute("compare", { fits, options }, callOptions as CallOptions | undefined);
  }
  const last = args.at(-1);
  const endsInOptions = args.length > 2 && !Object.hasOwn(last ?? {}, "formatVersion");
  return endsInOptions
    ? compare(args.slice(0, -1) as Fit[], last as CompareOptions | undefined)
    : compare(args as Fit[]);
}

/** Fits a model and tests whether its slopes are the same at every cut or time. */
export function testParallel(
  data: Data,
  spec: Spec,
  callOptions?: CallOptions,
): Promise<ParallelTest> {
  return compute("testParallel", { data, spec }, callOptions);
}

/** The absolute risk of an event that others can prevent, by group, with Gray's test. */
export function cumulativeIncidence(
  data: Data,
  spec: IncidenceSpec,
  callOptions?: CallOptions,
): Promise<SurvivalCurves> {
  return compute("cumulativeIncidence", { data, spec }, callOptions);
}

/** Kaplan-Meier curves with Greenwood intervals and the log-rank test. A formula alone serves as the spec. */
export function kaplanMeier(
  data: Data,
  spec: CurveSpec | string,
  callOptions?: CallOptions,
): Promise<SurvivalCurves> {
  const fullSpec = typeof spec === "string" ? { formula: spec } : spec;
  return compute("kaplanMeier", { data, spec: fullSpec }, callOptions);
}
