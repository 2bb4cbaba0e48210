// The words and controls for each setting. Which of them apply, and with which values, only the
// module's `allowed` says.
import { links } from "ogive";
import { CORRELATIONS, LAWS, METHODS, VARIANCES } from "../reading/names.js";

export interface Choice {
  /** Undefined leaves the setting out of the spec. */
  value: unknown;
  label: string;
}

export interface Option {
  /** A key of the spec, such as `link` or `spline.knots`, or else `frailty`. */
  key: string;
  /** `terms` is a one-sided formula, and `test` is true or false in each row. */
  kind: "choice" | "number" | "column" | "terms" | "test";
  label: string;
  help?: string;
  /** Shown beside the model's name instead of among the advanced options. */
  prominent?: boolean;
  /** The title of its fold, if that is not the advanced options. */
  fold?: string;
  /** Labels for the values that the module lists. One without a label is shown by its name. */
  names?: Record<string, string>;
  /** What leaving the setting out is called, where that is not one of those values. */
  unset?: string;
  /** Values that are not names, such as numbers. */
  presets?: Choice[];
  /** Of a number: the field takes several. */
  list?: boolean;
  /** A column must hold numbers. */
  numeric?: boolean;
  /** Of terms: the setting has a meaning with none ticked, and a list to switch it on. */
  switched?: { label: string; on: string };
}

const labelsOf = (names: Record<string, { label: string }>) =>
  Object.fromEntries(Object.entries(names).map(([value, { label }]) => [value, label]));

const numbers = (...values: number[]) => values.map((value) => ({ value, label: String(value) }));

export const SUBSET_FOLD = "Use only some rows";
export const SURVEY_FOLD = "Survey design";

