import type { ChiSquareTest } from "../types/comparison.js";
import type { Fit } from "../types/fit.js";
import type { Frailty, RandomEffects } from "../types/random.js";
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

function testLine(against: string, test: ChiSquareTest | undefined): Section {
  if (!test) return [];
  const result = `${fixed(test.statistic, 2)} on ${test.df} df, p ${pValue(test.pValue)}`;
  return [`Likelihood ratio against ${against}: ${result}`];
}

function integrationNotes({ quadrature, randomTest: test }: Fit): Section {
  const lines: Section = [];
  if (quadrature) {
    const { rule, points, samples, adaptive } = quadrature;
    const detail = `, ${points ?? samples} ${adaptive ? "adaptive" : "fixed"} points`;
    lines.push(`Integration: ${rule}${rule === "laplace" ? "" : detail}`);
  }
  return [...lines, ...testLine("no random effects", test)];
}

function frailtyNotes({ random: [term], randomTest }: Fit, frailty: Frailty): Section {
  const { distribution, shared, size, classes, truncation, covariateTest } = frailty;
  const owner = shared ? `shared within ${term?.group} (${term?.effects.length} levels)` : "by row";
  const [sd, low, high] = [term?.sd, term?.sdLow, term?.sdHigh].map((of) => magnitude(of?.[0]));
  const quantity = distribution === "gamma" ? "exp(frailty)" : "the frailty";
  const parameter = {
    binary: "log odds of being frail",
    discrete: "log odds of a higher class",
    normal: "log variance",
    gamma: "log variance",
  }[distribution];
  return [
    `Frailty: ${distribution}${size ? ` of size ${magnitude(size)}` : ""}, ${owner}`,
    ...(classes ?? []).map(
      (one, k) => `Class ${k + 1}: ${magnitude(one.size)}, with probability ${fixed(one.share, 3)}`,
    ),
    ...(truncation ? [`Late entry: ${truncation}`] : []),
    `Std. Dev. of ${quantity} at the mean covariates: ${sd} (${low} to ${high})`,
    `The random coefficients are of the ${parameter}.`,
    ...testLine("no frailty", randomTest),
    ...testLine("one law for all", covariateTest),
  ];
}

export function randomSections(fit: Fit): Section[] {
  if (fit.frailty) return [frailtyNotes(fit, fit.frailty)];
  return [...fit.random.map(effectsTable), integrationNotes(fit)];
}
