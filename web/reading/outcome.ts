import type { Fit } from "ogive";
import { keywordOf, nameIn, splitCall, splitFormula } from "../model/formula.js";
import { readDuration } from "../model/response.js";
import { columnTitle } from "./titles.js";

export const responseOf = (fit: Fit) => splitFormula(fit.spec.formula).response;

/** The outcome's name, for prose. */
export const outcomeOf = (fit: Fit) => nameIn(responseOf(fit)) ?? "outcome";

export const categoriesOf = (fit: Fit): (string | number)[] => fit.response.levels ?? [];

/** A title for the time axis. */
export function timeOf(fit: Fit): string {
  const call = splitCall(responseOf(fit));
  const time = (call?.name === "Surv" && call.args.filter((arg) => !keywordOf(arg)).at(-2)) || "";
  const duration = readDuration(time);
  const name = nameIn(time);
  if (duration) return `Follow-up (${duration.unit})`;
  return name === undefined ? "Time" : columnTitle(name, fit);
}
