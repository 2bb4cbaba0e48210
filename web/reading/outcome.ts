import { statusIn } from "../model/competing.js";
import { keywordOf, nameIn, splitCall, splitFormula } from "../model/formula.js";
import { readDuration } from "../model/response.js";
import type { Outline } from "./outline.js";
import { columnName, columnTitle } from "./titles.js";

export const responseOf = (fit: Pick<Outline, "spec">) => splitFormula(fit.spec.formula).response;

/** The outcome's name, for prose. */
export function outcomeOf(fit: Outline): string {
  const name = nameIn(responseOf(fit));
  return name === undefined ? "outcome" : columnName(name, fit);
}

export const categoriesOf = (fit: Outline): (string | number)[] => fit.response.levels ?? [];

/** A title for the time axis. */
export function timeOf(fit: Outline): string {
  const call = splitCall(responseOf(fit));
  const time = (call?.name === "Surv" && call.args.filter((arg) => !keywordOf(arg)).at(-2)) || "";
  const duration = readDuration(time);
  const name = nameIn(time);
  if (duration) return `Follow-up (${duration.unit})`;
  return name === undefined ? "Time" : columnTitle(name, fit);
}

/** The left side of the formula, for a methods paragraph. */
export const responseName = (fit: Outline) =>
  nameIn(responseOf(fit)) === undefined ? responseOf(fit) : outcomeOf(fit);

/** What a time runs to: the event by its label, where the formula gives one. */
export function eventOf({ spec }: Outline): string {
  const { value } = statusIn(spec.formula);
  return value && /\p{L}/u.test(value) && !/^(yes|true|y)$/i.test(value)
    ? `the event “${value}”`
    : "the event";
}
