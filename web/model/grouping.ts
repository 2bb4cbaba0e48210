import type { Spec } from "ogive";
import { BLANK, nameIn, quoteName, splitOn } from "./formula.js";
import { isCluster, isRandom, termsOf, withTerms } from "./predictors.js";
import { withSetting } from "./spec.js";

/** How a model allows for rows that belong together. */
export interface Grouping {
  /** A column's name, or the blank. */
  column: string;
  /** `both` is random effects and serial correlation. */
  way: "random" | "robust" | "serial" | "both";
  /** A term whose slope is random too. */
  slope?: string;
  /** A second factor with a random intercept. A nested one's labels start again in each unit. */
  second?: { column: string; isNested: boolean };
}

export const randomTerms = (spec: Pick<Spec, "formula">) => termsOf(spec).filter(isRandom);
export const hasRandom = (spec: Pick<Spec, "formula">) => randomTerms(spec).length > 0;
export const isGrouped = (spec: Spec) =>
  spec.cluster !== undefined || hasRandom(spec) || termsOf(spec).some(isCluster);

export function hasFrailty(spec: Spec): boolean {
  const { random } = spec;
  if (!random) return false;
  const isOwnLaw = ["gamma", "binary", "discrete"].includes(random.distribution ?? "");
  const isTime = ["survival", "cox", "discrete-hazard"].includes(spec.model);
  return (
    isOwnLaw || (random.formula ?? random.classes) !== undefined || (isTime && !hasRandom(spec))
  );
}

const columnIn = (text: string) => (text === BLANK ? BLANK : nameIn(text));
const written = (column: string) => (column === BLANK ? BLANK : quoteName(column));

function readSecond(term: string, first: string): Grouping["second"] {
  const [effects, group = "", ...rest] = splitOn(term.slice(1, -1), "|");
  const [column, ...outer] = splitOn(group, ":").map(columnIn).reverse();
  const isNested = outer.length === 1 && outer[0] === first;
  const isKnown = effects === "1" && rest.length === 0 && (isNested || outer.length === 0);
  return column && isKnown ? { column, isNested } : undefined;
}

/** Undefined without a grouping, and for random terms that are beyond the form. */
export function readGrouping(
  spec: Pick<Spec, "formula" | "cluster" | "serial">,
): Grouping | undefined {
  const [term, next, ...others] = randomTerms(spec);
  if (term === undefined) {
    return spec.cluster
      ? { column: spec.cluster, way: spec.serial ? "serial" : "robust" }
      : undefined;
  }
  const [effects = "", group = "", ...rest] = splitOn(term.slice(1, -1), "|");
  const [slope, ...slopes] = splitOn(effects, "+").filter((one) => one !== "1");
  const column = columnIn(group);
  if (!column || /^0$|-/.test(slope ?? "") || others.length + rest.length + slopes.length > 0)
    return undefined;
  const second = next === undefined ? undefined : readSecond(next, column);
  if (next !== undefined && !second) return undefined;
  return { column, way: spec.serial ? "both" : "random", slope, second };
}

export function termsFor({ column, way, slope, second }: Grouping): string[] {
  const group = written(column);
  if (way !== "random" && way !== "both") return [];
  const first = `(1${slope ? ` + ${slope}` : ""} | ${group})`;
  if (!second || way === "both") return [first];
  return [first, `(1 | ${second.isNested ? `${group}:` : ""}${written(second.column)})`];
}

export function writeGrouping(spec: Spec, grouping: Grouping | undefined): Spec {
  const fixed = termsOf(spec).filter((term) => !isRandom(term));
  const next = withTerms(spec, [...fixed, ...(grouping ? termsFor(grouping) : [])]);
  if (!grouping) return withSetting(next, "cluster", undefined);
  const { way, column } = grouping;
  const serial = way === "serial" || way === "both" ? (spec.serial ?? { order: 1 }) : undefined;
  const cluster = way === "random" ? undefined : column;
  return withSetting(withSetting(next, "cluster", cluster), "serial", serial);
}
