import type { Context } from "../../data/context.js";
import { quote } from "../../data/text.js";

/** DATE, DATETIME, ADATE, JDATE, MOYR, QYR, WKYR, EDATE, SDATE and YMDHMS. */
export const DATE_FORMATS = [20, 22, 23, 24, 28, 29, 30, 38, 39, 41];

/** SPSS counts seconds from 14 October 1582. */
export const daysOf = (seconds: number) => (seconds - 12_219_379_200) / 86_400;

export function pointOutWeight(name: string | undefined, context: Context): void {
  if (name === undefined) return;
  const message = `SPSS weights this file by ${quote(name)}. A model does so only if its "weights" name that column, which is right for counts of cases and wrong for sampling weights.`;
  context.warn("assumed", message, name);
}
