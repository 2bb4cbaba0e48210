import type { Fit } from "../types/fit.js";
import { count, fixed, pValue } from "./numbers.js";
import type { Section } from "./tables.js";
import { alignColumns } from "./text.js";

const LAGS_SHOWN = 5;

export function serialSection({ serial, spec }: Fit): Section {
  if (!serial) return [];
  const { order, series, integration, test, kendall } = serial;
  const lines = [`Latent AR(${order}) over ${spec.time}, in ${count(series)} series`];
  if (integration.particles) {
    const error = `log-likelihood ± ${fixed(integration.error, 3)}`;
    lines.push(`Sequential Monte Carlo: ${count(integration.particles)} particles, ${error}`);
  }
  if (test) {
    const result = `${fixed(test.statistic, 2)} on ${test.df} df, p ${pValue(test.pValue)}`;
    lines.push(`Likelihood ratio against independent errors: ${result}`);
  }
  const rows = kendall
    .slice(0, LAGS_SHOWN)
    .map(({ lag, tau, bound, pairs }) => [
      `Lag ${lag}`,
      fixed(tau, 3),
      fixed(bound, 3),
      count(pairs),
    ]);
  return [...lines, ...alignColumns([["", "Kendall's tau", "Chance bound", "Pairs"], ...rows])];
}
