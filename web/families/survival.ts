import type { Fit, Spec } from "ogive";
import { hasFrailty } from "../model/grouping.js";
import { choicesFrom, type Option } from "../model/options.js";
import { hasEntry, hasIntervals } from "../model/traits.js";
import { predictorLines } from "../reading/equation.js";
import { counted } from "../text/format.js";
import { general, linkName, method, usualVariances, variance, weights } from "./common.js";
import { cureDirection, cureEquation, cureMethods, cureOptions } from "./cure.js";
import type { Family } from "./family.js";
import { frailtyDirection, frailtyMethods, frailtyOptions, withFrailty } from "./frailty.js";
import { missingOption } from "./missing.js";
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

const FRAILTY_LINKS = Object.fromEntries(
  ["cloglog", "logit", "probit", "loglog"].map((link) => [link, LINKS[link] ?? link]),
);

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
    when: (spec) => !isParametric(spec) && !spec.cure,
    choices: (spec) => [
      ...choicesFrom(hasFrailty(spec) ? FRAILTY_LINKS : LINKS),
      {
        value: typeof spec.link === "object" ? spec.link : { logarithmic: 0.5 },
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
    choices: () => [
      { value: undefined, label: "Automatic" },
      ...choicesFrom({ equal: "Evenly spaced", quantile: "At quantiles of the event times" }),
    ],
  },
  {
    key: "spline.degree",
    label: "Degree",
    choices: () => [{ value: undefined, label: "Automatic" }, ...numbers(1, 2, 3, 4, 5)],
  },
].map((option) => ({ ...option, kind: "choice", when: hasSpline }));

/** The published algorithms cover right-censored times, and links of the logarithmic family. */
function algorithms(spec: Spec): string[] {
  const { link = spec.cure ? "cloglog" : "logit" } = spec;
  const isLogarithmic = typeof link === "object" || link === "logit" || link === "cloglog";
  const isPlain = !hasEntry(spec) && !hasIntervals(spec) && !spec.nonParallel;
  if (!isLogarithmic || !isPlain || isParametric(spec)) return ["newton"];
  if (hasSpline(spec)) return ["newton", "em"];
  const forOdds = link === "logit" ? ["dca", "recursive"] : [];
  return [
    "newton",
    ...forOdds,
    "quasi-newton",
    "po-mixture-dca",
    "po-mixture-recursive",
    "ph-mixture",
  ];
}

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
    ...cureOptions,
    ...frailtyOptions,
    {
      key: "baseline",
      kind: "choice",
      label: "Baseline",
      prominent: true,
      when: (spec) => !spec.cure,
      choices: () => choicesFrom(BASELINES),
    },
    ...linkOptions,
    weights,
    ...splineOptions,
    ...periodOptions(hasSteps),
    missingOption,
    ...randomOptions,
    ...method(algorithms),
    ...variance((spec) => [
      spec.method === "em" && !spec.cluster && "louis",
      ...usualVariances(spec),
    ]),
    ...general,
  ],

  title(fit) {
    const { spec } = fit;
    if (spec.cure) return "Cure model";
    const name = isParametric(spec) ? BASELINES[baselineOf(spec)] : effectsName(fit);
    const frailty = fit.frailty ? ` with ${fit.frailty.distribution} frailty` : "";
    return `${name} ${hasSpline(spec) ? "spline" : "survival"} model${frailty}`;
  },

  equation(fit) {
    const { spec } = fit;
    if (spec.cure) return cureEquation(fit);
    const alpha = baselineOf(spec) === "exponential" ? "log λ + log t" : "log λ + γ log t";
    return withFrailty(fit, {
      lines: [
        `${linkName(fit)} P(T ≤ t) = α(t) + ${spec.nonParallel ? "η(t)" : "η"}`,
        ...(isParametric(spec) ? [`α(t) = ${alpha}`] : []),
        ...predictorLines(fit),
      ],
      note: `T is the time of the event. The baseline α(t) is ${baselineText(fit)}. A positive coefficient means earlier events.`,
    });
  },

  direction(fit, { part, category, ratio }) {
    if (part === "random") return frailtyDirection(fit);
    if (fit.spec.cure) return cureDirection(part);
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
    fit.spec.cure
      ? cureMethods(fit.spec.cure)
      : `We modelled the time to the event with a ${effectsName(fit).toLowerCase()} model (${linkName(fit)} link), whose baseline was ${baselineText(fit)}.`,
    ...timeMethods(fit),
    ...frailtyMethods(fit),
  ],

  exhibits: timeExhibits,
};
