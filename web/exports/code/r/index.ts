import type { Coefficient, Spec } from "ogive";
import { type Fitting, type Language, otherMaximum, otherVariance, rounded } from "../language.js";
import type { Model } from "../model.js";
import { rivalOf } from "../outcome.js";
import { lacks } from "../values.js";
import { gee, multinomial, ordinal } from "./categories.js";
import { columns, placesOf, termsOf } from "./columns.js";
import { act, comment, opening, read } from "./data.js";
import type { Fitter, Setting } from "./fitter.js";
import { censored, cox, discreteHazard, survival } from "./times.js";
import { folded, quote, vector } from "./values.js";

const FITTERS: Record<Spec["model"], (model: Setting) => Fitter> = {
  ordinal,
  multinomial,
  gee,
  cox,
  survival,
  censored,
  "discrete-hazard": discreteHazard,
};

/** Most of R's functions take weights as frequencies only for the estimates and the usual errors. */
function weighted(model: Model): [Setting, string[]] {
  const { weights, survey, spec, fit } = model;
  const isSandwich = fit.variance === "sandwich" || survey !== undefined;
  const setting = { ...model, isSandwich };
  if (survey) return [{ ...setting, weighting: "weights = weight_" }, []];
  if (!weights) return [setting, []];
  const repeats =
    isSandwich ||
    fit.random.length > 0 ||
    spec.model === "gee" ||
    (spec.model === "cox" && spec.ties !== "breslow");
  if (!repeats) return [{ ...setting, weighting: `weights = ${weights}` }, []];
  if (!model.hasWholeWeights) lacks("frequencies that are not whole numbers, in this model");
  return [setting, [`data <- data[rep(seq_len(nrow(data)), data$${weights}), , drop = FALSE]`]];
}

function sandwich({ survey, cluster, spec }: Model, influence: string): string[] {
  const lines = [`influence <- ${influence}`];
  if (!survey)
    return [
      ...lines,
      `totals <- rowsum(influence, data$${cluster ?? "unit_"})`,
      `covariance[] <- crossprod(totals)${spec.smallSample ? " * nrow(totals) / (nrow(totals) - 1)" : ""}`,
    ];
  return [
    ...lines,
    "totals <- matrix(0, nrow(design), ncol(influence))",
    "totals[sort(unique(data$unit_)), ] <- rowsum(influence, data$unit_)",
    "covariance[] <- survey::svyrecvar(totals, design$cluster, design$strata, design$fpc)",
  ];
}

/** Ogive's shared slopes, in R's order. A multinomial model has a set for each category. */
function slopesOf({ spec, location }: Model, coefficients: Coefficient[]): Coefficient[] {
  const all = coefficients.filter(({ part }) => part === "location");
  const categories =
    spec.model === "multinomial" ? [...new Set(all.map(({ category }) => category))] : [undefined];
  return categories.flatMap((category) => {
    const own = all.filter((one) => one.category === category);
    return placesOf(location).map((place) => own[place] as Coefficient);
  });
}

function check(
  model: Model,
  fitter: Fitter,
  coefficients: Coefficient[],
  logLik: number | null,
): string[] {
  const slopes = slopesOf(model, coefficients);
  const tests = [
    slopes.length > 0 && "abs(both$R - both$Ogive) < 0.01 * both$Ogive_error",
    slopes.length > 0 && !fitter.otherErrors && "abs(both$R_error / both$Ogive_error - 1) < 0.01",
    fitter.hasLogLik &&
      logLik !== null &&
      `abs(logLik(model) - ${Number(logLik.toFixed(4))}) < 0.01`,
  ].filter(Boolean);
  const table = [
    `slopes <- colnames(model.matrix(~ ${termsOf(model.location).join(" + ")}, data))[-1]`,
    ...(fitter.slopes ? [`slopes <- ${fitter.slopes}`] : []),
    "both <- data.frame(",
    `  R = estimates[slopes], Ogive = ${vector(slopes.map(({ estimate }) => rounded(estimate)))},`,
    `  R_error = sqrt(diag(covariance))[slopes], Ogive_error = ${vector(slopes.map(({ stdError }) => rounded(stdError)))}`,
    ")",
    "print(both)",
  ];
  const isChecked = tests.length > 0 && !fitter.otherEstimates;
  return [
    ...(slopes.length > 0 ? table : []),
    ...(isChecked ? [`stopifnot(\n  ${tests.join(",\n  ")}\n)`] : []),
  ];
}

function fitOnce(model: Setting, coefficients: Coefficient[], logLik: number | null): Fitting {
  const fitter = FITTERS[model.spec.model](model);
  const {
    estimates = "coef(model)",
    covariance = "vcov(model)",
    influence,
    jacobian,
    notes = [],
  } = fitter;
  const isByHand = model.isSandwich && !fitter.isRobust;
  if (isByHand && !influence && model.survey) lacks("this model in a survey");
  const unserved =
    isByHand && !influence
      ? "R has no sandwich for this model, so these take the rows as independent and the model as right"
      : undefined;
  const otherErrors = unserved ?? fitter.otherErrors ?? otherVariance(model);
  const otherEstimates = otherMaximum(model) ?? fitter.otherEstimates;
  const lines = [
    ...(isByHand && influence && !model.cluster ? ["data$unit_ <- seq_len(nrow(data))"] : []),
    ...(isByHand && model.survey
      ? ["data$weight_ <- weights(design) / mean(weights(design))"]
      : []),
    ...fitter.lines.flatMap(folded),
    ...(isByHand && influence
      ? comment("The errors in this summary are not the sandwich, which follows it.")
      : []),
    `print(${fitter.summary ?? "summary(model)"})`,
    "",
    ...comment("The slopes on Ogive’s scale, beside Ogive’s own"),
    `estimates <- ${estimates}`,
    `covariance <- ${covariance}`,
    ...(isByHand && influence ? sandwich(model, influence) : []),
    ...(jacobian
      ? [
          `jacobian <- ${jacobian}`,
          "covariance <- jacobian %*% covariance %*% t(jacobian)",
          "dimnames(covariance) <- rep(list(names(estimates)), 2)",
        ]
      : []),
    ...check(model, { ...fitter, otherErrors, otherEstimates }, coefficients, logLik),
  ];
  const surveyNote = model.survey
    ? [
        `Ogive’s intervals and tests use Student’s t with ${model.fit.survey?.df} degrees of freedom.`,
      ]
    : [];
  return { lines, notes: [...notes, ...surveyNote], otherErrors, otherEstimates };
}

function fit(given: Model): Fitting {
  const [model, repeating] = weighted(given);
  const { competing, coefficients, logLik } = model.fit;
  const first = fitOnce(model, coefficients, logLik);
  if (!competing || model.spec.hazard === "subdistribution")
    return { ...first, lines: [...repeating, ...first.lines] };
  const rival = { ...model, outcome: rivalOf(model.outcome) };
  const second = fitOnce(rival, competing.coefficients, null);
  const between = [
    "",
    ...comment("The same model for the competing events"),
    "event_model <- model",
    "data <- all_rows",
  ];
  return {
    ...first,
    lines: [...repeating, "all_rows <- data", ...first.lines, ...between, ...second.lines],
  };
}

export const R: Language = {
  name: "R",
  needsLearnt: false,
  comment,
  quote,
  opening,
  read: (source) => read(source),
  act,
  columns,
  fit,
  stop: (message) => [`stop(${quote(message.replace(/[’]/g, "'").replace(/[“”]/g, '"'))})`],
};
