import { coefficients, otherParameters } from "../exhibits/coefficients.js";
import { convergence } from "../exhibits/convergence.js";
import { forest } from "../exhibits/forest.js";
import { probabilities } from "../exhibits/probabilities.js";
import { linearPredictor } from "../reading/equation.js";
import { categoriesOf, outcomeOf } from "../reading/outcome.js";
import { level, stopping, variance, weights } from "./common.js";
import type { Family } from "./family.js";

export const multinomial: Family = {
  model: "multinomial",
  label: "Multinomial regression",
  shapes: [{ label: "One category for each row", roles: [{ label: "Outcome", kind: "nominal" }] }],
  options: [weights, ...variance, level, ...stopping],
  title: () => "Multinomial logit model",

  equation(fit) {
    const [first, ...others] = categoriesOf(fit).map(String);
    return {
      lines: others.map(
        (one) => `log(P(${one}) / P(${first})) = ${linearPredictor(fit, "location", one)}`,
      ),
      note: `Each line sets one category of ${outcomeOf(fit)} against “${first}”.`,
    };
  },

  direction(fit, category) {
    const pair = `“${category}” relative to “${categoriesOf(fit)[0]}”`;
    return { up: `more of ${pair}`, down: `less of ${pair}`, ratioOf: "the odds" };
  },

  methods: (fit) =>
    `We modelled the ${categoriesOf(fit).length} categories of ${outcomeOf(fit)} by multinomial logistic regression, against the reference category “${categoriesOf(fit)[0]}”.`,

  exhibits: [coefficients, forest, probabilities, otherParameters, convergence],
};
