import type { DateOrder, NumberColumn } from "../types/table.js";
import type { Context } from "./context.js";
import { readBareDate, writeDate } from "./dates.js";
import { cellsHolding, findStrays, locate, valueColumn } from "./strays.js";
import { type Evidence, onlyOne, type Survey } from "./survey.js";
import { mendSwapped } from "./swapped-dates.js";
import { quote } from "./text.js";

function possibleOrders(found: Survey, evidence: Evidence, context: Context): DateOrder[] {
  if (context.options.dateOrder) return [context.options.dateOrder];
  const proven = onlyOne(evidence.dateOrders);
  if (proven && found.dateOrders.includes(proven)) return [proven];
  // No country writes the month first between dots.
  const dotted = found.draft.labels.every(
    (label, code) => !found.dates[code] || /^\d+\./.test(label),
  );
  return dotted && found.dateOrders.includes("dmy") ? ["dmy"] : found.dateOrders;
}

/** Whether most of the cells are dates. */
export function holdsDates({ draft, dates }: Survey, context: Context): boolean {
  if (!dates.some(Boolean)) return false;
  const dated = [...dates.keys()].filter((code) => dates[code]);
  const placeholders = dates.map((reading) => (reading ? 0 : Number.NaN));
  const others = findStrays(draft, placeholders, context);
  const numbers = draft.numbers?.filter((value) => !Number.isNaN(value)).length ?? 0;
  const outnumber = cellsHolding(draft, dated) >= cellsHolding(draft, others) + numbers;
  return outnumber || dated.length > 12 + others.length + numbers;
}

export function dateColumn(found: Survey, evidence: Evidence, context: Context): NumberColumn {
  const { draft, dates } = found;
  // A bare number among dates is a stray like any other, so it needs a label.
  draft.spellNumbers();
  const [order = "dmy", ...rivals] = possibleOrders(found, evidence, context);
  const values = draft.labels.map(
    (label, code) =>
      dates[code]?.[order] ?? (context.forcedType(draft.name) ? readBareDate(label) : Number.NaN),
  );
  const swapped = evidence.halfConverted ? mendSwapped(found, values, context) : undefined;
  const column = valueColumn(draft, values, "date", context);
  if (swapped) column.fault ??= swapped;
  const name = quote(draft.name);

  for (const rival of rivals) {
    const code = dates.findIndex(
      (reading) => reading && !Object.is(reading[order], reading[rival]),
    );
    const reading = dates[code];
    if (!reading) continue;
    const meanings = [reading[order], reading[rival]].filter((days) => !Number.isNaN(days));
    column.fault = {
      code: "ambiguous",
      message:
        `Column ${name} has ${locate(draft, code, context)}, which could be ` +
        `${meanings.map(writeDate).join(" or ")}, and the other dates do not settle the order of ` +
        "day and month. " +
        (context.withoutFile
          ? "Pass dates with the year first, as in 2020-04-13."
          : `Set the "dateOrder" option to "${order}" or "${rival}".`),
    };
    break;
  }
  if (dates.some((reading) => reading?.shortYear)) {
    const message = `Column ${name} has two-digit years, which are read as 1950 to 2049.`;
    context.warn("assumed", message, draft.name, message);
  }
  return column;
}
