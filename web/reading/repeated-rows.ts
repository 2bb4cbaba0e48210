// A step can make several rows of one, which a model then takes for several people.
import type { Fit, StepReport, Table } from "ogive";
import { columnsIn, splitCall, splitFormula } from "../model/formula.js";
import { isGrouped } from "../model/grouping.js";

function repeatsRows({ rowNumbers, rowCount }: Table): boolean {
  return !rowNumbers || new Set(rowNumbers).size < rowCount;
}

/** Whether the fit is harmed by the rows that this step added. */
function isHarmedBy({ step, added, rowsBefore }: StepReport, fit: Fit): boolean {
  if (added <= 0) return false;
  const { formula, subset = "" } = fit.spec;
  const occasion = "long" in step ? step.time : "split" in step ? step.into : undefined;
  const hasOneOccasion = columnsIn(subset).some((name) => name === occasion) && /==/.test(subset);
  if (hasOneOccasion && fit.rows.used <= rowsBefore) return false;
  // The likelihood of a subject's pieces is that of the whole, but its scores and frailty are not.
  const hasEntry = splitCall(splitFormula(formula).response)?.args.length === 3;
  return !("split" in step && hasEntry) || fit.variance === "sandwich" || Boolean(fit.frailty);
}

/** Says so if the fit takes rows that came from one row of the file to be independent. */
export function repeatedRowWarnings(fit: Fit, table: Table) {
  const { spec } = fit;
  if (isGrouped(spec) || spec.survey?.cluster) return [];
  const steps = table.steps ?? [];
  const place = steps.findIndex((report) => isHarmedBy(report, fit));
  const step = steps[place]?.step;
  if (!step || !repeatsRows(table)) return [];
  const id = "id" in step && step.id;
  const column = id ? `“${id}”` : "the column that identifies a subject";
  const field = spec.survey ? "as the survey’s clusters" : "in “Rows belong together by”";
  const lacking = id || "join" in step ? "" : " That step can add such a column.";
  const message = `Step ${place + 1} made several rows from one, and this model takes them to be independent, so its intervals and p-values may be wrong. Choose ${column} ${field}.${lacking}`;
  return [{ code: "repeated-rows", message }];
}
