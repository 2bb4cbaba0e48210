// What the `cure` option changes in the survival family.

import type { Fit } from "ogive";
import { linearPredictor, predictorLines } from "../reading/equation.js";
import { eventOf } from "../reading/outcome.js";
import type { Direction } from "../reading/sentences.js";
import { termsText } from "../reading/terms.js";
import type { Equation } from "./family.js";
import { linkName } from "./link-name.js";

export const cureEquation = (fit: Fit, baseline: string): Equation => ({
  lines: [
    "S(t) = exp(−exp(ζ) G(t))",
    `${linkName(fit)} G(t) = α(t) + η`,
    ...predictorLines(fit),
    `ζ = ${linearPredictor(fit, "cure")}`,
  ],
  note: `S(t) is survival, and G(t) rises from 0 to 1. The baseline α(t) is ${baseline}. The cured fraction is exp(−exp(ζ)), so a positive coefficient in ζ means fewer are cured. One in η means earlier events among the rest.`,
});

export const cureDirection = (part: string, fit: Fit): Direction =>
  part === "cure"
    ? {
        up: "a smaller cured fraction",
        down: "a larger cured fraction",
        ratioOf: "the long-term hazard",
      }
    : {
        up: "earlier events among those not cured",
        down: "later events among those not cured",
        ratioOf: linkName(fit) === "logit" ? "the short-term odds" : "the short-term hazard",
      };

export function cureMethods(fit: Fit, baseline: string): string {
  const link = linkName(fit);
  const effects =
    link === "cloglog"
      ? "in the short and the long term"
      : `in the long term, and the ${link} link in the short term`;
  return `We modelled the time to ${eventOf(fit)} with a cure model that has proportional hazards ${effects}. Its baseline was ${baseline}. The cured fraction depended on ${termsText(fit.spec.cure ?? "", fit)}.`;
}
