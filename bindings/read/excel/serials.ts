import type { Context } from "../../data/context.js";
import { SPREADSHEET_DAYS_TO_1970 } from "../../data/dates.js";
import { pointOutDurations } from "../../data/stored.js";
import { quote } from "../../data/text.js";
import type { Shown } from "./number-format.js";

const DAYS_FROM_1904_TO_1970 = 24_107;
/** 27 years: longer than the durations that people show as days or hours, and before most dates. */
const LONGEST_DURATION = 10_000;
/** The difference of two dates inherits their format, and shows as a day soon after 1900. */
const EARLY_DATES = 3653;

/** A count of days whose format shows time. Its column decides whether it is a date. */
export class Serial extends Date {
  readonly stored: number;
  readonly shown: Shown;

  constructor(stored: number, shown: Shown, from1904: boolean) {
    // Excel counts a 29 February 1900 that never was.
    const offset = from1904
      ? DAYS_FROM_1904_TO_1970
      : SPREADSHEET_DAYS_TO_1970 - (stored < 60 ? 1 : 0);
    super(Math.round((stored - offset) * 86_400) * 1000);
    this.stored = stored;
    this.shown = shown;
  }
}

/** Turns the serials of a column that are durations back into numbers. */
export function settleSerials(name: string, cells: unknown[], context: Context): unknown[] {
  const serials = cells.filter((cell) => cell instanceof Serial);
  const forced = context.forcedType(name);
  if (serials.length === 0 || forced === "date") return cells;
  const large = serials.filter(({ stored }) => stored >= LONGEST_DURATION).length;
  const areTimesOfDay = serials.every(({ stored }) => stored < 1);
  const isDate = ({ shown }: Serial) =>
    forced !== "number" &&
    (shown === "date" ? !areTimesOfDay : shown === "part" && 2 * large > serials.length);

  if (!forced && !serials.some(isDate)) {
    pointOutDurations(name, context);
  } else if (!forced && serials.every(({ stored }) => stored < EARLY_DATES)) {
    const message =
      `Column ${quote(name)} is read as dates, but all are in the first years of the spreadsheet's ` +
      "calendar. If they are counts of days, set the column's type to number.";
    context.warn("assumed", message, name, message);
  }
  return cells.map((cell) => (cell instanceof Serial && !isDate(cell) ? cell.stored : cell));
}
