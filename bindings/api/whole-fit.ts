// A saved fit may have been damaged on its way here. Every call that takes one checks its public
// members with this; the engine then checks `state`, and that it agrees with them.
import { isRecord } from "../data/shape.js";
import { OgiveError } from "../errors.js";
import type { Fit } from "../types/fit.js";

/** The path of the first part that is wrong, starting with its separator. */
type Check = (value: unknown) => string | undefined;

const when =
  (holds: (value: unknown) => boolean): Check =>
  (value) =>
    holds(value) ? undefined : "";

const text = when((value) => typeof value === "string");
const flag = when((value) => typeof value === "boolean");
const number = when((value) => typeof value === "number");
const numberOrNull = when((value) => value === null || typeof value === "number");
const label = when((value) => typeof value === "string" || typeof value === "number");

const optional =
  (check: Check): Check =>
  (value) =>
    value === undefined ? undefined : check(value);

const list =
  (check: Check): Check =>
  (value) => {
    if (!Array.isArray(value)) return "";
    const index = value.findIndex((item) => check(item) !== undefined);
    return index < 0 ? undefined : `[${index}]${check(value[index])}`;
  };

/** The lists named in `alike` must be equally long. Members that are not named may be anything. */
const record =
  (members: Record<string, Check>, alike: string[] = []): Check =>
  (value) => {
    if (!isRecord(value)) return "";
    for (const [key, check] of Object.entries(members)) {
      const fault = check(value[key]);
      if (fault !== undefined) return `.${key}${fault}`;
    }
    const lengths = alike.map((key) => (value[key] as unknown[]).length);
    return new Set(lengths).size > 1 ? `.${alike[0]}` : undefined;
  };

const each = (check: Check, ...keys: string[]) =>
  Object.fromEntries(keys.map((key) => [key, check]));

const numbers = list(numberOrNull);
const estimate = each(numberOrNull, "estimate", "low", "high");
const test = optional(record(each(numberOrNull, "statistic", "df", "pValue")));
const BAND = ["estimate", "stdError", "low", "high"];
const SPREAD = ["sd", "sdStdError", "sdLow", "sdHigh"];
const CORRELATIONS = ["correlation", "correlationLow", "correlationHigh"];

const coefficients = list(
  record({
    ...each(text, "part", "term"),
    category: optional(text),
    ...estimate,
    ...each(numberOrNull, "stdError", "statistic", "pValue"),
    ratio: optional(record({ name: text, ...estimate })),
  }),
);

const randomEffects = record(
  {
    ...each(text, "group", "structure"),
    terms: list(text),
    ...each(numbers, ...SPREAD),
    ...each(list(numbers), ...CORRELATIONS),
    icc: optional(record(estimate)),
    effects: list(record({ level: text, ...each(numbers, ...BAND) }, BAND)),
  },
  ["terms", ...SPREAD, ...CORRELATIONS],
);

const spline = record({
  degree: number,
  ...each(numbers, "knots", "boundary"),
  weights: list(numbers),
  criterion: optional(text),
  candidates: optional(
    list(record({ ...each(numberOrNull, "degree", "knots", "df", "aic", "bic"), chosen: flag })),
  ),
});

const wholeFit = record({
  ...each(number, "formatVersion", "level", "df", "nobs", "iterations"),
  spec: record({ ...each(text, "model", "formula"), ...each(optional(text), "scale", "subset") }),
  ...each(text, "method", "variance"),
  ...each(numberOrNull, "logLik", "aic", "bic"),
  ...each(optional(numberOrNull), "qic", "events", "clusters"),
  rows: record(each(number, "given", "used")),
  converged: flag,
  warnings: list(record(each(text, "code", "message"))),
  coefficients,
  response: record({ ...each(text, "name", "checksum"), levels: optional(list(label)) }),
  predictors: list(record(each(text, "name", "type"))),
  random: list(randomEffects),
  randomTest: test,
  survey: optional(record(each(number, "strata", "clusters", "df"))),
  monteCarlo: optional(record(each(numberOrNull, "draws", "error"))),
  cured: optional(record(estimate)),
  censoring: optional(record(each(number, "exact", "left", "right", "interval"))),
  baseline: optional(
    record(
      {
        kind: text,
        at: list(label),
        ...each(numbers, "estimate", "stdError"),
        spline: optional(spline),
      },
      ["at", "estimate", "stdError"],
    ),
  ),
  quadrature: optional(record({ rule: text, change: numberOrNull })),
  frailty: optional(
    record({ distribution: text, shared: flag, maxima: numbers, covariateTest: test }),
  ),
  smooths: optional(
    list(
      record({
        ...each(text, "term", "variable"),
        degree: number,
        ...each(list(number), "knots", "boundary", "at"),
        curves: list(record({ term: text, ...each(numbers, ...BAND) }, BAND)),
      }),
    ),
  ),
  knotSearch: optional(record({ criterion: text, fits: number })),
  working: optional(
    record({
      measure: text,
      association: list(record({ term: text, estimate: numberOrNull })),
      dispersion: numbers,
    }),
  ),
  serial: optional(
    record({
      ...each(number, "order", "series"),
      integration: record({ rule: text, error: numberOrNull }),
      test,
      kendall: list(record(each(numberOrNull, "lag", "pairs", "tau", "bound"))),
    }),
  ),
  missing: optional(
    list(record({ ...each(text, "term", "model"), missing: number, coefficients })),
  ),
  competing: optional(record({ events: number, coefficients })),
  imputation: optional(
    record({
      imputations: number,
      columns: list(record({ ...each(text, "name", "model"), missing: number })),
    }),
  ),
  state: record({}),
});

/** The path of a part that the fit lacks, though another of its parts calls for it. */
function partThatIsImplied(fit: Fit): string | undefined {
  const { spec, response, random, frailty, quadrature, serial } = fit;
  if (fit.competing && spec.competing === undefined) return ".spec.competing";
  if (fit.imputation && fit.state.covariance && !("errorDf" in fit.state)) return ".state.errorDf";
  if (spec.model === "multinomial" && !response.levels) return ".response.levels";
  if (frailty && random.length === 0) return ".random";
  if (quadrature && !(quadrature.points ?? quadrature.samples)) return ".quadrature.points";
  return serial && spec.time === undefined ? ".spec.time" : undefined;
}

/** As `kFormatVersion` in the engine. A later format may have another shape. */
const NEWEST_FORMAT = 2;

export function checkWholeFit(fit: unknown): asserts fit is Fit {
  if (isRecord(fit) && Number(fit.formatVersion) > NEWEST_FORMAT) {
    const message = `This fit has format version ${fit.formatVersion}, and this release of Ogive reads up to ${NEWEST_FORMAT}. Update Ogive.`;
    throw new OgiveError("bad-value", message);
  }
  const fault = wholeFit(fit) ?? partThatIsImplied(fit as Fit);
  if (fault === undefined) return;
  const cause = fault ? `fit${fault} is missing or was changed` : "it is not an object";
  throw new OgiveError(
    "bad-value",
    `This is not a whole Ogive fit: ${cause}. Pass the result of await fit(), or its JSON parsed back unchanged.`,
  );
}
