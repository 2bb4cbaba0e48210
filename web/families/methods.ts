import type { Fit, PredictorSummary } from "ogive";
import { columnsIn, splitCall } from "../model/formula.js";
import { slopeTerms, strataIn } from "../model/predictors.js";
import { entryOf, isRecord } from "../model/spec.js";
import { METHODS, VARIANCES } from "../reading/names.js";
import { allSlopes, piecesOf, termName } from "../reading/terms.js";
import { columnName } from "../reading/titles.js";
import { needsCalibration } from "../reading/trust.js";
import { count, counted, decimal, intervalText, listed, percent } from "../text/format.js";
import { familyOf } from "./index.js";
import { OPTIONS } from "./options.js";

/** The figures that head a fit. */
export function factsOf(fit: Fit): [label: string, value: string][] {
  const facts: [string, string | false][] = [
    ["Observations", count(fit.nobs)],
    ["Clusters", fit.clusters !== undefined && count(fit.clusters)],
    ["Strata", fit.spec.survey?.strata !== undefined && count(fit.survey?.strata ?? 0)],
    [
      fit.spec.survey?.weights ? "Weighted events" : "Events",
      fit.events !== undefined && count(fit.events),
    ],
    ["Competing events", fit.competing !== undefined && count(fit.competing.events)],
    ["Log-likelihood", Number.isFinite(fit.logLik) && decimal(fit.logLik, 2)],
    ["AIC", Number.isFinite(fit.aic) && decimal(fit.aic, 1)],
    ["QIC", Number.isFinite(fit.qic) && decimal(fit.qic, 1)],
    [
      "Cured fraction",
      fit.cured !== undefined &&
        `${decimal(fit.cured.estimate, 2)} (${intervalText(fit.cured, 2)})`,
    ],
    ["Converged", !fit.converged && "No"],
  ];
  return facts.filter((fact): fact is [string, string] => fact[1] !== false);
}

const RULES = {
  laplace: "Laplace’s approximation",
  "gauss-hermite": "Gauss-Hermite quadrature",
  "gauss-legendre": "Gauss-Legendre quadrature",
  "quasi-monte-carlo": "quasi-Monte Carlo sampling",
};

function randomMethods(fit: Fit): string[] {
  const { random, quadrature, spec, frailty } = fit;
  if (random.length === 0 || frailty) return [];
  const groups = random.map(
    ({ group, effects }) => `each ${columnName(group, fit)} (${counted(effects.length, "group")})`,
  );
  const opening = `The model had ${spec.random?.distribution ?? "normal"} random effects for ${listed(groups)}.`;
  if (!quadrature) return [opening];
  const { rule, adaptive, points, samples } = quadrature;
  const size = rule === "laplace" ? "" : ` with ${counted(samples || points || 0, "point")}`;
  return [
    opening,
    `They were integrated out by ${adaptive && size ? "adaptive " : ""}${RULES[rule]}${size}.`,
  ];
}

function missingText(fit: Fit): string | undefined {
  const { missing, imputation } = fit;
  const gap = (name: string, size: number, model: string) =>
    `${termName(name, fit)} (${count(size)} missing, by ${model === "normal" ? "linear" : model} regression)`;
  if (imputation) {
    const columns = imputation.columns.map((one) => gap(one.name, one.missing, one.model));
    return `Assuming that values were missing at random, we imputed ${listed(columns)} ${imputation.imputations} times, in a way that was compatible with this model. Results were pooled by Rubin’s rules, with Barnard and Rubin’s degrees of freedom.`;
  }
  const laws = missing?.map((one) => gap(one.term, one.missing, one.model));
  return (
    laws &&
    `We kept the rows with missing covariates, assuming that values were missing at random. To do so, the likelihood also modelled ${listed(laws)}.`
  );
}

const SHAPES: Record<string, string> = {
  log: "on a log scale",
  sqrt: "as a square root",
  ns: "as a natural cubic spline",
  rcs: "as a restricted cubic spline",
  bs: "as a B-spline",
  s: "as a spline",
  poly: "as a polynomial",
  cut: "in bands",
};

function predictorText(predictor: PredictorSummary, fit: Fit): string {
  const name = columnName(predictor.name, fit);
  if (predictor.type === "factor") return `${name} (reference: ${predictor.levels[0]})`;
  const calls = slopeTerms(fit.spec).filter((term) => columnsIn(term).join() === predictor.name);
  const shape =
    calls.length === 1 ? entryOf(SHAPES, splitCall(calls[0] ?? "")?.name ?? "") : undefined;
  const notes = [entryOf(fit.columnLabels, predictor.name)?.unit, shape].filter(Boolean);
  return notes.length > 0 ? `${name} (${notes.join(", ")})` : name;
}

/** What was maximised, and how if that was not by Newton's method. */
function estimationText({ spec, method, random, survey }: Fit): string {
  const prose = METHODS[method]?.prose ?? `the ${method} algorithm`;
  const kinds = [
    survey && spec.survey?.weights && "weighted",
    spec.model === "cox" && random.length === 0 && "partial",
  ];
  const likelihood = ["maximum", ...kinds, "likelihood"].filter(Boolean).join(" ");
  const how = prose.replace(", with Newton’s method", "").replace("maximum likelihood", likelihood);
  return `Parameters were estimated by ${how}${spec.penalty === "firth" ? ", with Firth’s penalty" : ""}.`;
}

