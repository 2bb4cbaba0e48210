import type { Coefficient, Estimate, Fit } from "ogive";
import { decimal, intervalText, ratioText } from "../text/format.js";
import { isInfinite } from "./terms.js";

/** Where an infinite slope, or its ratio, is heading. */
export function limitText({ estimate }: Coefficient, asRatio: boolean): string {
  if (estimate > 0) return "∞";
  return asRatio ? "0" : "−∞";
}

/** A slope or its ratio with the interval, as numbers and as text. An infinite one has no interval. */
export function shownAs(
  slope: Coefficient,
  fit: Fit,
  wantsRatio: boolean,
): Estimate & { text: string } {
  const ratio = wantsRatio ? slope.ratio : undefined;
  if (isInfinite(slope, fit)) {
    const limit = ratio && slope.estimate < 0 ? 0 : slope.estimate * Infinity;
    return {
      estimate: limit,
      low: null,
      high: null,
      text: `${limitText(slope, Boolean(ratio))} (not estimable)`,
    };
  }
  const { estimate, low, high } = ratio ?? slope;
  const [point, interval] = ratio ? ratioText(ratio) : [decimal(estimate), intervalText(slope)];
  return { estimate, low, high, text: `${point} (${interval})` };
}
