import type { StepReport, Table } from "ogive";

/** Whatever is computed from the table depends on such a step, whichever columns it uses. */
const shapesRows = ({ kind, step }: StepReport) =>
  ["keep", "complete", "long", "split"].includes(kind) ||
  ("join" in step && (step.many || step.unmatched === "drop"));

/** The steps that these columns of a prepared table depend on, and the file's columns behind them. */
export function lineageOf({ steps = [] }: Table, names: string[]) {
  const needed = new Set(names);
  const reports: StepReport[] = [];
  for (const report of steps.toReversed()) {
    if (!shapesRows(report) && !report.writes.some((name) => needed.has(name))) continue;
    reports.unshift(report);
    for (const name of report.writes) needed.delete(name);
    for (const name of report.reads) needed.add(name);
  }
  return { reports, sources: [...needed] };
}
