// What each control of the form lists.
import type { Verdict } from "ogive";
import { optionsOf } from "../families/index.js";
import { type Choice, labelOfValue, type Option, valueOfName } from "../families/options.js";
import { slopeTerms } from "../model/predictors.js";
import { termsIn } from "./draft.js";
import { type Form, type Ruling, STRUCTURE } from "./form.js";

/** What only another setting stands against can be chosen. That one is then set aside. */
const givesWay = ({ option = "" }: Pick<Verdict, "option">, key: string, { settings }: Form) =>
  option !== key && option in settings && !STRUCTURE.includes(option);

function isOpen(key: string, form: Form, ruling: Ruling): boolean {
  const offer = ruling.offers[key];
  return offer !== undefined && (offer.allowed || givesWay(offer, key, form));
}

/** The first leaves the setting out of the spec. */
export function choicesOf(option: Option, form: Form, ruling: Ruling): Choice[] {
  const { key, unset, presets = [] } = option;
  const { values = [], refused = [] } = ruling.offers[key] ?? {};
  const open = isOpen(key, form, ruling);
  const names = [
    ...values,
    ...refused.filter((one) => givesWay(one, key, form)).map(({ value }) => value),
  ];
  const named = (open || key !== "frailty" ? names : []).map((name) => ({
    value: valueOfName(key, name),
    label: labelOfValue(option, name),
  }));
  const first = unset ?? named.shift()?.label ?? "Automatic";
  return [{ value: undefined, label: first }, ...named, ...(open ? presets : [])];
}

/** The same term cannot both have a slope at each cut and change the spread. */
const RIVALS: Record<string, string> = { scale: "nonParallel", nonParallel: "scale" };

/** The formula's terms that a setting may take, and whatever it already has. */
export function termsOffered({ key }: Option, { spec, settings }: Form): string[] {
  const taken = termsIn(settings[RIVALS[key] ?? ""]);
  const free = slopeTerms(spec).filter((term) => !taken.includes(term));
  return [...new Set([...free, ...termsIn(settings[key])])];
}

/** A control is shown if it has a choice to offer, or a value to show. */
export const offered = (form: Form, ruling: Ruling): Option[] =>
  optionsOf(form.spec).filter((option) => {
    if (option.key in form.settings) return true;
    return option.kind === "choice"
      ? choicesOf(option, form, ruling).length > 1
      : isOpen(option.key, form, ruling);
  });
