import { predictorLines } from "../reading/equation.js";
import { eventOf } from "../reading/outcome.js";
import { withFrailty } from "./frailty.js";
import { lateEntry, timeAndStatus } from "./shapes.js";
import { timeMethods, timing } from "./time-to-event.js";

const TIES = { efron: "Efron’s method", breslow: "Breslow’s method", exact: "the exact method" };

export const cox = withFrailty({
  model: "cox",
  label: "Cox regression",
  shapes: [timeAndStatus, lateEntry],

  wording: {
    breaks: { label: "Effects change at times", help: "Such as 90, 180.", unset: "", list: true },
  },

  title: ({ spec }) =>
    spec.nonParallel ? "Cox model with changing effects" : "Cox proportional hazards model",

  equation: (fit) => ({
    lines: [
      `log h(t) = log h₀(t) + ${fit.spec.nonParallel ? "η(t)" : "η"}`,
      ...predictorLines(fit),
    ],
    note: "h(t) is the hazard, and h₀(t) a baseline of any shape. A positive coefficient means earlier events.",
  }),

  direction(_, { category }) {
    if (category === undefined) return timing("the hazard");
    const when = `from time ${category}`;
    return {
      up: `a higher rate of events ${when}`,
      down: `a lower rate of events ${when}`,
      ratioOf: "the hazard in that period",
    };
  },

  methods: (fit) => [
    fit.random.length > 0
      ? `We modelled the time to ${eventOf(fit)} by Cox regression, using the marginal likelihood with a nonparametric baseline and ${TIES.breslow} for tied times.`
      : `We modelled the time to ${eventOf(fit)} by Cox regression, with ${TIES[fit.spec.ties ?? "efron"]} for tied times.`,
    ...timeMethods(fit, "was allowed to differ between periods"),
  ],
});
