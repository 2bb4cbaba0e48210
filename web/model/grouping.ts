import type { Spec } from "ogive";
import { BLANK, nameIn, quoteName, splitOn } from "./formula.js";
import { isRandom, termsOf, withTerms } from "./predictors.js";
import { withSetting } from "./spec.js";

/** How a model allows for rows that belong together. */
export interface Grouping {
  /** A column's name, or the blank. */
  column: string;
  way: "random" | "robust";
  /** A term whose slope is random too. */
  slope?: string;
}

export const randomTerms = (spec: Spec) => termsOf(spec).filter(isRandom);
export const hasRandom = (spec: Spec) => randomTerms(spec).length > 0;
export const isGrouped = (spec: Spec) => spec.cluster !== undefined || hasRandom(spec);

/** Undefined without a grouping, and for random terms that are beyond the form. */
export function readGrouping(spec: Spec): Grouping | undefined {
  const [term, ...others] = randomTerms(spec);
  if (term === undefined) return spec.cluster ? { column: spec.cluster, way: "robust" } : undefined;
  const [effects = "", group = "", ...rest] = splitOn(term.slice(1, -1), "|");
  const [slope, ...slopes] = splitOn(effects, "+").filter((one) => one !== "1");
  const column = group === BLANK ? BLANK : nameIn(group);
  if (!column || others.length + rest.length + slopes.length > 0) return undefined;
  return { column, way: "random", slope };
}

export function writeGrouping(spec: Spec, grouping: Grouping | undefined): Spec {
  const terms = termsOf(spec).filter((term) => !isRandom(term));
  if (grouping?.way === "random") {
    const { column, slope } = grouping;
    terms.push(
      `(1${slope ? ` + ${slope}` : ""} | ${column === BLANK ? BLANK : quoteName(column)})`,
    );
  }
  return withSetting(
    withTerms(spec, terms),
    "cluster",
    grouping?.way === "robust" ? grouping.column : undefined,
  );
}
