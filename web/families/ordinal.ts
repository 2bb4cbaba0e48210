import type { Fit, Spec } from "ogive";
import { linearPredictor, predictorLines } from "../reading/equation.js";
import { categoriesOf, outcomeOf } from "../reading/outcome.js";
import type { Direction } from "../reading/sentences.js";
import { termsText } from "../reading/terms.js";
import { withFrailty } from "./frailty.js";
import { linkName } from "./link-name.js";
import { serialEquation, serialMethods } from "./serial.js";
import { categoryRange, oneCategory } from "./shapes.js";

const TYPES = {
  cumulative: { name: "Cumulative", given: "", odds: "of being above any given level" },
  continuation: {
    name: "Continuation-ratio",
    given: " | Y ≥ j",
    odds: "of passing a level once it is reached",
  },
  "continuation-backward": {
    name: "Backward continuation-ratio",
    given: " | Y ≤ j + 1",
    odds: "of a level against all below it",
  },
  adjacent: {
    name: "Adjacent-category",
    given: " | Y is j or j + 1",
    odds: "of a level against the one below it",
  },
};

export const SPREAD: Direction = {
  up: "a wider spread",
  down: "a narrower spread",
  ratioOf: "the spread",
};

export const typeOf = (spec: Spec) => TYPES[spec.type ?? "cumulative"];
const isCumulative = (spec: Spec) => typeOf(spec) === TYPES.cumulative;
const isBinary = (fit: Fit) => categoriesOf(fit).length === 2;

function title(fit: Fit): string {
  const { spec } = fit;
  const link = linkName(fit);
  if (isBinary(fit)) return link === "logit" ? "Logistic regression" : `Binary ${link} regression`;
  if (link !== "logit" || !isCumulative(spec) || spec.scale)
    return `${typeOf(spec).name} ${link} model`;
  return spec.nonParallel ? "Partial proportional odds model" : "Proportional odds model";
}

export function ordinalDirection(fit: Fit, cut?: string): Direction {
  const outcome = outcomeOf(fit);
  if (isBinary(fit)) {
    const event = `${outcome} = ${categoriesOf(fit)[1]}`;
    return {
      up: `a higher chance of ${event}`,
      down: `a lower chance of ${event}`,
      ratioOf: "the odds",
    };
  }
  const where = cut ? ` at the cut ${cut}` : "";
  const ratioOf = `the odds ${cut ? "of the higher side" : typeOf(fit.spec).odds}`;
  return { up: `a higher ${outcome}${where}`, down: `a lower ${outcome}${where}`, ratioOf };
}

export const ordinal = withFrailty({
  model: "ordinal",
  label: "Ordinal regression",
  shapes: [oneCategory("ordered"), categoryRange],
  wording: { nonParallel: { label: "Effects that differ between cuts" } },
  title: (fit) => (fit.serial ? `Serially correlated ${linkName(fit)} model` : title(fit)),

  equation(fit) {
    const { spec } = fit;
    if (fit.serial) return serialEquation(fit);
    const shift = spec.nonParallel ? "θ(j) − η(j)" : "θ(j) − η";
    return {
      lines: [
        `${linkName(fit)} P(Y ≤ j${typeOf(spec).given}) = ${spec.scale ? `(${shift}) / σ` : shift}`,
        ...predictorLines(fit),
        ...(spec.scale ? [`log σ = ${linearPredictor(fit, "scale")}`] : []),
      ],
      note: `Y is the ${outcomeOf(fit)}, and θ(j) the threshold above its category j. A positive coefficient in η favours higher categories.`,
    };
  },

  direction: (fit, { part, category }) =>
    part === "scale" ? SPREAD : ordinalDirection(fit, category),

  methods(fit) {
    const { spec, response } = fit;
    const categories = categoriesOf(fit);
    const order =
      categories.length <= 10 ? categories.join(" < ") : `${categories.length} ordered values`;
    return [
      `We modelled ${response.name} (${order}) by ${typeOf(spec).name.toLowerCase()} ordinal regression with the ${linkName(fit)} link.`,
      response.partlyClassified &&
        `For ${response.partlyClassified} observations only a range of categories was known.`,
      spec.nonParallel && `The effect of ${termsText(spec.nonParallel)} could differ between cuts.`,
      spec.scale && `The log of the latent scale depended on ${termsText(spec.scale)}.`,
      ...serialMethods(fit),
    ];
  },
});
