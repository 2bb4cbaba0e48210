import type { Fit } from "ogive";
import { coefficients, otherParameters } from "../exhibits/coefficients.js";
import { convergence } from "../exhibits/convergence.js";
import { forest } from "../exhibits/forest.js";
import { distribution, probabilities } from "../exhibits/probabilities.js";
import { choicesFrom } from "../model/options.js";
import { linearPredictor } from "../reading/equation.js";
import { categoriesOf, outcomeOf } from "../reading/outcome.js";
import { level, linkName, stopping, variance, weights } from "./common.js";
import type { Family } from "./family.js";

const LINKS = {
  logit: "Logit: proportional odds",
  probit: "Probit: a normal latent scale",
  cloglog: "Complementary log-log",
  loglog: "Log-log",
  cauchit: "Cauchit: heavy tails",
};

const isBinary = (fit: Fit) => categoriesOf(fit).length === 2;

function title(fit: Fit): string {
  const link = linkName(fit);
  if (isBinary(fit)) return link === "logit" ? "Logistic regression" : `Binary ${link} regression`;
  return link === "logit" ? "Proportional odds model" : `Cumulative ${link} model`;
}

export const ordinal: Family = {
  model: "ordinal",
  label: "Ordinal regression",
  shapes: [{ label: "One category for each row", roles: [{ label: "Outcome", kind: "ordered" }] }],
  options: [
    weights,
    { key: "link", kind: "choice", label: "Link", choices: () => choicesFrom(LINKS) },
    ...variance,
    level,
    ...stopping,
  ],
  title,

  equation: (fit) => ({
    lines: [`${linkName(fit)} P(${outcomeOf(fit)} ≤ j) = θ(j) − η`, `η = ${linearPredictor(fit)}`],
    note: "θ(j) is the threshold above category j. A positive coefficient favours higher categories.",
  }),

  direction(fit) {
    const outcome = outcomeOf(fit);
    if (!isBinary(fit)) {
      const ratioOf = "the odds of being above any given level";
      return { up: `a higher ${outcome}`, down: `a lower ${outcome}`, ratioOf };
    }
    const event = `${outcome} = ${categoriesOf(fit)[1]}`;
    return {
      up: `a higher chance of ${event}`,
      down: `a lower chance of ${event}`,
      ratioOf: "the odds",
    };
  },

  methods(fit) {
    const categories = categoriesOf(fit);
    const order =
      categories.length <= 10 ? categories.join(" < ") : `${categories.length} ordered values`;
    return `We modelled ${outcomeOf(fit)} (${order}) by ordinal regression of the cumulative probabilities, with the ${linkName(fit)} link.`;
  },

  exhibits: [coefficients, forest, probabilities, distribution, otherParameters, convergence],
};
