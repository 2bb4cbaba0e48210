import type { ChiSquareTest } from "./comparison.js";
import type { Estimate, Fit, Warning } from "./fit.js";
import type { DataSpec, SurveySpec } from "./spec.js";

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
  /** The horizon of each curve's `restrictedMean`. */
  restrictedMean?: number;
  survey?: SurveySpec;
}

/** The formula names the event, as in `Surv(months, cause == "relapse") ~ arm`. */
export interface IncidenceSpec extends Omit<CurveSpec, "breaks"> {
  /** A test for the events that prevent it, such as `cause == "death"`. */
  competing: string;
}

/** A curve at the `times` that were asked for, in their order. */
export interface CurveAtTimes {
  time: number[];
  /** The weight of those who entered before the time, and had not gone before it. */
  atRisk: number[];
  /** Null past the group's follow-up, unless all who were left have had an event. */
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
  /** Cumulative incidence only. */
  competing?: number[];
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
  /** The area under the curve up to the horizon: time lived free of the event, or else lost to it. */
  restrictedMean?: Estimate & { stdError: number | null };
}

/** Whether the groups share one curve, within the levels of any `strata()`. */
export interface CurveTest extends ChiSquareTest {
  method: "log-rank" | "gray";
  /** The events of each group, and those expected of it if they do. */
  groups: { label: string; observed: number; expected: number }[];
}

/** The restricted mean of the curve `label`, less that of the first curve in its stratum. */
export interface MeanDifference extends Estimate {
  label: string;
  reference: string;
  stdError: number | null;
  pValue: number | null;
}

export interface SurvivalCurves {
  type: "survival" | "incidence";
  level: number;
  curves: SurvivalCurve[];
  /** Absent for Turnbull's curves, and unless two groups are at risk of an event together. */
  test?: CurveTest;
  /** These two are present with `restrictedMean`. */
  horizon?: number;
  differences?: MeanDifference[];
  survey?: Fit["survey"];
  warnings: Warning[];
}