/** In the order of the form. */
export const OPTIONS: Option[] = [
  {
    key: "distribution",
    kind: "choice",
    label: "Distribution",
    prominent: true,
    names: labelsOf(LAWS),
  },
  {
    key: "family",
    kind: "choice",
    label: "The outcome is",
    prominent: true,
    names: {
      gaussian: "A measurement",
      binomial: "Yes or no",
      poisson: "A count",
      ordinal: "An ordered rating",
    },
  },
  {
    key: "correlation",
    kind: "choice",
    label: "Working correlation",
    prominent: true,
    names: CORRELATIONS,
  },
  {
    key: "hazard",
    kind: "choice",
    label: "With competing events, model",
    prominent: true,
    names: {
      "cause-specific": "The rate of each cause",
      subdistribution: "The risk of the event: Fine and Gray",
    },
  },
  {
    key: "cure",
    kind: "terms",
    label: "Long-term effects",
    switched: { label: "Some never have the event", on: "Yes: estimate a cured fraction" },
  },
  {
    key: "frailty",
    kind: "choice",
    label: "Frailty",
    help: "An unobserved difference between subjects. Rows that belong together share one.",
    unset: "None",
    names: {
      gamma: "Gamma",
      normal: "Normal",
      binary: "Binary: frail or not",
      discrete: "A few classes",
    },
  },
  { key: "random.formula", kind: "terms", label: "The frailty depends on" },
  {
    key: "random.size",
    kind: "choice",
    label: "Being frail adds",
    unset: "1 to the linear predictor",
    presets: [
      ...[0.5, 2, 3].map((value) => ({ value, label: `${value} to the linear predictor` })),
      { value: "estimate", label: "An amount to be estimated" },
    ],
  },
  {
    key: "random.classes",
    kind: "choice",
    label: "Classes of frailty",
    unset: "3",
    presets: [2, 4, 5].map((value) => ({ value, label: String(value) })),
  },
  {
    key: "random.truncation",
    kind: "choice",
    label: "With late entry, its law holds",
    names: { marginal: "At time 0", conditional: "Among those who entered" },
  },
  {
    key: "baseline",
    kind: "choice",
    label: "Baseline",
    prominent: true,
    names: { step: "A step at each event time", spline: "A smooth spline", ...labelsOf(LAWS) },
  },
  {
    key: "serial",
    kind: "choice",
    label: "Serial correlation",
    help: "Unless rows are grouped, they all form one series.",
    unset: "None",
    presets: [1, 2, 3, 4].map((order) => ({
      value: { order },
      label: `Autoregression, order ${order}`,
    })),
  },
  {
    key: "time",
    kind: "column",
    label: "Time step",
    prominent: true,
    numeric: true,
    help: "Whole numbers, such as visits 1, 2 and 3. A gap is a step that was not seen.",
  },
  {
    key: "link",
    kind: "choice",
    label: "Link",
    names: Object.fromEntries(links.map(({ name, label }) => [name, label])),
  },
  {
    key: "weights",
    kind: "column",
    label: "Counts",
    prominent: true,
    numeric: true,
    help: "Only if each row stands for several people.",
  },
  { key: "subset", kind: "test", label: "Only rows where", fold: SUBSET_FOLD },
  {
    key: "survey.weights",
    kind: "column",
    label: "Sampling weights",
    fold: SURVEY_FOLD,
    numeric: true,
    help: "Survey or inverse-probability weights, on any scale.",
  },
  { key: "survey.strata", kind: "column", label: "Sampling strata", fold: SURVEY_FOLD },
  {
    key: "survey.cluster",
    kind: "column",
    label: "Sampled clusters",
    fold: SURVEY_FOLD,
    help: "The primary sampling units.",
  },
  {
    key: "survey.fpc",
    kind: "column",
    label: "Clusters in the population",
    fold: SURVEY_FOLD,
    numeric: true,
    help: "Their number in each stratum, for a finite-population correction.",
  },
  {
    key: "type",
    kind: "choice",
    label: "What each cut compares",
    names: {
      cumulative: "Cumulative",
      continuation: "Continuation-ratio",
      "continuation-backward": "Backward continuation-ratio",
      adjacent: "Adjacent-category",
    },
  },
  {
    key: "ties",
    kind: "choice",
    label: "Tied times",
    names: {
      efron: "Efron’s method",
      breslow: "Breslow’s method",
      exact: "Exact, for discrete times",
    },
  },
  {
    key: "spline.knots",
    kind: "choice",
    label: "Knots",
    unset: "Automatic",
    names: { aic: "Chosen by AIC", bic: "Chosen by BIC", qic: "Chosen by QIC" },
    presets: numbers(0, 1, 2, 3, 4, 5, 6, 8, 10),
  },
  {
    key: "spline.placement",
    kind: "choice",
    label: "Places of the knots",
    unset: "Automatic",
    names: { equal: "Evenly spaced", quantile: "At quantiles" },
  },
  {
    key: "spline.degree",
    kind: "choice",
    label: "Degree",
    unset: "Automatic",
    presets: numbers(1, 2, 3, 4, 5),
  },
  { key: "breaks", kind: "number", label: "Group times into periods of", unset: "No grouping" },
  { key: "nonParallel", kind: "terms", label: "Effects that change over time" },
  { key: "scale", kind: "terms", label: "Effects on the spread" },
  {
    key: "penalty",
    kind: "choice",
    label: "Penalty",
    help: "Firth’s keeps estimates finite when a predictor decides the outcome.",
    names: { none: "None", firth: "Firth’s" },
  },
  {
    key: "missing",
    kind: "choice",
    label: "Rows with a missing predictor",
    help: "Keeping them assumes that the values are missing at random.",
    names: {
      drop: "Leave them out",
      model: "Keep them, and model it",
      impute: "Keep them, by multiple imputation",
    },
  },
  {
    key: "imputations",
    kind: "number",
    label: "Imputations",
    help: "At least 20, and one for each percent of incomplete rows.",
  },
  {
    key: "random.structure",
    kind: "choice",
    label: "A unit’s random effects are",
    names: {
      unstructured: "Correlated",
      diagonal: "Independent",
      shared: "Multiples of one effect",
    },
  },
  {
    key: "random.distribution",
    kind: "choice",
    label: "Law of the random effects",
    names: { normal: "Normal", uniform: "Uniform" },
  },
  {
    key: "quadrature.points",
    kind: "number",
    label: "Quadrature points",
    help: "One point is Laplace’s approximation.",
  },
  { key: "method", kind: "choice", label: "Algorithm", names: labelsOf(METHODS) },
  { key: "seed", kind: "number", label: "Seed", help: "For algorithms that draw at random." },
  { key: "variance", kind: "choice", label: "Standard errors", names: labelsOf(VARIANCES) },
  {
    key: "smallSample",
    kind: "choice",
    label: "Small-sample correction",
    unset: "None",
    presets: [{ value: true, label: "G / (G − 1), for G clusters" }],
  },
  {
    key: "level",
    kind: "choice",
    label: "Confidence level",
    unset: "95%",
    presets: [0.9, 0.99].map((value) => ({ value, label: `${100 * value}%` })),
  },
  { key: "maxIterations", kind: "number", label: "Most iterations" },
  {
    key: "tolerance",
    kind: "number",
    label: "Tolerance",
    help: "Stop once the log-likelihood could rise by less than this.",
  },
];

/** The name by which `allowed` lists a value. A family of links stands for its members. */
export const nameOfValue = (key: string, value: unknown) =>
  key === "link" && typeof value === "object" ? Object.keys(value ?? {})[0] : value;

export function valueOfName(key: string, name: string): unknown {
  const parameter = key === "link" && links.find((kind) => kind.name === name)?.parameter;
  return parameter ? { [name]: parameter.example } : name;
}

/** A value as the form shows it. */
export function labelOfValue({ key, names = {}, presets = [] }: Option, value: unknown): string {
  const text = JSON.stringify(value);
  const name = String(nameOfValue(key, value));
  if (Object.hasOwn(names, name)) return names[name] ?? name;
  const preset = presets.find((one) => JSON.stringify(one.value) === text);
  return preset?.label ?? (typeof value === "string" ? value.replace(/^~\s*/, "") : text);
}
