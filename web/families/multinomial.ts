import { linearPredictor } from "../reading/equation.js";
import { categoriesOf, outcomeOf, responseName } from "../reading/outcome.js";
import type { Family } from "./family.js";
import { categoryRange, oneCategory } from "./shapes.js";

export const multinomial: Family = {
  model: "multinomial",
  label: "Multinomial regression",
  shapes: [oneCategory("nominal"), categoryRange],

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

  direction(fit, { category }) {
    const other = `“${categoriesOf(fit)[0]}”`;
    return {
      up: `a higher share of “${category}” relative to ${other}`,
      down: `a lower share of “${category}” relative to ${other}`,
      ratioOf: `the odds of “${category}” against ${other}`,
    };
  },

  methods: (fit) => [
    `We modelled the ${categoriesOf(fit).length} categories of ${responseName(fit)} by multinomial logistic regression, with “${categoriesOf(fit)[0]}” as the reference.`,
  ],
};
