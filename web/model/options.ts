import type { Spec, Table } from "ogive";
import { splitFormula } from "./formula.js";
import { mainEffects } from "./predictors.js";
import { settingOf, withSetting } from "./spec.js";

export interface Choice {
  value: unknown;
  label: string;
}

interface OptionBase {
  /** A key of the spec, such as `link` or `spline.knots`. */
  key: string;
  label: string;
  help?: string;
  /** Shown beside the model's name instead of among the advanced options. */
  prominent?: boolean;
  when?(spec: Spec): boolean;
}

/** The first choice is the module's default, and is left out of the spec. */
export interface ChoiceOption extends OptionBase {
  kind: "choice";
  /** The data, if given, may rule out more. */
  choices(spec: Spec, table?: Table): Choice[];
}

export interface NumberOption extends OptionBase {
  kind: "number";
  /** What an empty field means, if not "Automatic". */
  placeholder?: string;
}

export interface ColumnOption extends OptionBase {
  kind: "column";
  numeric?: boolean;
}

/** A one-sided formula. */
export interface TermsOption extends OptionBase {
  kind: "terms";
  /** Another such option, whose terms this one may not share. */
  excludes?: string;
  /** The value with no term ticked, if that is not the same as leaving the option out. */
  bare?: string;
}

export type Option = ChoiceOption | NumberOption | ColumnOption | TermsOption;

export const choicesFrom = (labels: Record<string, string>): Choice[] =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));

export const offered = (options: Option[], spec: Spec) =>
  options.filter((option) => option.when?.(spec) ?? true);

export function choiceIndex(option: ChoiceOption, spec: Spec, table?: Table): number {
  const value = settingOf(spec, option.key);
  if (value === undefined) return 0;
  return option
    .choices(spec, table)
    .findIndex((one) => JSON.stringify(one.value) === JSON.stringify(value));
}

export const termsIn = (spec: Spec, key: string) =>
  splitFormula(String(settingOf(spec, key) ?? "")).terms;

/** The formula's main effects that the option may take, and whatever it already has. */
export function termsOffered({ key, excludes }: TermsOption, spec: Spec): string[] {
  const taken = excludes ? termsIn(spec, excludes) : [];
  const free = mainEffects(spec).filter(
    (term) => !term.startsWith("strata(") && !taken.includes(term),
  );
  return [...new Set([...free, ...termsIn(spec, key)])];
}

const isValid = (option: Option, spec: Spec) =>
  (option.when?.(spec) ?? true) && (option.kind !== "choice" || choiceIndex(option, spec) >= 0);

/**
 * Drops the settings that an edit has made invalid. A value that the form never offered, as from a
 * link, stays for the module to judge.
 */
export function reconcile(options: Option[], before: Spec, after: Spec): Spec {
  return options.reduce((spec, option) => {
    // Two options may share a key, so what this very edit set is not withdrawn.
    const isOld = settingOf(before, option.key) === settingOf(spec, option.key);
    const isWithdrawn = option.when?.(before) && !option.when(spec);
    if (isWithdrawn && !isOld) return spec;
    const isStale = isWithdrawn || (isValid(option, before) && !isValid(option, spec));
    return isStale && settingOf(spec, option.key) !== undefined
      ? withSetting(spec, option.key, undefined)
      : spec;
  }, after);
}
