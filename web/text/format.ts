import type { Estimate } from "ogive";

type Value = number | null | undefined;

const ABSENT = "–";
const withMinus = (text: string) => text.replace(/^-(?=[0.]*$)/, "").replaceAll("-", "−");
const isKnown = (value: Value): value is number => Number.isFinite(value);

/** Fixed decimals, but never so few that a small value shows under two figures. */
export function decimal(value: Value, digits = 3): string {
  if (!isKnown(value)) return ABSENT;
  const size = Math.abs(value);
  if (size >= 1e6 || (size > 0 && size < 1e-5)) return withMinus(value.toExponential(2));
  const isSmall = size > 0 && size < 10 ** (1 - digits);
  return withMinus(isSmall ? value.toPrecision(2) : value.toFixed(digits));
}

/** A data value, to three figures or the nearest whole number. */
export const brief = (value: number) =>
  withMinus(String(Math.abs(value) >= 100 ? Math.round(value) : Number(value.toPrecision(3))));

export const count = (value: number) => value.toLocaleString("en-US", { maximumFractionDigits: 1 });

export const counted = (value: number, noun: string, plural = `${noun}s`) =>
  `${count(value)} ${value === 1 ? noun : plural}`;

export const percent = (level: number) => `${Number((100 * level).toPrecision(6))}%`;

export function pValue(value: Value): string {
  if (!isKnown(value)) return ABSENT;
  return value < 0.001 ? "<0.001" : value.toFixed(3);
}

/** A ratio and its interval, with enough decimals to tell the ends apart. */
export function ratioText({ estimate, low, high }: Estimate): [estimate: string, interval: string] {
  const width = isKnown(low) && isKnown(high) && high > low ? high - low : 1;
  const digits = Math.min(12, Math.max(2, 1 - Math.floor(Math.log10(width))));
  return [decimal(estimate, digits), intervalText({ low, high }, digits)];
}

export function intervalText({ low, high }: Omit<Estimate, "estimate">, digits = 3): string {
  if (!isKnown(low) && !isKnown(high)) return ABSENT;
  return `${isKnown(low) ? decimal(low, digits) : "−∞"} to ${isKnown(high) ? decimal(high, digits) : "∞"}`;
}

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

export const listed = (items: string[]) => new Intl.ListFormat("en-GB").format(items);

export const messageOf = (error: unknown) =>
  error instanceof Error ? error.message : String(error);
