import type { CellObject } from "@e965/xlsx";

/** What a format shows a number as. A "part", such as a day or an hour, fits a date and a duration. */
export type Shown = "number" | "date" | "duration" | "part";

const LITERALS = /"[^"]*"|\[[^\]]*\]|[\\_*]./g;
const WORDS = /general|standard|am\/pm|a\/p/g;
/** An m beside hours or seconds is a minute. */
const MINUTES = /(?<=h[^a-z]*)m{1,2}(?!m)|(?<!m)m{1,2}(?=[^a-z]*s)/g;
/** Years of any calendar (e, g and r for eras, b for Buddhist), weekdays and months' names. */
const CALENDAR = /[yegrbปด]|aaa|ddd|mmm/;

export function shownBy(format: string): Shown {
  const lower = format.toLowerCase();
  if (/\[(?:h+|m+|s+|ช+)\]/.test(lower.replace(/"[^"]*"/g, ""))) return "duration";
  if (/\[\$-(?:f800|x-sysdate)/.test(lower)) return "date";
  const codes = lower
    .replace(LITERALS, "")
    .replace(WORDS, "")
    .replace(/s[.,]0+/g, "s");
  if (/[0#?]/.test(codes)) return "number";
  const rest = codes.replace(MINUTES, "");
  const isDate = CALENDAR.test(rest) || (rest.includes("m") && rest.includes("d"));
  if (isDate) return /"[^"]*(?:years|months|days)/.test(lower) ? "part" : "date";
  return /[dmhsวชนท]/.test(codes) ? "part" : "number";
}

/**
 * SheetJS does not give the built-in formats of Asian and Thai locales, but it can show a cell in
 * a Western equivalent. This is a format of the same kind as that text.
 */
export function formatLike({ w = "" }: CellObject): string {
  if (/^\d+\/\d+\/\d+|[A-Z][a-z]{2}/.test(w)) return "m/d/yy";
  return /:|^\d{4}\.\d$/.test(w) ? "h:mm" : "General";
}
