// What the `cure` option changes in the survival family.
import type { Fit } from "ogive";
import { linearPredictor, predictorLines } from "../reading/equation.js";
import type { Direction } from "../reading/sentences.js";
import { termsText } from "../reading/terms.js";
import type { Equation } from "./family.js";

export const cureEquation = (fit: Fit): Equation => ({
  lines: [
    "S(t) = exp(−exp(ζ) × (1 − exp(−exp(η) H(t))))",
    ...predictorLines(fit),
    `ζ = ${linearPredictor(fit, "cure")}`,
  ],
  note: "S(t) is survival, and H(t) a step baseline. The cured fraction is exp(−exp(ζ)), so a positive coefficient in ζ means fewer are cured. One in η means earlier events among the rest.",
});

export const cureDirection = (part: string): Direction =>
  part === "cure"
    ? { up: "fewer cured", down: "more cured", ratioOf: "the long-term hazard" }
    : {
        up: "earlier events among those not cured",
        down: "later events among those not cured",
        ratioOf: "the short-term hazard",
      };

export const cureMethods = (cure: string) =>
  `We modelled the time to the event with a cure model that has proportional hazards in the short and the long term. The cured fraction depended on ${termsText(cure)}.`;
