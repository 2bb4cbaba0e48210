// What a formula shows of a model, as far as it decides which options are valid.
import type { Spec } from "ogive";
import { splitCall, splitFormula } from "./formula.js";

const responseCall = (spec: Spec) => splitCall(splitFormula(spec.formula).response);

export const hasIntervals = (spec: Spec) => responseCall(spec)?.name === "Interval";

export const hasEntry = (spec: Spec) => responseCall(spec)?.args.length === 3;

export const hasSeveralOutcomes = (spec: Spec) => responseCall(spec)?.name === "cbind";
