import type { DateOrder } from "../types/table.js";

export const DATE_ORDERS: readonly DateOrder[] = ["dmy", "mdy", "ymd"];

/** Days since 1970 under each order: NaN where the text is no date in that order. */
export type DateReading = Record<DateOrder, number> & {
  /** The century had to be assumed. */
  shortYear: boolean;
};

export const MS_PER_DAY = 86_400_000;
export const SPREADSHEET_DAYS_TO_1970 = 25_569;
const MONTHS =
  "january february march april may june july august september october november december".split(
    " ",
  );
const TIME =
  /(?:T|,? |:)(\d{1,2}):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:Z|UTC|GMT|([+-])(\d\d):?(\d\d)?)?$/i;
const DATE_START = /^(?:\d|[a-z]{3})/i;
const NUMERIC = /^(\d{1,4})([-/.]) ?(\d{1,2})\2 ?(\d{1,4})$/;
const DAY_FIRST = /^(\d{1,2})(?:st|nd|rd|th|\.)?[-/ ]?([a-z]{3,9})[.,]?[-/ ]?(\d{4}|\d\d)$/i;
const MONTH_FIRST = /^([a-z]{3,9})\.?[-/ ](\d{1,2})(?:st|nd|rd|th)?,?[-/ ](\d{4}|\d\d)$/i;

function daysOf(yearText: string, month: number, dayText: string): number {
  if (dayText.length > 2 || (yearText.length !== 2 && yearText.length !== 4)) return Number.NaN;
  let year = Number(yearText);
  if (yearText.length === 2) year += year < 50 ? 2000 : 1900;
  const date = new Date(0);
  const time = date.setUTCFullYear(year, month - 1, Number(dayText));
  return date.getUTCMonth() === month - 1 ? time / MS_PER_DAY : Number.NaN;
}

function fractionOfDay(time: RegExpExecArray): number {
  const [, hourText, minute, second = "0", half, sign, zoneHour = 0, zoneMinute = 0] = time;
  let hour = Number(hourText);
  if (hour > (half ? 12 : 24) || Number(minute) > 59) return Number.NaN;
  if (half) hour = (hour % 12) + (half.toLowerCase() === "pm" ? 12 : 0);
  const zone = (sign === "-" ? -1 : 1) * (60 * Number(zoneHour) + Number(zoneMinute));
  return (60 * (60 * hour + Number(minute) - zone) + Number(second.replace(",", "."))) / 86_400;
}

function inEveryOrder(days: number, year: string): DateReading {
  return { dmy: days, mdy: days, ymd: days, shortYear: year.length === 2 };
}

function readNamedMonth(year = "", name = "", day = ""): DateReading {
  const month = MONTHS.findIndex((full) => full.startsWith(name.toLowerCase())) + 1;
  return inEveryOrder(daysOf(year, month, day), year);
}

function readDay(text: string, given: DateOrder | undefined): DateReading | undefined {
  const dayFirst = DAY_FIRST.exec(text);
  if (dayFirst) return readNamedMonth(dayFirst[3], dayFirst[2], dayFirst[1]);
  const monthFirst = MONTH_FIRST.exec(text);
  if (monthFirst) return readNamedMonth(monthFirst[3], monthFirst[1], monthFirst[2]);
  const [, first = "", separator, second = "", third = ""] = NUMERIC.exec(text) ?? [];
  if (!separator) return undefined;
  if (first.length === 4) return inEveryOrder(daysOf(first, Number(second), third), first);
  return {
    dmy: daysOf(third, Number(second), first),
    mdy: daysOf(third, Number(first), second),
    // A short year comes first only between hyphens, unless the user says so.
    ymd: separator === "-" || given === "ymd" ? daysOf(first, Number(second), third) : Number.NaN,
    shortYear: third.length < 4,
  };
}

/** Reads 2020-04-03, 03/04/2020, 3.4.20, 03APR2020 or "April 3, 2020", with or without a time. */
export function readDate(text: string, given?: DateOrder): DateReading | undefined {
  if (text.length < 6 || text.length > 50 || !DATE_START.test(text)) return undefined;
  const time = TIME.exec(text);
  const reading = readDay(time ? text.slice(0, time.index) : text, given);
  if (!reading) return undefined;
  if (time) for (const order of DATE_ORDERS) reading[order] += fractionOfDay(time);
  return DATE_ORDERS.every((order) => Number.isNaN(reading[order])) ? undefined : reading;
}

/** Reads 20200403, or a spreadsheet's count of days from 1919 on. Only the user can tell these are dates. */
export function readBareDate(text: string): number {
  if (/^(?:\d{5}|[7-9]\d{3})(?:\.\d+)?$/.test(text)) return Number(text) - SPREADSHEET_DAYS_TO_1970;
  const [, year = "", month, day = ""] = /^(\d{4})(\d\d)(\d\d)$/.exec(text) ?? [];
  return daysOf(year, Number(month), day);
}

/** The ISO form, with a time only if there is one. */
export function writeDate(days: number): string {
  const text: string | null = new Date(Math.round(days * MS_PER_DAY)).toJSON();
  return text?.replace("T00:00:00.000Z", "") ?? String(days);
}
