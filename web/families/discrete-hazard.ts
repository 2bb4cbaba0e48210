import { predictorLines } from "../reading/equation.js";
import { eventOf } from "../reading/outcome.js";
import { withFrailty } from "./frailty.js";
import { linkName } from "./link-name.js";
import { lateEntry, timeAndStatus } from "./shapes.js";
import { timeMethods, timing } from "./time-to-event.js";

export const discreteHazard = withFrailty({
  model: "discrete-hazard",
  label: "Discrete hazard, period by period",
  shapes: [timeAndStatus, lateEntry],
  wording: { link: { names: { cloglog: "Complementary log-log: hazard ratios" } } },
  title: () => "Discrete hazard model",

  equation: (fit) => ({
    lines: [
      `${linkName(fit)} P(T = t | T ≥ t) = α(t) + ${fit.spec.nonParallel ? "η(t)" : "η"}`,
      ...predictorLines(fit),
    ],
    note: "T is the period of the event, and each period has its own α(t). A positive coefficient means earlier events.",
  }),

  direction(_, { category, ratio }) {
    const isOdds = ratio?.name === "odds ratio";
    if (category === undefined)
      return timing(isOdds ? "the odds of the event in each period" : "the hazard");
    const risk = `risk in period ${category}`;
    return {
      up: `a higher ${risk}`,
      down: `a lower ${risk}`,
      ratioOf: `the ${isOdds ? "odds" : "hazard"} in period ${category}`,
    };
  },

  methods: (fit) => [
    `We modelled the chance of ${eventOf(fit)} in each period, among those still at risk, with a discrete hazard model (${linkName(fit)} link).`,
    ...timeMethods(fit),
  ],
});
