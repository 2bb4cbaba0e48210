import type { DateOrder, DecimalMark, ReadOptions } from "../types/table.js";
import { DATE_ORDERS, type DateReading, readDate } from "./dates.js";
import type { Draft } from "./draft.js";
import { type NumberReading, provenMark, readNumber } from "./numbers.js";

/** What each label of a draft could be, and what the column proves about the file's conventions. */
export interface Survey {
  draft: Draft;
  numbers: (NumberReading | undefined)[];
  dates: (DateReading | undefined)[];
  /** The decimal mark that most of the telling cells use. */
  decimal: DecimalMark | undefined;
  /** The orders under which the most cells are dates. */
  dateOrders: DateOrder[];
}

/** The conventions that columns have proved. They settle a column that proves nothing itself. */
export interface Evidence {
  decimals: Set<DecimalMark>;
  dateOrders: Set<DateOrder>;
  /** A spreadsheet seems to have swapped day and month in the dates that it could convert. */
  halfConverted?: boolean;
}

export function survey(draft: Draft, options: ReadOptions): Survey {
  const numbers = draft.labels.map(readNumber);
  const dates = draft.labels.map((label, code) =>
    numbers[code] ? undefined : readDate(label, options.dateOrder),
  );
  const votes = { ".": 0, ",": 0, dmy: 0, mdy: 0, ymd: 0 };
  draft.counts.forEach((count, code) => {
    const [number, date] = [numbers[code], dates[code]];
    const mark = number && provenMark(number);
    if (mark) votes[mark] += count;
    if (date)
      for (const order of DATE_ORDERS) if (!Number.isNaN(date[order])) votes[order] += count;
  });
  const best = Math.max(votes.dmy, votes.mdy, votes.ymd);
  const decimal = votes[","] > votes["."] ? "," : ".";
  return {
    draft,
    numbers,
    dates,
    decimal: votes[decimal] > 0 ? decimal : undefined,
    dateOrders: DATE_ORDERS.filter((order) => votes[order] === best),
  };
}

export function gatherEvidence(surveys: readonly Survey[]): Evidence {
  const evidence: Evidence = { decimals: new Set(), dateOrders: new Set() };
  // A stray "1,2" in a column of remarks proves nothing.
  const prevails = (readings: unknown[]) => 2 * readings.filter(Boolean).length > readings.length;
  for (const { numbers, dates, decimal, dateOrders } of surveys) {
    if (decimal && prevails(numbers)) evidence.decimals.add(decimal);
    const order = onlyOne(dateOrders);
    if (order && prevails(dates)) evidence.dateOrders.add(order);
  }
  return evidence;
}

export function onlyOne<T>(items: Iterable<T>): T | undefined {
  const [first, second] = items;
  return second === undefined ? first : undefined;
}
