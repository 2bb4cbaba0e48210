import type { Spec } from "ogive";
import { linearPredictor, predictorLines } from "../reading/equation.js";
import { LAWS } from "../reading/names.js";
import { count } from "../text/format.js";
import type { Family } from "./family.js";
import { SPREAD } from "./ordinal.js";
import { lateEntry, timeAndStatus } from "./shapes.js";

const lawOf = (spec: Spec) => LAWS[spec.distribution ?? "gaussian"];
const isLogged = (spec: Spec) => ![LAWS.gaussian, LAWS.logistic].includes(lawOf(spec));

export const censored: Family = {
  model: "censored",
  label: "Censored regression",
  shapes: [
    {
      label: "Two limits, equal where the value is exact",
      call: "Interval",
      roles: [
        { label: "At least (empty if unknown)", kind: "number" },
        { label: "At most (empty if unknown)", kind: "number" },
      ],
    },
    timeAndStatus,
    lateEntry,
    { label: "An exact value", roles: [{ label: "Outcome", kind: "number" }] },
  ],

  title: ({ spec }) =>
    `${lawOf(spec).label} ${isLogged(spec) ? "accelerated failure time model" : "censored regression"}`,

  equation: (fit) => ({
    lines: [
      `${isLogged(fit.spec) ? "log Y" : "Y"} = η + σ ε`,
      ...predictorLines(fit),
      `log σ = ${linearPredictor(fit, "scale")}`,
    ],
    note: `Y is the outcome before censoring, and ε a standard ${lawOf(fit.spec).error} error. A positive coefficient in η means larger values, or later events.`,
  }),

  direction: (_, { part }) =>
    part === "scale"
      ? SPREAD
      : { up: "larger values", down: "smaller values", ratioOf: "the median" },

  methods: ({ spec, response, censoring }) => [
    `We modelled ${response.name} by censored regression with the ${lawOf(spec).label} distribution.`,
    censoring &&
      `There were ${count(censoring.exact)} exact, ${count(censoring.left)} left-censored, ${count(censoring.right)} right-censored and ${count(censoring.interval)} interval-censored values.`,
  ],
};
