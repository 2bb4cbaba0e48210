import type { Fit, Spec } from "ogive";
import { linearPredictor, predictorLines } from "../reading/equation.js";
import { categoriesOf, outcomeOf, responseName } from "../reading/outcome.js";
import type { Direction } from "../reading/sentences.js";
import { termsText } from "../reading/terms.js";
import { counted } from "../text/format.js";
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
  const categories = categoriesOf(fit);
  if (isBinary(fit)) {
    const event = `that ${outcome} is ${categories[1]}`;
    return { up: `a higher chance ${event}`, down: `a lower chance ${event}`, ratioOf: "the odds" };
  }
  if (cut) {
    const [up, down] = [
      `a higher ${outcome} at the cut ${cut}`,
      `a lower ${outcome} at the cut ${cut}`,
    ];
    return { up, down, ratioOf: `the odds of the higher side of ${cut}` };
  }
  // A label such as "impaired" does not say by itself that it is the higher one.
  const towards = (end?: string | number) =>
    Number.isNaN(Number(end)) && !/^(very )?(high|low)/i.test(String(end))
      ? ` (towards “${end}”)`
      : "";
  return {
    up: `a higher ${outcome}${towards(categories.at(-1))}`,
    down: `a lower ${outcome}${towards(categories[0])}`,
    ratioOf: `the odds ${typeOf(fit.spec).odds}`,
  };
}

function opening(fit: Fit): string {
  const categories = categoriesOf(fit);
  const [name, link] = [responseName(fit), linkName(fit)];
  if (isBinary(fit))
    return `We modelled the chance that ${name} was ${categories[1]} by ${link === "logit" ? "logistic regression" : `binary regression with the ${link} link`}.`;
  const order =
    categories.length <= 10 ? categories.join(" < ") : `${categories.length} ordered values`;
  const kind = `${typeOf(fit.spec).name.toLowerCase()} ${link}`;
  const model = /odds/.test(title(fit)) ? `${title(fit).toLowerCase()} (${kind})` : `${kind} model`;
  return `We modelled ${name} (${order}) with ${/^[aeiou]/.test(model) ? "an" : "a"} ${model}.`;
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
      note: `Y is ${outcomeOf(fit)}, and θ(j) the threshold above its category j. A positive coefficient in η favours higher categories.`,
    };
  },

  direction: (fit, { part, category }) =>
    part === "scale" ? SPREAD : ordinalDirection(fit, category),

  methods(fit) {
    const { spec, response } = fit;
    return [
      opening(fit),
      response.partlyClassified &&
        `For ${counted(response.partlyClassified, "observation")}, only a range of categories was known.`,
      spec.nonParallel &&
        `The effect of ${termsText(spec.nonParallel, fit)} was allowed to differ between cuts.`,
      spec.scale && `The log of the latent scale depended on ${termsText(spec.scale, fit)}.`,
      ...serialMethods(fit),
    ];
  },
});
