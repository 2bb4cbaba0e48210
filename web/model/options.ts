import type { Spec } from "ogive";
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
  choices(spec: Spec): Choice[];
}

export interface NumberOption extends OptionBase {
  kind: "number";
}

export interface ColumnOption extends OptionBase {
  kind: "column";
  numeric?: boolean;
}

export type Option = ChoiceOption | NumberOption | ColumnOption;

export const choicesFrom = (labels: Record<string, string>): Choice[] =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));

export const offered = (options: Option[], spec: Spec) =>
  options.filter((option) => option.when?.(spec) ?? true);

export function choiceIndex(option: ChoiceOption, spec: Spec): number {
  const value = settingOf(spec, option.key);
  if (value === undefined) return 0;
  return option
    .choices(spec)
    .findIndex((one) => JSON.stringify(one.value) === JSON.stringify(value));
}

const isValid = (option: Option, spec: Spec) =>
  (option.when?.(spec) ?? true) && (option.kind !== "choice" || choiceIndex(option, spec) >= 0);

/**
 * Drops the settings that an edit has made invalid. A value that the form never offered, as from a
 * link, stays for the module to judge.
 */
export function reconcile(options: Option[], before: Spec, after: Spec): Spec {
  return options.reduce((spec, option) => {
    const isWithdrawn = option.when?.(before) && !option.when(spec);
    const isStale = isWithdrawn || (isValid(option, before) && !isValid(option, spec));
    return isStale ? withSetting(spec, option.key, undefined) : spec;
  }, after);
}
