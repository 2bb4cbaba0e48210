// What a frailty changes in a family.

import type { Fit, Frailty } from "ogive";
import { linearPredictor } from "../reading/equation.js";
import type { Direction } from "../reading/sentences.js";
import { slopesOf, termsText } from "../reading/terms.js";
import { columnName } from "../reading/titles.js";
import { brief, counted, listed } from "../text/format.js";
import type { Equation, Family } from "./family.js";

const valuesOf = ({ classes = [] }: Frailty) => listed(classes.map(({ size }) => brief(size)));

function frailtyEquation(fit: Fit, equation: Equation): Equation {
  if (!fit.frailty) return equation;
  const { distribution, shared, size = 1 } = fit.frailty;
  const [left, law] = {
    normal: ["log Var(f)", "f is normal with mean 0"],
    gamma: ["log Var(exp f)", "exp f has a gamma law with mean 1"],
    binary: ["logit P(frail)", `f is ${brief(size)} for the frail, and otherwise 0`],
    discrete: ["logit P(f > 0)", `f takes the values ${valuesOf(fit.frailty)}`],
  }[distribution];
  const owner = shared ? `shared within each ${fit.random[0]?.group}` : "of each subject";
  return {
    lines: [...equation.lines, `${left} = ${linearPredictor(fit, "random")}`],
    note: `${equation.note} The frailty ${owner} is f, where ${law}.`,
  };
}

function frailtyDirection({ frailty }: Fit): Direction {
  if (frailty?.classes)
    return { up: "a higher class", down: "a lower class", ratioOf: "the odds of a higher class" };
  return frailty?.distribution === "binary"
    ? { up: "more who are frail", down: "fewer who are frail", ratioOf: "the odds of being frail" }
    : {
        up: "more varied frailties",
        down: "less varied frailties",
        ratioOf: "the frailty’s variance",
      };
}

function frailtyMethods(fit: Fit): unknown[] {
  const { frailty, spec } = fit;
  const [random] = fit.random;
  if (!frailty || !random) return [];
  const { distribution, shared, size, classes, truncation } = frailty;
  const odds = classes ? "log odds of a higher class" : size && "log odds of being frail";
  return [
    shared
      ? `Rows with the same ${columnName(random.group, fit)} shared a ${distribution} frailty (${counted(random.effects.length, "group")}).`
      : `Each subject had a ${distribution} frailty.`,
    size &&
      `Its size was ${spec.random?.size === "estimate" ? "estimated as" : "fixed at"} ${brief(size)}.`,
    classes && `Its ${classes.length} classes were estimated to lie at ${valuesOf(frailty)}.`,
    slopesOf(fit, "random").length > 0 &&
      `The ${odds ?? "log of its variance"} depended on ${termsText(spec.random?.formula ?? "", fit)}.`,
    truncation && `Its law held ${truncation === "marginal" ? "at time 0" : "among entrants"}.`,
  ];
}

export const withFrailty = (family: Family): Family => ({
  ...family,
  title: (fit) =>
    family.title(fit) + (fit.frailty ? ` with ${fit.frailty.distribution} frailty` : ""),
  equation: (fit) => frailtyEquation(fit, family.equation(fit)),
  direction: (fit, slope) =>
    slope.part === "random" ? frailtyDirection(fit) : family.direction(fit, slope),
  methods: (fit) => [...family.methods(fit), ...frailtyMethods(fit)],
});
