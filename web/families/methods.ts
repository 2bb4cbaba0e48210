import type { Fit } from "ogive";
import { strataIn } from "../model/predictors.js";
import { isRecord } from "../model/spec.js";
import { METHODS, VARIANCES } from "../reading/names.js";
import { allSlopes, piecesOf } from "../reading/terms.js";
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

function randomMethods({ random, quadrature, spec, frailty }: Fit): string[] {
  if (random.length === 0 || frailty) return [];
  const groups = random.map(
    ({ group, effects }) => `${group} (${counted(effects.length, "unit")})`,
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

function missingText({ missing, imputation }: Fit): string | undefined {
  if (imputation) {
    const columns = imputation.columns.map(
      (one) => `${one.name} (${count(one.missing)} missing; ${one.model})`,
    );
    return `Assuming that values were missing at random, ${listed(columns)} ${columns.length > 1 ? "were" : "was"} imputed ${imputation.imputations} times, compatibly with this model. Results were pooled by Rubin’s rules, with Barnard and Rubin’s degrees of freedom.`;
  }
  const laws = missing?.map((one) => `${one.term} (${count(one.missing)} missing; ${one.model})`);
  return (
    laws &&
    `Rows with missing covariates were kept, assuming that values were missing at random. The likelihood included a regression on the other covariates for ${listed(laws)}.`
  );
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
  const domain = spec.subset ? " The other rows stayed in the design." : "";
  return `The survey design${parts.length > 0 ? `, with ${listed(parts)},` : ""} was allowed for by linearisation, on ${counted(survey.df, "degree")} of freedom.${domain}`;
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
    .map((one) => (one.type === "factor" ? `${one.name} (reference: ${one.levels[0]})` : one.name));
  const events =
    fit.events === undefined
      ? ""
      : ` with ${counted(fit.events, fit.spec.survey?.weights ? "weighted event" : "event")}`;
  const { cluster, smallSample } = fit.spec;
  const clusters =
    cluster && fit.clusters && !fit.serial
      ? `, over ${counted(fit.clusters, "cluster")} of ${cluster}`
      : "";
  const correction = smallSample ? ", with a small-sample correction" : "";
  const further = furtherSettings(fit);
  const { given, inSubset = given, used } = fit.rows;
  const dropped = inSubset - used;
  const zero = fit.spec.weights ? "frequency" : fit.spec.survey?.weights && "weight";
  return [
    ...familyOf(fit.spec).methods(fit),
    predictors.length > 1 && `The predictors were ${listed(predictors)}.`,
    predictors.length === 1 && `The predictor was ${predictors[0]}.`,
    strata.length > 0 && `The strata were those of ${listed(strata)}.`,
    fit.knotSearch &&
      `The knots of the smooth terms were chosen stepwise by ${fit.knotSearch.criterion.toUpperCase()}.`,
    ...randomMethods(fit),
    missingText(fit),
    `The model formula was ${fit.spec.formula}.`,
    fit.spec.subset &&
      `We used the ${count(inSubset)} of ${counted(given, "row")} where ${fit.spec.subset}.`,
    surveyText(fit),
    fit.spec.weights && `Rows were weighted by the frequencies in ${fit.spec.weights}.`,
    `The analysis included ${counted(fit.nobs, "observation")}${events}.`,
    dropped > 0 &&
      `Of ${counted(inSubset, "row")}, ${count(dropped)} had a missing value${zero ? ` or a ${zero} of zero` : ""} and ${dropped === 1 ? "was" : "were"} left out.`,
    `Parameters were estimated by ${METHODS[fit.method]?.prose ?? `the ${fit.method} algorithm`}${fit.spec.penalty === "firth" ? " and Firth’s penalty" : ""}.`,
    fit.monteCarlo && `The last step used ${counted(fit.monteCarlo.draws, "draw")} for each unit.`,
    `Standard errors come from ${VARIANCES[fit.variance]?.prose ?? `the ${fit.variance} estimator`}${clusters}${correction}; ${percent(fit.level)} confidence intervals and two-sided p-values are Wald’s.`,
    needsCalibration(fit) &&
      "Because the frailty was weakly identified, we also found profile-likelihood intervals, with cut-offs calibrated by a parametric bootstrap.",
    further.length > 0 && `Further settings: ${further.join(", ")}.`,
    !fit.converged && "The fit did not converge.",
    `The analysis used Ogive ${import.meta.env.OGIVE_VERSION}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
