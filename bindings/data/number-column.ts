import type { DecimalMark, NumberColumn } from "../types/table.js";
import type { Context } from "./context.js";
import { holdsLabels } from "./holds-labels.js";
import { isDoubtful } from "./numbers.js";
import { locate, valueColumn } from "./strays.js";
import { type Evidence, onlyOne, type Survey } from "./survey.js";
import { quote } from "./text.js";

/** Among 0.25 and 1.125, "1,625" is more likely a slip of the finger than a thousand and more. */
function looksLikeSlip({ numbers, draft }: Survey, mark: DecimalMark): boolean {
  if (!draft.labels.some((label) => label.at(-4) === mark)) return false;
  const sizes = numbers.flatMap((reading) => (reading ? [Math.abs(reading[mark])] : []));
  const grouped = numbers.filter((each) => each && isDoubtful(each) && Math.abs(each[mark]) >= 1e3);
  return grouped.length > 0 && sizes.filter((size) => size >= 100).length === grouped.length;
}

/** The column's decimal mark, or undefined if nothing settles it. */
function chooseMark(found: Survey, evidence: Evidence, context: Context): DecimalMark | undefined {
  if (context.options.decimal) return context.options.decimal;
  if (found.decimal) return looksLikeSlip(found, found.decimal) ? undefined : found.decimal;
  const doubtful = found.draft.labels.filter((_, code) => {
    const reading = found.numbers[code];
    return reading && isDoubtful(reading);
  });
  const withComma = doubtful.filter((label) => label.includes(",")).length;
  if (withComma > 0 && withComma < doubtful.length) return undefined;
  if (evidence.decimals.size > 0) return onlyOne(evidence.decimals);
  return context.pointMayGroup || withComma > 0 ? undefined : ".";
}

function commonestUnit({ numbers, draft }: Survey): string {
  const cells = new Map([["", draft.numbers?.filter((value) => !Number.isNaN(value)).length ?? 0]]);
  numbers.forEach((reading, code) => {
    if (!reading) return;
    cells.set(reading.unit, (cells.get(reading.unit) ?? 0) + (draft.counts[code] ?? 0));
  });
  return [...cells].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

/** The column as numbers, or undefined if it is better read as text. */
export function numberColumn(
  found: Survey,
  evidence: Evidence,
  context: Context,
): NumberColumn | undefined {
  const { draft, numbers } = found;
  if (draft.labels.length === 0) return valueColumn(draft, [], "number", context);
  const hasNumbers = draft.numbers || numbers.some(Boolean);
  if (!hasNumbers && !context.forcedType(draft.name)) return undefined;
  const mark = chooseMark(found, evidence, context);
  const unit = commonestUnit(found);
  const values = numbers.map((reading) =>
    // A currency sign may be left off; a percent sign changes the value.
    reading && (reading.unit === unit || (reading.unit === "" && unit !== "%"))
      ? reading[mark ?? found.decimal ?? "."]
      : Number.NaN,
  );
  if (!context.forcedType(draft.name) && holdsLabels(draft, values, context)) return undefined;

  const column = valueColumn(draft, values, "number", context);
  const name = quote(draft.name);
  const doubtful = [...numbers.keys()].filter((code) => numbers[code] && isDoubtful(numbers[code]));
  const example = doubtful.find((code) => Math.abs(values[code] ?? 0) >= 1e3) ?? doubtful[0];
  if (!mark && example !== undefined) {
    column.fault = {
      code: "ambiguous",
      message:
        `Column ${name} has ${locate(draft, example, context)}, which is ${numbers[example]?.["."]} ` +
        `with a decimal point and ${numbers[example]?.[","]} with a decimal comma. ` +
        (context.withoutFile
          ? "Pass numbers in place of these texts."
          : 'Set the "decimal" option to "." or ",".'),
    };
  }
  const isGrouped = example !== undefined && Math.abs(values[example] ?? 0) >= 1e3;
  if (isGrouped && mark && !found.decimal && !context.options.decimal) {
    const message =
      `Column ${name} has ${locate(draft, example, context)}, which is read as ${values[example]} ` +
      `because other columns have "${mark}" as their decimal mark.`;
    const shareable = `Column ${name} is read with "${mark}" as its decimal mark, as other columns are.`;
    context.warn("assumed", message, draft.name, shareable);
  }
  if (unit === "%") {
    const message = `Column ${name} has percentages: 50% is read as 0.5.`;
    context.warn("assumed", message, draft.name, message);
  }
  if (found.decimal === "," && mark === "," && evidence.decimals.has(".")) {
    const message = `Column ${name} is read with decimal commas, though others have decimal points.`;
    context.warn("assumed", message, draft.name, message);
  }
  return column;
}
