import type { Warning } from "./fit.js";
import type { Spec } from "./spec.js";
import type { Table } from "./table.js";

export interface SimulateOptions {
  /** 1 by default. The same seed gives the same draws. */
  seed?: number;
  /**
   * Times and censored numbers: where right censoring comes, as a number or a column. By default,
   * times are censored when the fit's follow-up ended, and a `censored` model's outcomes never.
   */
  censorAt?: number | string;
}

export interface Simulation {
  /** The rows that were given, with newly drawn outcomes. A weighted row is repeated. */
  data: Table;
  /** The fit's spec, ready to fit `data`. */
  spec: Spec;
  warnings: Warning[];
}
