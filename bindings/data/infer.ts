import type { Column, DecimalMark, Detected } from "../types/table.js";
import { pointOutBareDates } from "./bare-dates.js";
import type { Context } from "./context.js";
import { dateColumn, holdsDates } from "./date-column.js";
import type { Draft } from "./draft.js";
import { numberColumn } from "./number-column.js";
import { type Evidence, gatherEvidence, onlyOne, type Survey, survey } from "./survey.js";
import { isHalfConverted } from "./swapped-dates.js";
import { textColumn } from "./text-column.js";

export interface Inferred {
  columns: Column[];
  conventions: Pick<Detected, "decimal" | "dateOrder">;
}

function inferColumn(found: Survey, evidence: Evidence, context: Context): Column {
  const forced = context.forcedType(found.draft.name);
  if (forced === "text") return textColumn(found.draft, context);
  if (forced === "date" || (!forced && holdsDates(found, context))) {
    return dateColumn(found, evidence, context);
  }
  const numbers = numberColumn(found, evidence, context);
  if (numbers && !forced) pointOutBareDates(numbers, context);
  return numbers ?? textColumn(found.draft, context);
}

/**
 * Gives each draft its type. The columns are taken together because one of them can settle what
 * 1,234 or 03/04/2020 means in another. `seen` has the marks of numbers that are already converted.
 */
export function inferColumns(
  drafts: readonly Draft[],
  context: Context,
  seen: Iterable<DecimalMark> = [],
): Inferred {
  // Numbers that are to be dates are surveyed as the other dates are.
  for (const draft of drafts) if (context.forcedType(draft.name) === "date") draft.spellNumbers();
  const surveys = drafts.map((draft) => survey(draft, context.options));
  const evidence = gatherEvidence(surveys);
  evidence.halfConverted = surveys.some(isHalfConverted);
  for (const mark of seen) evidence.decimals.add(mark);
  const decimal = context.options.decimal ?? onlyOne(evidence.decimals);
  const dateOrder = context.options.dateOrder ?? onlyOne(evidence.dateOrders);
  return {
    columns: surveys.map((found) => inferColumn(found, evidence, context)),
    conventions: { ...(decimal && { decimal }), ...(dateOrder && { dateOrder }) },
  };
}
