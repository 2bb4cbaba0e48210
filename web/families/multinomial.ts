import { linearPredictor } from "../reading/equation.js";
import { categoriesOf, outcomeOf } from "../reading/outcome.js";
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
    const pair = `“${category}” relative to “${categoriesOf(fit)[0]}”`;
    return { up: `more of ${pair}`, down: `less of ${pair}`, ratioOf: "the odds" };
  },

  methods: (fit) => [
    `We modelled the ${categoriesOf(fit).length} categories of ${fit.response.name} by multinomial logistic regression, against the reference category “${categoriesOf(fit)[0]}”.`,
  ],
};
