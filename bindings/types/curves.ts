import type { Estimate, Warning } from "./fit.js";
import type { DataSpec } from "./spec.js";

/**
 * `Surv(time, status) ~ 1`, or one curve for each combination of the columns on the right. With
 * `Interval(lo, hi)` the curves are Turnbull's.
 */
export interface CurveSpec extends DataSpec {
  /** The scale on which Greenwood's interval is symmetric; `log` by default. */
  interval?: "log" | "log-log" | "plain";
  /** When to read each curve, for its `at`. In any order. */
  times?: readonly number[];
  /** Groups the times into periods of this width, or with these ends, as for a step baseline. */
  breaks?: number | readonly number[];
}

/** A curve at the `times` that were asked for, in their order. */
export interface CurveAtTimes {
  time: number[];
  /** The weight of those who entered before the time, and had not gone before it. */
  atRisk: number[];
  /** Null past the group's follow-up, unless the curve has reached zero. */
  estimate: (number | null)[];
  /** Null where survival is zero or unknown, as are `low` and `high`. */
  stdError: (number | null)[];
  low: (number | null)[];
  high: (number | null)[];
}

/** Arrays have one entry for each distinct time, censored ones included. */
export interface SurvivalCurve {
  /** Such as `celltype=adeno, trt=1`; `all` without groups. */
  label: string;
  group: Record<string, string>;
  nobs: number;
  time: number[];
  /**
   * Turnbull's curves only. Each drop lies somewhere in (from, time], only times with a drop and
   * the end of follow-up are listed, and `atRisk` and `events` are expected counts.
   */
  from?: number[];
  atRisk: number[];
  events: number[];
  censored: number[];
  estimate: number[];
  /** Null once survival is zero, as are `low` and `high`. */
  stdError: (number | null)[];
  low: (number | null)[];
  high: (number | null)[];
  /** Where the curve rests at exactly one half, the middle of that stretch. */
  median: Estimate;
  /** Present with `times`. */
  at?: CurveAtTimes;
}

export interface SurvivalCurves {
  level: number;
  curves: SurvivalCurve[];
  warnings: Warning[];
}
