// The methods of whatever a report holds beside the fit.
import { severalIn } from "../exhibits/controls.js";
import type { Picks } from "../exhibits/exhibit.js";
import { estimatorOf } from "../exhibits/observed-survival.js";
import type { Result } from "../session/state.js";
import { methodsFor } from "./contents.js";
import { partsOf } from "./manuscript.js";

/** By exhibit, in the order of the paragraph. */
const SENTENCES: Record<string, (picks: Picks, result: Result) => string | false> = {
  "kaplan-meier": (_, { fit }) => `Unadjusted curves are ${estimatorOf(fit)} estimates.`,
  coefficients: ({ add }) =>
    Boolean(severalIn(add)?.includes("crude")) &&
    "Crude effects came from fitting each predictor alone to the same rows.",
  averages: ({ intervals }) =>
    `Absolute estimates were standardised by averaging the model’s predictions over the rows, with ${intervals === "bootstrap" ? "percentile bootstrap" : "delta-method"} intervals.`,
  subgroups: () =>
    "For subgroups, we added one interaction at a time and tested it by Wald’s method.",
  performance: ({ rows }) =>
    rows === "corrected"
      ? "Predictive performance was corrected for optimism by repeating the fit on bootstrap resamples."
      : "Predictive performance was measured on the same rows, with no correction for optimism.",
};

/** The methods paragraph of a report, with a sentence for each of its parts that needs one. */
export function methodsOfReport(result: Result): string {
  const chosen = partsOf(result, []).flatMap(({ id, isChosen }) => (isChosen ? id : []));
  const further = Object.entries(SENTENCES).flatMap(
    ([id, write]) => (chosen.includes(id) && write(result.picks[id] ?? {}, result)) || [],
  );
  const own = methodsFor(result);
  const software = own.lastIndexOf("We used Ogive");
  return [own.slice(0, software).trim(), ...further, own.slice(software)].join(" ");
}
