import { countOf } from "../data/text.js";
import type { FittedSpline } from "../types/survival.js";
import { fixed, magnitude } from "./numbers.js";
import type { Section } from "./tables.js";
import { alignColumns } from "./text.js";

const SHOWN_CANDIDATES = 5;

/** A spline baseline's knots and, after a search, the best few candidates. */
export function splineSection({ degree, knots, criterion, candidates }: FittedSpline): Section {
  const places = knots.length > 0 ? ` (${knots.map(magnitude).join(", ")})` : "";
  const shape = `Baseline (spline): degree ${degree}, ${countOf(knots.length, "interior knot")}${places}.`;
  if (!criterion || !candidates) return [shape];
  const best = candidates
    .filter(({ converged, chosen }) => converged || chosen)
    .sort((a, b) => a[criterion] - b[criterion])
    .slice(0, SHOWN_CANDIDATES);
  return [
    shape,
    `The best of ${countOf(candidates.length, "candidate")} by ${criterion.toUpperCase()}:`,
    ...alignColumns([
      ["Degree", "Knots", "Log-likelihood", "AIC", "BIC"],
      ...best.map((row) => [
        String(row.degree),
        String(row.knots),
        fixed(row.logLik, 3),
        fixed(row.aic, 2),
        fixed(row.bic, 2),
      ]),
    ]),
  ];
}
