// What a frailty changes in the survival family.
import type { Fit } from "ogive";
import { linearPredictor } from "../reading/equation.js";
import type { Direction } from "../reading/sentences.js";
import { slopesOf, termsText } from "../reading/terms.js";
import { brief, counted } from "../text/format.js";
import type { Equation } from "./family.js";

export function withFrailty(fit: Fit, equation: Equation): Equation {
  if (!fit.frailty) return equation;
  const { distribution, shared, size = 1 } = fit.frailty;
  const [left, law] = {
    normal: ["log Var(f)", "f is normal with mean 0"],
    gamma: ["log Var(exp f)", "exp f has a gamma law with mean 1"],
    binary: ["logit P(frail)", `f is ${brief(size)} for the frail, and otherwise 0`],
  }[distribution];
  const owner = shared ? `shared within each ${fit.random[0]?.group}` : "of each subject";
  return {
    lines: [...equation.lines, `${left} = ${linearPredictor(fit, "random")}`],
    note: `${equation.note} The frailty ${owner} is f, where ${law}.`,
  };
}

export const frailtyDirection = ({ frailty }: Fit): Direction =>
  frailty?.distribution === "binary"
    ? { up: "more who are frail", down: "fewer who are frail", ratioOf: "the odds of being frail" }
    : {
        up: "more varied frailties",
        down: "less varied frailties",
        ratioOf: "the frailty’s variance",
      };

export function frailtyMethods(fit: Fit): unknown[] {
  const { frailty, spec } = fit;
  const [random] = fit.random;
  if (!frailty || !random) return [];
  const { distribution, shared, size = 1, truncation } = frailty;
  const isBinary = distribution === "binary";
  return [
    shared
      ? `Rows with the same ${random.group} (${counted(random.effects.length, "unit")}) shared a ${distribution} frailty.`
      : `Each subject had a ${distribution} frailty.`,
    isBinary &&
      `Its size was ${spec.random?.size === "estimate" ? "estimated as" : "fixed at"} ${brief(size)}.`,
    slopesOf(fit, "random").length > 0 &&
      `The ${isBinary ? "log odds of being frail" : "log of its variance"} depended on ${termsText(spec.random?.formula ?? "")}.`,
    truncation && `Its law held ${truncation === "marginal" ? "at time 0" : "among entrants"}.`,
  ];
}