function surveyText({ spec, survey }: Fit): string | undefined {
  if (!survey) return undefined;
  const { weights, strata, cluster, fpc } = spec.survey ?? {};
  const parts = [
    weights && `sampling weights (${weights})`,
    strata && `${counted(survey.strata, "stratum", "strata")} (${strata})`,
    cluster && `${counted(survey.clusters, "cluster")} (${cluster})`,
    fpc && `a finite-population correction (${fpc})`,
  ].filter((part): part is string => Boolean(part));
  const domain = spec.subset ? " Rows outside the subset stayed in the design." : "";
  return `${parts.length > 0 ? `The survey design had ${listed(parts)}. ` : ""}Standard errors were found by linearisation, with ${counted(survey.df, "degree")} of freedom.${domain}`;
}

/** A link or a page can give settings that the form lacks. The paragraph must not hide them. */
function furtherSettings({ spec }: Fit): string[] {
  const described = ["model", "formula", "levels", "cluster", "competing"];
  const offered = OPTIONS.map(({ key }) => key);
  const isKnown = (path: string) => described.includes(path) || offered.includes(path);
  return Object.entries(spec)
    .flatMap(([key, value]): [string, unknown][] =>
      isRecord(value) && !isKnown(key)
        ? Object.entries(value).map(([inner, one]) => [`${key}.${inner}`, one])
        : [[key, value]],
    )
    .filter(([path]) => !isKnown(path))
    .map(([path, value]) => `${path} = ${JSON.stringify(value)}`);
}

/** A paragraph for the methods section of a paper. */
export function methodsOf(fit: Fit): string {
  const strata = strataIn(fit.spec);
  const hasSlope = (name: string) =>
    allSlopes(fit).some(({ term }) =>
      piecesOf(term, fit).some(({ columns }) => columns.includes(name)),
    );
  const predictors = fit.predictors
    .filter(({ name }) => !strata.includes(name) || hasSlope(name))
    .map((one) => predictorText(one, fit));
  const events =
    fit.events === undefined
      ? ""
      : ` with ${counted(fit.events, fit.spec.survey?.weights ? "weighted event" : "event")}`;
  const { cluster, smallSample } = fit.spec;
  const clusters =
    cluster && fit.clusters && !fit.serial
      ? `, clustered by ${columnName(cluster, fit)} (${counted(fit.clusters, "cluster")})`
      : "";
  const correction = smallSample ? ", with a small-sample correction" : "";
  const further = furtherSettings(fit);
  const { given, inSubset = given, used } = fit.rows;
  const dropped = inSubset - used;
  const zero = fit.spec.weights ? "frequency" : fit.spec.survey?.weights && "weight";
  const strataText = listed(strata.map((name) => columnName(name, fit)));
  return [
    fit.spec.subset &&
      `We used the ${count(inSubset)} of ${counted(given, "row")} where ${fit.spec.subset}.`,
    dropped > 0 &&
      `Of ${counted(inSubset, "row")}, ${count(dropped)} had a missing value${zero ? ` or a ${zero} of zero` : ""} and ${dropped === 1 ? "was" : "were"} left out.`,
    fit.spec.weights &&
      `Each row counted as the number of observations given in ${fit.spec.weights}.`,
    `The analysis included ${counted(fit.nobs, "observation")}${events}.`,
    ...familyOf(fit.spec).methods(fit),
    predictors.length > 1 && `The predictors were ${listed(predictors)}.`,
    predictors.length === 1 && `The only predictor was ${predictors[0]}.`,
    strata.length > 0 &&
      `The model was stratified by ${strataText}${fit.baseline?.strata ? `, with a baseline for each of the ${fit.baseline.strata.length} strata` : ""}.`,
    fit.knotSearch &&
      `The knots of the smooth terms were chosen stepwise by ${fit.knotSearch.criterion.toUpperCase()}.`,
    ...randomMethods(fit),
    missingText(fit),
    estimationText(fit),
    surveyText(fit),
    fit.monteCarlo && `The last step used ${counted(fit.monteCarlo.draws, "draw")} for each unit.`,
    !fit.survey &&
      `Standard errors came from ${VARIANCES[fit.variance]?.prose ?? `the ${fit.variance} estimator`}${clusters}${correction}.`,
    `We report ${percent(fit.level)} Wald confidence intervals and two-sided p-values.`,
    needsCalibration(fit) &&
      "Because the frailty was weakly identified, we also found profile-likelihood intervals, with cut-offs calibrated by a parametric bootstrap.",
    further.length > 0 && `Further settings: ${further.join(", ")}.`,
    !fit.converged && "The fit did not converge.",
    `We used Ogive ${import.meta.env.OGIVE_VERSION}, with the formula ${fit.spec.formula}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
