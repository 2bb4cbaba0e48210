import type { ChiSquareTest } from "./comparison.js";
import type { Warning } from "./fit.js";
import type { Band } from "./smooth.js";
import type { DataSpec, Spec } from "./spec.js";

export interface RowGroup {
  /** Such as `sex=f, age=40 to 52`. */
  label: string;
  /** For each column that defines the groups, its level or its mean in this one. */
  at: Record<string, string | number>;
  count: number;
  /** The count of each category. */
  observed: number[];
}

export interface CountOptions {
  /** Columns to group by. By default, each pattern of the predictors, or past 100 the fitted score. */
  by?: readonly string[];
  /** How many groups a number, or the fitted score, is cut into; 10 by default. */
  bins?: number;
}

export interface FittedCounts {
  categories: string[];
  /** `residual` is Pearson's, (observed − fitted) / √fitted. */
  groups: (RowGroup & { fitted: number[]; residual: (number | null)[] })[];
  /** Where the groups are the patterns of the predictors, and the rows are independent. */
  tests?: { pearson: ChiSquareTest; deviance: ChiSquareTest };
  warnings: Warning[];
}

export interface LogitSpec extends DataSpec, Pick<Spec, "type" | "link"> {
  /** A number with more different values is cut into this many groups; 10 by default. */
  bins?: number;
}

export interface EmpiricalLogits {
  level: number;
  categories: string[];
  /** Such as `mild|severe`. The arrays of a group's band follow these. */
  cuts: string[];
  groups: (RowGroup & Band)[];
  warnings: Warning[];
}
