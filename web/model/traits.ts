// What a formula shows of its outcome.
import type { Spec } from "ogive";
import { keywordOf, splitCall, splitFormula } from "./formula.js";

const responseCall = (spec: Spec) => splitCall(splitFormula(spec.formula).response);

/** Left censoring counts, since it too leaves nobody at risk at a known time. */
export function hasIntervals(spec: Spec): boolean {
  const call = responseCall(spec);
  const isTyped = (arg: string) => keywordOf(arg) === "type" && /interval|left/.test(arg);
  return call?.name === "Interval" || Boolean(call?.args.some(isTyped));
}

export function hasEntry(spec: Spec): boolean {
  const call = responseCall(spec);
  const args = call?.args.filter((arg) => keywordOf(arg) !== "type");
  return call?.name === "Surv" && args?.length === 3 && !hasIntervals(spec);
}

export const hasSeveralOutcomes = (spec: Spec) => responseCall(spec)?.name === "cbind";

export const isSubdistribution = (spec: Spec) => spec.hazard === "subdistribution";
