import type { Bootstrap, BootstrapOptions } from "../types/bootstrap.js";
import type { CountOptions, EmpiricalLogits, FittedCounts, LogitSpec } from "../types/checks.js";
import type {
  EffectOptions,
  MarginalEffects,
  Profile,
  ProfileOptions,
  TermTests,
} from "../types/inference.js";
import type { CallOptions, Spec } from "../types/spec.js";
import type { Data } from "../types/table.js";
import { compute } from "./compute.js";

/** Fits a model and finds profile-likelihood intervals for its coefficients. */
export function profile(
  data: Data,
  spec: Spec,
  options: ProfileOptions = {},
  callOptions?: CallOptions,
): Promise<Profile> {
  return compute("profile", { data, spec, options }, callOptions);
}

/** Refits a model to resamples of the data, or to outcomes drawn from its fit. */
export function bootstrap(
  data: Data,
  spec: Spec,
  options: BootstrapOptions = {},
  callOptions?: CallOptions,
): Promise<Bootstrap> {
  return compute("bootstrap", { data, spec, options }, callOptions);
}

/** Fits a model and tests dropping each term that no interaction holds. */
export function testTerms(data: Data, spec: Spec, callOptions?: CallOptions): Promise<TermTests> {
  return compute("testTerms", { data, spec }, callOptions);
}

/** Tests adding each of `terms`, a formula such as `~ z + x:z`, to a model, one at a time. */
export function testAddedTerms(
  data: Data,
  spec: Spec,
  terms: string,
  callOptions?: CallOptions,
): Promise<TermTests> {
  return compute("testAddedTerms", { data, spec, terms }, callOptions);
}

/** Fits a model and averages over its rows how much each column changes the prediction. */
export function marginalEffects(
  data: Data,
  spec: Spec,
  options: EffectOptions = {},
  callOptions?: CallOptions,
): Promise<MarginalEffects> {
  return compute("marginalEffects", { data, spec, options }, callOptions);
}

/** Fits a model of categories and sets its fitted counts beside the observed ones. */
export function fittedCounts(
  data: Data,
  spec: Spec,
  options: CountOptions = {},
  callOptions?: CallOptions,
): Promise<FittedCounts> {
  return compute("fittedCounts", { data, spec, options }, callOptions);
}

/** The observed log odds at each cut, in groups of rows. A formula alone serves as the spec. */
export function empiricalLogits(
  data: Data,
  spec: LogitSpec | string,
  callOptions?: CallOptions,
): Promise<EmpiricalLogits> {
  const fullSpec = typeof spec === "string" ? { formula: spec } : spec;
  return compute("empiricalLogits", { data, spec: fullSpec }, callOptions);
}
