/** The working covariance of a gee. */
export interface Working {
  /** Global odds ratios are those of the ordinal family. */
  measure: "correlation" | "odds ratio";
  /**
   * Empty for independence. `term` is the structure, or for an unstructured one a pair of times
   * such as `1|3`; its estimate is null if no cluster has both.
   */
  association: { term: string; estimate: number | null }[];
  /** For each outcome. */
  dispersion: number[];
}
