import type { Fit } from "../types/fit.js";
import type { RandomEffects } from "../types/random.js";
import { fixed, magnitude, pValue } from "./numbers.js";
import type { Section } from "./tables.js";
import { alignColumns } from "./text.js";

/** Standard deviations with their intervals, beside the lower triangle of the correlations. */
function effectsTable(term: RandomEffects): Section {
  const { group, terms, sd, sdLow, sdHigh, correlation, icc, effects } = term;
  const table = alignColumns([
    ["", "Std. Dev.", "Lower", "Upper", ...(sd.length > 1 ? ["Corr."] : [])],
    ...sd.map((deviation, i) => [
      terms[i] ?? "",
      ...[deviation, sdLow[i], sdHigh[i]].map(magnitude),
      ...(correlation[i] ?? []).slice(0, i).map((value) => fixed(value, 3)),
    ]),
  ]);
  const share = icc && `${fixed(icc.estimate, 3)} (${fixed(icc.low, 3)} to ${fixed(icc.high, 3)})`;
  return [
    `Random effects of ${group} (${effects.length} levels):`,
    ...table,
    ...(share ? [`Intraclass correlation: ${share}`] : []),
  ];
}

function integrationNotes({ quadrature, randomTest: test }: Fit): Section {
  const lines: Section = [];
  if (quadrature) {
    const { rule, points, samples, adaptive } = quadrature;
    const detail = `, ${points ?? samples} ${adaptive ? "adaptive" : "fixed"} points`;
    lines.push(`Integration: ${rule}${rule === "laplace" ? "" : detail}`);
  }
  if (test) {
    const result = `${fixed(test.statistic, 2)} on ${test.df} df, p ${pValue(test.pValue)}`;
    lines.push(`Likelihood ratio against no random effects: ${result}`);
  }
  return lines;
}

export function randomSections(fit: Fit): Section[] {
  return [...fit.random.map(effectsTable), integrationNotes(fit)];
}
