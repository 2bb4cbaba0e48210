// A spreadsheet that expects the month first turns 03/04/2020 into 4 March, and leaves 13/04/2020
// as text. So does one that expects the day first, with 04/03/2020 and 04/13/2020.

import type { Fault } from "../errors.js";
import type { Context } from "./context.js";
import { MS_PER_DAY, readBareDate, writeDate } from "./dates.js";
import { locate } from "./strays.js";
import type { Survey } from "./survey.js";
import { quote } from "./text.js";

/** So many different dates are all early in their months by a chance of under one in 250. */
const TELLING = 6;

/** The date with its day and month exchanged, or NaN if the day is past 12. */
function swap(days: number): number {
  const date = new Date(Math.floor(days) * MS_PER_DAY);
  const [month, day] = [date.getUTCMonth() + 1, date.getUTCDate()];
  if (!(day <= 12)) return Number.NaN;
  return date.setUTCMonth(day - 1, month) / MS_PER_DAY + (days - Math.floor(days));
}

/** By code, the dates that a spreadsheet may have made: year first, or a count of days. */
function convertedDates({ draft, dates }: Survey): Map<number, number> {
  const converted = new Map<number, number>();
  for (const [code, label] of draft.labels.entries()) {
    const days = /^\d{4}\D/.test(label)
      ? dates[code]?.ymd
      : /^\d{5}(?:\.|$)/.test(label) && readBareDate(label);
    if (typeof days === "number" && !Number.isNaN(days)) converted.set(code, days);
  }
  return converted;
}

/** The converted dates, if all could have been swapped and some would change. */
function swappable(found: Survey): Map<number, number> | undefined {
  const converted = convertedDates(found);
  const all = [...converted.values()];
  if (all.some((days) => Number.isNaN(swap(days)))) return undefined;
  return all.some((days) => swap(days) !== days) ? converted : undefined;
}

/** Whether converted dates with days up to 12 stand beside text dates with later days. */
export function isHalfConverted(found: Survey): boolean {
  const { draft, dates } = found;
  const texts = dates.filter(
    (reading, code) => reading && /^\d\d?[-/.] ?\d/.test(draft.labels[code] ?? ""),
  );
  const late = texts.filter((date) => Number.isNaN(date?.dmy) !== Number.isNaN(date?.mdy));
  const converted = late.length > 0 ? swappable(found) : undefined;
  return converted !== undefined && (late.length === texts.length || converted.size >= TELLING);
}

/**
 * Deals with a date column of a file that is half converted. Swaps its `values` back if the options
 * say so, and returns a fault if they say nothing.
 */
export function mendSwapped(found: Survey, values: number[], context: Context): Fault | undefined {
  const { swappedDates } = context.options;
  const converted = swappedDates === false ? undefined : swappable(found);
  if (!converted) return undefined;
  // The firsts of several months are months without a day, not one January's dates.
  const isFirst = (days: number) => new Date(days * MS_PER_DAY).getUTCDate() === 1;
  if ([...converted.values()].every(isFirst) && !isHalfConverted(found)) return undefined;
  const { draft } = found;
  const name = quote(draft.name);
  if (swappedDates) {
    for (const [code, days] of converted) {
      if (!Number.isNaN(values[code])) values[code] = swap(days);
    }
    const message = `Column ${name}: day and month are swapped back in the dates that a spreadsheet converted.`;
    context.warn("assumed", message, draft.name, message);
    return undefined;
  }
  const [code = 0, days = 0] = [...converted].find(([, each]) => swap(each) !== each) ?? [];
  return {
    code: "ambiguous",
    message:
      `Column ${name} has ${locate(draft, code, context).replace("T00:00:00.000Z", "")}, which probably means ` +
      `${writeDate(swap(days))}. The file has dates with days up to 12 beside text dates with later ` +
      "days, as when a spreadsheet swaps day and month. Check that row against your records, then " +
      (context.withoutFile
        ? "pass the right dates, all with the year first."
        : 'set the "swappedDates" option to true to swap them back, or to false to keep them.'),
  };
}
