import type { Action } from "./actions.js";
import type { Model } from "./model.js";
import type { Source } from "./source.js";
import { lacks } from "./values.js";

/** A model as code, and what a reader must know of it. */
export interface Fitting {
  lines: string[];
  /** Where signs, scales or names differ. */
  notes: string[];
  /** Why the estimates differ a little, if they do. They are then shown and not checked. */
  otherEstimates?: string;
  /** The same for the standard errors alone. */
  otherErrors?: string;
}

/** Each member may throw `NoEquivalent`. */
export interface Language {
  name: string;
  /** Whether a mean or quantile in a term must be written as a number. */
  needsLearnt: boolean;
  comment(text: string): string[];
  /** Text as a literal, in which nothing is special. */
  quote(text: string): string;
  opening(sources: Source[]): string[];
  read(source: Source): string[];
  act(action: Action): string[];
  /** Makes the factors, curves and products, and picks the rows. */
  columns(model: Model): string[];
  fit(model: Model): Fitting;
  stop(message: string): string[];
}

const WIDTH = 96;

export function wrapped(text: string, mark: string): string[] {
  const lines = [mark];
  for (const word of text.split(" ")) {
    if (`${lines.at(-1)} ${word}`.length > WIDTH && lines.at(-1) !== mark) lines.push(mark);
    lines[lines.length - 1] += ` ${word}`;
  }
  return lines;
}

export const rounded = (value: number | null) =>
  value === null ? null : Number(value.toPrecision(7));

/** Why a program that reports the usual errors would not give this fit's. */
export function otherVariance({ fit: { variance, survey }, spec }: Model): string | undefined {
  if (survey || ["observed", "sandwich"].includes(variance)) return undefined;
  return `Ogive’s come from the “${variance}” variance, and these from the observed information${spec.cluster ? " or a sandwich" : ""}`;
}

/** Why the same likelihood might be maximised at slightly other values. */
export function otherMaximum({ fit }: Model): string | undefined {
  if (!fit.converged) return "Ogive’s fit did not converge, so its estimates are not a maximum";
  return fit.monteCarlo ? "Ogive’s are by Monte Carlo" : undefined;
}

export function linkOf({ spec: { link = "logit" } }: Model, known: string[]): string {
  const name = typeof link === "string" ? link : Object.keys(link)[0];
  return known.find((one) => one === name) ?? lacks(`this model with the ${name} link`);
}

/** Refuses random effects other than normal ones with a free covariance. */
export function checkNormalEffects({ spec: { random = {} }, fit }: Model): void {
  const { distribution = "normal", structure = "unstructured", formula = "~ 1" } = random;
  if (distribution !== "normal") lacks(`this model with ${distribution} random effects`);
  if (
    structure !== "unstructured" ||
    formula.replace(/\s/g, "") !== "~1" ||
    fit.frailty?.shared === false
  )
    lacks("this structure of random effects");
}

export const isSingleEffect = ({ random: [first, ...others] }: Model) =>
  first !== undefined && others.length === 0 && first.hasIntercept && first.slopes.length === 0;

export function isSharedGamma(model: Model): boolean {
  const { distribution, formula = "~ 1" } = model.spec.random ?? {};
  return (
    distribution === "gamma" &&
    formula.replace(/\s/g, "") === "~1" &&
    isSingleEffect(model) &&
    !model.outcome.entry
  );
}
