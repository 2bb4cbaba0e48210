import type { Fit, Spec } from "ogive";
import { choicesFrom, type Option } from "../model/options.js";
import { predictorLines } from "../reading/equation.js";
import { counted } from "../reading/format.js";
import { general, linkName, method, variance, weights } from "./common.js";
import type { Family } from "./family.js";
import { randomOptions } from "./random.js";
import { lateEntry, timeAndStatus, timeInterval } from "./shapes.js";
import { periodOptions, timeExhibits, timeMethods, timing } from "./time-to-event.js";

const LINKS: Record<string, string> = {
  logit: "Proportional odds",
  cloglog: "Proportional hazards",
  probit: "Probit",
  loglog: "Log-log",
  cauchit: "Cauchit",
};

const BASELINES = {
  step: "A step at each event time",
  spline: "A smooth spline",
  weibull: "Weibull",
  exponential: "Exponential",
  loglogistic: "Log-logistic",
  lognormal: "Log-normal",
};

const baselineOf = (spec: Spec) => spec.baseline ?? "step";
const hasSteps = (spec: Spec) => baselineOf(spec) === "step";
const hasSpline = (spec: Spec) => baselineOf(spec) === "spline";
const isParametric = (spec: Spec) => !hasSteps(spec) && !hasSpline(spec);

const linkOptions: Option[] = [
  {
    key: "link",
    kind: "choice",
    label: "Effects",
    prominent: true,
    when: (spec) => !isParametric(spec),
    choices: ({ link }) => [
      ...choicesFrom(LINKS),
      {
        value: typeof link === "object" ? link : { logarithmic: 0.5 },
        label: "Logarithmic family",
      },
    ],
  },
  {
    key: "link.logarithmic",
    kind: "number",
    label: "Its parameter r",
    help: "0 gives proportional hazards, and 1 proportional odds.",
    prominent: true,
    when: ({ link }) => typeof link === "object",
  },
];

const numbers = (...values: number[]) => values.map((value) => ({ value, label: String(value) }));

const splineOptions: Option[] = [
  {
    key: "spline.knots",
    label: "Knots",
    choices: () => [
      { value: undefined, label: "From the number of events" },
      ...choicesFrom({ aic: "Chosen by AIC", bic: "Chosen by BIC" }),
      ...numbers(0, 1, 2, 3, 4, 5, 6, 8, 10),
    ],
  },
  {
    key: "spline.placement",
    label: "Their places",
    choices: () =>
      choicesFrom({ equal: "Evenly spaced", quantile: "At quantiles of the event times" }),
  },
  {
    key: "spline.degree",
    label: "Degree",
    choices: () => [{ value: undefined, label: "Automatic" }, ...numbers(1, 2, 3, 4, 5)],
  },
].map((option) => ({ ...option, kind: "choice", when: hasSpline }));

const effectsName = (fit: Fit) => LINKS[linkName(fit)] ?? "Logarithmic";

function baselineText({ spec, baseline }: Fit): string {
  const spline = baseline?.spline;
  if (!spline)
    return hasSteps(spec)
      ? "a step at each event time"
      : `that of the ${BASELINES[baselineOf(spec)]} distribution`;
  const search = spline.criterion ? `, chosen by ${spline.criterion.toUpperCase()}` : "";
  return `a monotone spline of degree ${spline.degree} with ${counted(spline.knots.length, "interior knot")}${search}`;
}

export const survival: Family = {
  model: "survival",
  label: "Survival regression",
  shapes: [timeAndStatus, lateEntry, timeInterval],
  hasStrata: true,
  hasRandomEffects: true,
  options: [
    {
      key: "baseline",
      kind: "choice",
      label: "Baseline",
      prominent: true,
      choices: () => choicesFrom(BASELINES),
    },
    ...linkOptions,
    weights,
    ...splineOptions,
    ...periodOptions(hasSteps),
    ...randomOptions,
    ...method(() => ["newton"]),
    ...variance(),
    ...general,
  ],

  title(fit) {
    const { spec } = fit;
    const name = isParametric(spec) ? BASELINES[baselineOf(spec)] : effectsName(fit);
    return `${name} ${hasSpline(spec) ? "spline" : "survival"} model`;
  },

  equation(fit) {
    const { spec } = fit;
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

  direction(_, { category, ratio }) {
    if (category !== undefined) {
      return {
        up: `more events by time ${category}`,
        down: `fewer events by time ${category}`,
        ratioOf: ratio?.name === "odds ratio" ? "the odds" : "the cumulative hazard",
      };
    }
    return timing(
      ratio?.name === "odds ratio" ? "the odds of the event by any given time" : "the hazard",
    );
  },

  methods: (fit) => [
    `We modelled the time to the event with a ${effectsName(fit).toLowerCase()} model (${linkName(fit)} link), whose baseline was ${baselineText(fit)}.`,
    ...timeMethods(fit),
  ],

  exhibits: timeExhibits,
};
