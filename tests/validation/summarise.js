export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * How estimates with intervals behaved. A fit that failed, or gave no interval, is counted as
 * failed and left out of the rest. `demandCoverage` allows few of those.
 */
export function summarise(results, truth) {
  const usable = results.filter((one) => one && one.low !== null && one.high !== null);
  const average = mean(usable.map(({ estimate }) => estimate));
  const squares = mean(usable.map(({ estimate }) => (estimate - average) ** 2));
  return {
    bias: average - truth,
    stdError: mean(usable.map(({ stdError }) => stdError)),
    spread: Math.sqrt((squares * usable.length) / (usable.length - 1)),
    coverage: mean(usable.map(({ low, high }) => Number(low <= truth && truth <= high))),
    failed: results.length - usable.length,
    replicates: results.length,
  };
}

export function decimals(value, places = 3) {
  if (!Number.isFinite(value)) return "";
  return value
    .toFixed(places)
    .replace(/^-(?=[0.]*$)/, "")
    .replace("-", "−");
}

export const SUMMARY_HEADINGS = ["Bias", "SE", "Spread", "Coverage", "Failed"];

export function summaryCells({ bias, stdError, spread, coverage, failed }) {
  return [...[bias, stdError, spread, coverage].map((value) => decimals(value)), failed];
}

/** The figures that a paper gives, in one cell. */
export function publishedCell(figures, places = 3) {
  return figures?.map((value) => decimals(value, places)).join(", ") ?? "";
}

export function printTable(title, headings, rows) {
  const lines = [headings, headings.map(() => "---"), ...rows];
  console.log(`\n${title}\n\n${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}`);
}

/** Those that fail may be the ones that would have missed, so there must be too few to matter. */
export function demandFewFailures(demand, label, { failed, replicates }) {
  demand(failed <= 0.02 * replicates, `${label} fails in ${failed} of ${replicates} replicates`);
}

/** Demands of a 95% interval what 500 replicates can show: three standard errors either way. */
export function demandCoverage(demand, label, summary) {
  const { coverage } = summary;
  demandFewFailures(demand, label, summary);
  demand(coverage >= 0.92 && coverage <= 0.98, `${label} covers ${decimals(coverage)}`);
}
