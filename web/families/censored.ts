import type { Fit, Spec } from "ogive";
import { nameIn } from "../model/formula.js";
import { linearPredictor, predictorLines } from "../reading/equation.js";
import { inProse, LAWS } from "../reading/names.js";
import { eventOf, outcomeOf, responseOf } from "../reading/outcome.js";
import { count, listed } from "../text/format.js";
import type { Family } from "./family.js";
import { SPREAD } from "./ordinal.js";
import { lateEntry, timeAndStatus } from "./shapes.js";

const lawOf = (spec: Spec) => LAWS[spec.distribution ?? "gaussian"];
const isLogged = (spec: Spec) => ![LAWS.gaussian, LAWS.logistic].includes(lawOf(spec));
const isTime = (fit: Fit) => /\bSurv\(/.test(responseOf(fit)) && isLogged(fit.spec);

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

  direction(fit, { part }) {
    if (part === "scale") return SPREAD;
    if (isTime(fit))
      return { up: "later events", down: "earlier events", ratioOf: "the median time" };
    return {
      up: "larger values",
      down: "smaller values",
      ratioOf: "the median",
      shiftOf: "the mean before censoring",
    };
  },

  methods(fit) {
    const { spec, censoring } = fit;
    const law = inProse(lawOf(spec).label);
    const model = isTime(fit)
      ? `${law} accelerated failure time model`
      : `censored ${law} regression`;
    const outcome = isTime(fit)
      ? `the time to ${eventOf(fit)}`
      : nameIn(responseOf(fit))
        ? outcomeOf(fit)
        : "the outcome";
    const kinds = Object.entries(censoring ?? {})
      .filter(([, size]) => size > 0)
      .map(
        ([kind, size]) =>
          `${count(size)} ${size === 1 ? "was" : "were"} ${kind === "exact" ? kind : `${kind}-censored`}`,
      );
    return [
      `We modelled ${outcome} with ${model.startsWith("e") ? "an" : "a"} ${model}.`,
      kinds.length > 0 && `Of its values, ${listed(kinds)}.`,
    ];
  },
};
