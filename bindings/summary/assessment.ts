import type { Assessment, Measure, MeasureByColumn } from "../types/assessment.js";
import { count, fixed } from "./numbers.js";
import { alignColumns, printable } from "./text.js";

/** What one column of an assessment predicts, in words. */
export function targetName({ event, columns }: Assessment, column: number): string {
  const lead = { by: "By", "at-least": "At least", above: "Above", equal: "Category", mean: "The" }[
    event
  ];
  return `${lead} ${columns[column]}`;
}

/** One column of a measure. */
export function measureAt(measure: MeasureByColumn, column: number): Measure {
  const at = (values: (number | null)[]) => values[column] ?? null;
  const { estimate, stdError, low, high, corrected } = measure;
  const one = { estimate: at(estimate), stdError: at(stdError), low: at(low), high: at(high) };
  return corrected ? { ...one, corrected: at(corrected) } : one;
}

/** The measures of one column, by name. */
export function measuresOf(
  { calibration, brier }: Assessment,
  column: number,
): [string, Measure][] {
  const { inTheLarge, intercept } = calibration;
  const named: [string, MeasureByColumn | undefined][] = [
    [`Observed ${inTheLarge.scale === "ratio" ? "/" : "−"} expected`, inTheLarge],
    ["Calibration intercept", intercept],
    ["Brier score", brier],
    ["Brier score without predictors", brier?.null],
    ["Scaled Brier score", brier?.scaled],
  ];
  return named.flatMap(([name, measure]) => (measure ? [[name, measureAt(measure, column)]] : []));
}

/** An assessment as plain text, without its curves. */
export function assessmentText(assessment: Assessment): string {
  const { concordance, calibration, optimism, nobs, events, level, warnings } = assessment;
  const row = (name: string, { estimate, stdError, low, high, corrected }: Measure) => [
    name,
    ...[estimate, stdError, low, high, ...(optimism ? [corrected] : [])].map((x) => fixed(x, 4)),
  ];
  const limits = ["low", "high"].map((end) => `${count(100 * level)}% ${end}`);
  const table = alignColumns([
    ["", "Estimate", "Std. Error", ...limits, ...(optimism ? ["Corrected"] : [])],
    row("Concordance", concordance),
    row("Calibration slope", calibration.slope),
    ...assessment.columns.flatMap((_, k) => [
      [targetName(assessment, k)],
      ["  Observed", fixed(calibration.inTheLarge.observed[k], 4)],
      ["  Expected", fixed(calibration.inTheLarge.expected[k], 4)],
      ...measuresOf(assessment, k).map(([name, measure]) => row(`  ${name}`, measure)),
    ]),
  ]);
  const size = `${count(nobs)} observations${events === undefined ? "" : `, ${count(events)} events`}`;
  const resamples = optimism
    ? `; optimism from ${optimism.replicates - optimism.failed} resamples`
    : "";
  const notes = warnings.map(({ code, message }) => `Warning (${code}): ${message}`);
  const more = `For the calibration points${assessment.netBenefit ? " and net benefit" : ""}, add --json.`;
  return [size + resamples, "", ...table, "", more, ...notes].map(printable).join("\n");
}
