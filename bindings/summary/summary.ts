import { checkWholeFit } from "../api/whole-fit.js";
import { countOf } from "../data/text.js";

import { describeLink } from "../links.js";
import type { Fit } from "../types/fit.js";
import { competingNote, competingSections } from "./competing.js";
import { directionNote } from "./direction.js";
import { imputationSections } from "./imputation.js";
import { censoringNote, smoothNotes, surveyNote, workingTable } from "./notes.js";
import { count, fixed } from "./numbers.js";
import { randomSections } from "./random.js";
import { serialSection } from "./serial.js";
import { splineSection } from "./spline.js";
import { coefficientTables, ratioTables, type Section } from "./tables.js";
import { printable } from "./text.js";

/** A fit as plain text, in the manner of R. It is safe to print: control characters are escaped. */
export function summary(fit: Fit): string {
  checkWholeFit(fit);
  const sections = [
    [...heading(fit), ...censoringNote(fit), ...competingNote(fit)],
    serialSection(fit),
    ...randomSections(fit),
    ...coefficientTables(fit.coefficients, fit.survey || fit.imputation ? "t" : "z"),
    ...ratioTables(fit.coefficients, fit.level),
    directionNote(fit),
    labelsNote(fit),
    ...competingSections(fit),
    curedNote(fit),
    baselineNote(fit),
    workingTable(fit),
    smoothNotes(fit),
    missingNote(fit),
    ...imputationSections(fit),
    fit.warnings.map(({ code, message }) => `Warning (${code}): ${message}`),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(printable).join("\n"))
    .join("\n\n");
}

function heading(fit: Fit): Section {
  const { model, type, baseline, link, formula, weights, scale, penalty } = fit.spec;
  const { distribution, family, correlation, ties, subset } = fit.spec;
  const list = (...items: unknown[]) => items.filter(Boolean).join(", ");
  const oneLine = (text: string) => text.replace(/[\r\n]\s*/g, " ");
  const { given, used } = fit.rows;
  const observations = list(
    count(fit.nobs),
    weights && `weighted by ${weights}`,
    fit.events !== undefined &&
      `${count(fit.events)} ${fit.spec.survey?.weights ? "weighted " : ""}events`,
    used < given && `${used} of ${given} rows used`,
  );
  const likelihood = list(
    `${fixed(fit.logLik, 3)} on ${count(fit.df)} df`,
    `AIC ${fixed(fit.aic, 2)}`,
    `BIC ${fixed(fit.bic, 2)}`,
  );
  const criterion =
    fit.qic === undefined ? `Log-likelihood: ${likelihood}` : `QIC: ${fixed(fit.qic, 2)}`;
  const ending = fit.converged ? "converged in" : "NOT CONVERGED after";
  return [
    `Model: ${list(model, type, distribution, family, correlation, ties && `${ties} ties`, baseline && `${baseline} baseline`, link && describeLink(link))}`,
    `Formula: ${oneLine(formula)}`,
    ...(scale ? [`Scale: ${oneLine(scale)}`] : []),
    ...(subset ? [`Subset: ${oneLine(subset)}`] : []),
    `Observations: ${observations}`,
    ...(fit.survey ? surveyNote(fit) : []),
    ...(fit.survey || fit.imputation ? [] : [criterion]),
    `Method: ${fit.method}${penalty === "firth" ? " with Firth's penalty" : ""}, ${ending} ${countOf(fit.iterations, "iteration")}`,
    ...monteCarloNote(fit),
    `Standard errors: ${list(fit.survey ? "linearised" : fit.variance, fit.clusters && countOf(fit.clusters, "cluster"))}`,
  ];
}

function monteCarloNote({ monteCarlo }: Fit): Section {
  if (!monteCarlo) return [];
  const { draws, error } = monteCarlo;
  const bound =
    error === null
      ? "unknown"
      : `at most ${fixed(Math.ceil(error * 1e3) / 1e3, 3)} standard errors`;
  return [`Monte Carlo error: ${bound}, with ${countOf(draws, "draw")}`];
}

function labelsNote({ columnLabels = {} }: Fit): Section {
  return Object.entries(columnLabels).map(([name, { label, unit }]) =>
    [`${name}:`, label, unit && `(${unit})`].filter(Boolean).join(" "),
  );
}

function curedNote({ cured, level }: Fit): Section {
  if (!cured) return [];
  const interval = `${count(100 * level)}% interval ${fixed(cured.low, 3)} to ${fixed(cured.high, 3)}`;
  return [`Cured fraction: ${fixed(cured.estimate, 3)} (${interval}), averaged over the rows.`];
}

function missingNote({ missing }: Fit): Section {
  if (!missing) return [];
  return [
    "Missing covariates, whose regressions count in the log-likelihood (see fit.missing):",
    ...missing.map((each) => `  ${each.term}: ${count(each.missing)} missing, ${each.model}`),
  ];
}

function baselineNote({ baseline, coefficients }: Fit): Section {
  if (!baseline || coefficients.some(({ part }) => part === "threshold")) return [];
  if (baseline.spline) return splineSection(baseline.spline);
  if (baseline.kind === "parametric") return [];
  const size = countOf(baseline.estimate.length, "value");
  return [`Baseline (${baseline.kind}): ${size}, in fit.baseline.`];
}
