import type { Fit, Spec } from "ogive";
import { predictorLines } from "../reading/equation.js";
import { inProse, LAWS } from "../reading/names.js";
import { eventOf } from "../reading/outcome.js";
import { capitalised, counted } from "../text/format.js";
import { cureDirection, cureEquation, cureMethods } from "./cure.js";
import { withFrailty } from "./frailty.js";
import { linkName } from "./link-name.js";
import { lateEntry, timeAndStatus, timeInterval } from "./shapes.js";
import { timeMethods, timing } from "./time-to-event.js";

const PROPORTIONAL: Record<string, string> = {
  logit: "Proportional odds",
  cloglog: "Proportional hazards",
};

const baselineOf = (spec: Spec) => spec.baseline ?? "step";
const hasSteps = (spec: Spec) => baselineOf(spec) === "step";
const hasSpline = (spec: Spec) => baselineOf(spec) === "spline";
const isParametric = (spec: Spec) => !hasSteps(spec) && !hasSpline(spec);

const lawName = ({ baseline }: Spec) =>
  baseline === undefined || baseline === "step" || baseline === "spline"
    ? ""
    : LAWS[baseline].label;

const effectsName = (fit: Fit) =>
  PROPORTIONAL[linkName(fit)] ?? capitalised(linkName(fit).replace(/\(.*/, ""));

function baselineText({ spec, baseline }: Fit): string {
  const spline = baseline?.spline;
  if (!spline)
    return hasSteps(spec)
      ? "left unspecified, with a step at each event time"
      : `that of the ${inProse(lawName(spec))} distribution`;
  const search = spline.criterion ? `, chosen by ${spline.criterion.toUpperCase()}` : "";
  return `a monotone spline of degree ${spline.degree} with ${counted(spline.knots.length, "interior knot")}${search}`;
}

function opening(fit: Fit): string {
  const effects = PROPORTIONAL[linkName(fit)]?.toLowerCase();
  const model = effects
    ? `${effects} model`
    : `transformation model with the ${linkName(fit)} link`;
  const start = `We modelled the time to ${eventOf(fit)} with a`;
  if (isParametric(fit.spec))
    return `${start}${/^E/.test(lawName(fit.spec)) ? "n" : ""} ${inProse(lawName(fit.spec))} ${effects ? model : "model"}.`;
  return `${start} ${model}. Its baseline was ${baselineText(fit)}.`;
}

export const survival = withFrailty({
  model: "survival",
  label: "Survival regression",
  shapes: [timeAndStatus, lateEntry, timeInterval],
  wording: {
    link: { label: "Effects", prominent: true, names: PROPORTIONAL },
    "breaks/spline": {
      label: "Estimate changing effects at times",
      help: "Such as 30, 90, 365.",
      unset: "Automatic",
      list: true,
    },
  },

  title(fit) {
    const { spec } = fit;
    if (spec.cure) return "Cure model";
    const name = isParametric(spec) ? lawName(spec) : effectsName(fit);
    return `${name} ${hasSpline(spec) ? "spline" : "survival"} model`;
  },

  equation(fit) {
    const { spec } = fit;
    if (spec.cure) return cureEquation(fit, baselineText(fit));
    const alpha = baselineOf(spec) === "exponential" ? "log λ + log t" : "log λ + γ log t";
    return {
      lines: [
        `${linkName(fit)} P(T ≤ t) = α(t) + ${spec.nonParallel ? "η(t)" : "η"}`,
        ...(isParametric(spec) ? [`α(t) = ${alpha}`] : []),
        ...predictorLines(fit),
      ],
      note: `T is the time of the event. The baseline α(t) is ${baselineText(fit)}. A positive coefficient means earlier events.`,
    };
  },

  direction(fit, { part, category, ratio }) {
    if (fit.spec.cure) return cureDirection(part, fit);
    if (category !== undefined) {
      return {
        up: `more events by time ${category}`,
        down: `fewer events by time ${category}`,
        ratioOf: `the ${ratio?.name === "odds ratio" ? "odds of an event" : "cumulative hazard"} up to time ${category}`,
      };
    }
    return timing(
      ratio?.name === "odds ratio"
        ? "the odds of having had the event at any given time"
        : "the hazard",
    );
  },

  methods: (fit) => [
    fit.spec.cure ? cureMethods(fit, baselineText(fit)) : opening(fit),
    ...timeMethods(
      fit,
      hasSpline(fit.spec) ? "followed straight lines between its values at a few times" : undefined,
    ),
  ],
});
