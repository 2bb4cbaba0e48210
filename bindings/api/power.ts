import type { Power, PowerCurveOptions, PowerOptions, Trial } from "../types/power.js";
import type { CallOptions, Spec } from "../types/spec.js";
import type { Data } from "../types/table.js";
import { compute } from "./compute.js";

/** Fits a model, and simulates studies like the data at several sizes to find a test's power. */
export function power(
  data: Data,
  spec: Spec,
  options: PowerOptions = {},
  callOptions?: CallOptions,
): Promise<Power> {
  return compute("power", { data, spec, options }, callOptions);
}

/** The same for a trial of two arms that is described by stated values, with no data. */
export function trialPower(
  trial: Trial,
  options: PowerCurveOptions = {},
  callOptions?: CallOptions,
): Promise<Power> {
  return compute("trialPower", { trial, options }, callOptions);
}
