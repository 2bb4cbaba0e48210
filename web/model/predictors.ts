import type { Spec } from "ogive";
import {
  columnsIn,
  joinFormula,
  nameIn,
  quoteName,
  splitCall,
  splitFormula,
  splitOn,
  squeezed,
} from "./formula.js";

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

export const termsOf = (spec: Pick<Spec, "formula">) => splitFormula(spec.formula).terms;

export function withTerms<T extends Pick<Spec, "formula">>(spec: T, terms: string[]): T {
  return { ...spec, formula: joinFormula({ ...splitFormula(spec.formula), terms }) };
}

/** The form in which `term` holds `column` alone, if it is one that the builder writes. */
export function formOf(term: string, column: string): Form | undefined {
  if (nameIn(term) === column) return "linear";
  if (columnsIn(term)[0] !== column) return undefined;
  const forms = Object.keys(FORMS) as Form[];
  return forms.find((form) => squeezed(termFor(column, form)) === squeezed(term));
}

export const isStrata = (term: string) => splitCall(term)?.name === "strata";

export const isRandom = (term: string) =>
  /^\(.*\)$/s.test(term) && splitOn(term.slice(1, -1), "|").length > 1;

export const isCluster = (term: string) => splitCall(term)?.name === "cluster";

/** The pieces that `*` and `:` join. */
export const factorsOf = (term: string) => splitOn(term, "*").flatMap((one) => splitOn(one, ":"));

const uses = (term: string, column: string) =>
  !term.startsWith("-") && !isRandom(term) && !isCluster(term) && columnsIn(term).includes(column);
const excludes = (term: string, column: string) =>
  term.startsWith("-") && nameIn(term.slice(1)) === column;

/** Anything that holds a formula: a spec, or the draft of one. */
type Written = Pick<Spec, "formula">;

export function hasPredictor(spec: Written, column: string): boolean {
  const terms = termsOf(spec);
  if (terms.some((term) => excludes(term, column))) return false;
  return terms.includes(".") || terms.some((term) => uses(term, column));
}

/** The form in which the column enters, alone or in a product, if it is one that the builder writes. */
export const formIn = (spec: Written, column: string) =>
  termsOf(spec)
    .flatMap(factorsOf)
    .map((factor) => formOf(factor, column))
    .find(Boolean);

/** Random terms stay last. */
export function withTerm<T extends Written>(spec: T, term: string): T {
  const terms = termsOf(spec);
  if (terms.includes(term)) return spec;
  const firstRandom = isRandom(term) ? -1 : terms.findIndex(isRandom);
  return withTerms(spec, terms.toSpliced(firstRandom < 0 ? terms.length : firstRandom, 0, term));
}

export function addPredictor<T extends Written>(spec: T, column: string): T {
  const terms = termsOf(spec).filter((term) => !excludes(term, column));
  const allowed = withTerms(spec, terms);
  return hasPredictor(allowed, column) ? allowed : withTerm(allowed, quoteName(column));
}

/** Edits each fixed term, and each slope of a random one. */
function editTerms<T extends Written>(spec: T, edit: (term: string) => string[]): T {
  const edited = termsOf(spec).flatMap((term) => {
    if (!isRandom(term)) return edit(term);
    const [effects = "", ...group] = splitOn(term.slice(1, -1), "|");
    const before = splitOn(effects, "+");
    const after = before.flatMap(edit).filter((one) => !isStrata(one));
    if (after.join() === before.join()) return [term];
    return after.join() === "0"
      ? []
      : [`(${after.join(" + ") || "1"} | ${group.join("|").trim()})`];
  });
  return withTerms(spec, [...new Set(edited)]);
}

/** Taking `b` out of `a * b` leaves `a`. */
export function removePredictor<T extends Written>(spec: T, column: string): T {
  const next = editTerms(spec, (term) => {
    if (!uses(term, column)) return [term];
    const rest = splitOn(term, "*").filter((factor) => !uses(factor, column));
    return rest.length > 0 ? [rest.join(" * ")] : [];
  });
  const terms = termsOf(next);
  return terms.includes(".") ? withTerms(next, [...terms, `- ${quoteName(column)}`]) : next;
}

/** A term, with the column in another form wherever it is a factor of it. */
export function inForm(term: string, column: string, form: Form): string {
  if (!factorsOf(term).some((factor) => formOf(factor, column))) return term;
  const rewrite = (factor: string) => (formOf(factor, column) ? termFor(column, form) : factor);
  return splitOn(term, "*")
    .map((product) => splitOn(product, ":").map(rewrite).join(":"))
    .join(" * ");
}

/** Changes the column's main effect, and its share in interactions. */
export const setForm = <T extends Written>(spec: T, column: string, form: Form): T =>
  editTerms(spec, (term) => [inForm(term, column, form)]);

/** Terms that hold one column in a form that the builder writes. */
export const mainEffects = (spec: Written) =>
  termsOf(spec).filter((term) => formOf(term, columnsIn(term)[0] ?? ""));

/** Every single factor that has a slope of its own, those of `a * b` too. */
export const slopeTerms = (spec: Written) => [
  ...new Set(
    termsOf(spec)
      .filter((term) => !term.startsWith("-") && !isRandom(term))
      .flatMap((term) => splitOn(term, "*"))
      .filter((term) => columnsIn(term).length > 0 && splitOn(term, ":").length === 1)
      .filter((term) => !isStrata(term) && !isCluster(term) && splitCall(term)?.name !== "offset"),
  ),
];

/** Whether the formula has the term, by itself or as a part of a product or a dot. */
export function hasTerm(spec: Written, term: string): boolean {
  const name = nameIn(term);
  if (name !== undefined && termsOf(spec).includes(".")) return hasPredictor(spec, name);
  const wanted = factorsOf(term).map(squeezed);
  return termsOf(spec).some((one) => {
    const factors = splitOn(one, "*").map(squeezed);
    return squeezed(one) === squeezed(term) || wanted.every((factor) => factors.includes(factor));
  });
}

/** The columns that divide the rows into strata. */
export const strataIn = (spec: Written) => [
  ...new Set(termsOf(spec).flatMap(factorsOf).filter(isStrata).flatMap(columnsIn)),
];
