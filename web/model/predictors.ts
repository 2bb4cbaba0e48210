import type { Spec } from "ogive";
import {
  columnsIn,
  joinFormula,
  joinTerms,
  nameIn,
  quoteName,
  splitFormula,
  splitOn,
} from "./formula.js";
import { withLevels, withSetting } from "./spec.js";

/** The ways in which the form can enter a column. */
export const FORMS = {
  linear: { label: "as a number", write: (name: string) => name },
  factor: { label: "as categories", write: (name: string) => `factor(${name})` },
  log: { label: "on a log scale", write: (name: string) => `log(${name})` },
  spline: { label: "as a smooth curve", write: (name: string) => `ns(${name}, df = 3)` },
  searched: { label: "as a curve with knots from the data", write: (name: string) => `s(${name})` },
  strata: {
    label: "as strata, each with its own baseline",
    write: (name: string) => `strata(${name})`,
  },
};

export type Form = keyof typeof FORMS;

const termFor = (column: string, form: Form) => FORMS[form].write(quoteName(column));
const squeezed = (term: string) => term.replace(/\s/g, "");

export const termsOf = (spec: Spec) => splitFormula(spec.formula).terms;

export function withTerms(spec: Spec, terms: string[]): Spec {
  return { ...spec, formula: joinFormula({ ...splitFormula(spec.formula), terms }) };
}

/** The form in which `term` holds `column` alone, if it is one that the builder writes. */
export function formOf(term: string, column: string): Form | undefined {
  if (nameIn(term) === column) return "linear";
  if (columnsIn(term)[0] !== column) return undefined;
  const forms = Object.keys(FORMS) as Form[];
  return forms.find((form) => squeezed(termFor(column, form)) === squeezed(term));
}

export const isRandom = (term: string) =>
  /^\(.*\)$/s.test(term) && splitOn(term.slice(1, -1), "|").length > 1;

const uses = (term: string, column: string) =>
  !term.startsWith("-") && !isRandom(term) && columnsIn(term).includes(column);
const excludes = (term: string, column: string) =>
  term.startsWith("-") && nameIn(term.slice(1)) === column;

export function hasPredictor(spec: Spec, column: string): boolean {
  const terms = termsOf(spec);
  if (terms.some((term) => excludes(term, column))) return false;
  return terms.includes(".") || terms.some((term) => uses(term, column));
}

/** Random terms stay last. */
export function withTerm(spec: Spec, term: string): Spec {
  const terms = termsOf(spec);
  const firstRandom = terms.findIndex(isRandom);
  return withTerms(spec, terms.toSpliced(firstRandom < 0 ? terms.length : firstRandom, 0, term));
}

export function addPredictor(spec: Spec, column: string): Spec {
  const terms = termsOf(spec).filter((term) => !excludes(term, column));
  const allowed = withTerms(spec, terms);
  return hasPredictor(allowed, column) ? allowed : withTerm(allowed, quoteName(column));
}

/** A term in `nonParallel` is in the model even without the formula, so it follows each edit. */
function editTerms(spec: Spec, column: string, edit: (term: string) => string[]): Spec {
  const edited = (formula: string) => [...new Set(splitFormula(formula).terms.flatMap(edit))];
  const varying = edited(spec.nonParallel ?? "").filter((term) => !term.startsWith("strata("));
  const next = withTerms(withLevels(spec, column, undefined), edited(spec.formula));
  return withSetting(
    next,
    "nonParallel",
    varying.length > 0 ? `~ ${joinTerms(varying)}` : undefined,
  );
}

/** Taking `b` out of `a * b` leaves `a`. */
export function removePredictor(spec: Spec, column: string): Spec {
  const next = editTerms(spec, column, (term) => {
    if (!uses(term, column)) return [term];
    const rest = splitOn(term, "*").filter((factor) => !uses(factor, column));
    return rest.length > 0 ? [rest.join(" * ")] : [];
  });
  const terms = termsOf(next);
  return terms.includes(".") ? withTerms(next, [...terms, `- ${quoteName(column)}`]) : next;
}

/** Changes the column's main effect, and its share in interactions. */
export function setForm(spec: Spec, column: string, form: Form): Spec {
  const rewrite = (part: string) => (formOf(part, column) ? termFor(column, form) : part);
  return editTerms(spec, column, (term) => [splitOn(term, ":").map(rewrite).join(":")]);
}

/** Terms that hold one column in a form that the builder writes. */
export const mainEffects = (spec: Spec) =>
  termsOf(spec).filter((term) => formOf(term, columnsIn(term)[0] ?? ""));
