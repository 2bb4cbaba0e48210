import { countOf } from "../data/text.js";
import type { Fit } from "../types/fit.js";
import { count, magnitude } from "./numbers.js";
import type { Section } from "./tables.js";
import { alignColumns } from "./text.js";

export function censoringNote({ censoring }: Fit): Section {
  if (!censoring) return [];
  const kinds = Object.entries(censoring)
    .filter(([, size]) => size > 0)
    .map(([kind, size]) => `${count(size)} ${kind === "exact" ? kind : `${kind}-censored`}`);
  return [`Outcomes: ${kinds.join(", ")}`];
}

export function surveyNote({ survey, spec }: Fit): Section {
  if (!survey) return [];
  const { weights, strata, cluster, fpc } = spec.survey ?? {};
  const parts = [
    weights && `weighted by ${weights}`,
    strata && `${count(survey.strata)} strata of ${strata}`,
    cluster && `${countOf(survey.clusters, "cluster")} of ${cluster}`,
    fpc && `populations in ${fpc}`,
    `${count(survey.df)} df`,
  ];
  return [`Survey: ${parts.filter(Boolean).join(", ")}`];
}

export function workingTable({ working, spec }: Fit): Section {
  if (!working) return [];
  const rows = working.association.map(({ term, estimate }) => [term, magnitude(estimate)]);
  const dispersion = `Dispersion: ${working.dispersion.map(magnitude).join(", ")}`;
  return [
    ...(rows.length > 0 ? [`Working ${working.measure}:`, ...alignColumns(rows)] : []),
    ...(spec.family === "ordinal" ? [] : [dispersion]),
  ];
}

export function smoothNotes({ smooths = [], knotSearch }: Fit): Section {
  const lines = smooths.map(({ term, degree, knots, curves }) => {
    const outcome = smooths.some((other) => other.term === term && other.knots !== knots);
    const places = knots.map((knot) => Number(knot.toPrecision(5))).join(", ");
    const name = outcome ? `${term} for ${curves[0]?.category}` : term;
    return `${name}: degree ${degree}, ${places ? `knots at ${places}` : "no interior knot"}`;
  });
  if (!knotSearch) return lines;
  const search = `${knotSearch.criterion.toUpperCase()} in ${countOf(knotSearch.fits, "fit")}`;
  return [...lines, `Knots were chosen by ${search}; intervals treat them as known.`];
}
