import type { Spec, Table } from "ogive";
import { columnsIn, nameIn, splitFormula } from "./formula.js";
import { settingOf } from "./spec.js";

/** Settings that hold a one-sided formula, and those that name a column. */
export const TERM_KEYS = ["nonParallel", "scale", "cure", "random.formula"];
export const SURVEY_KEYS = ["weights", "strata", "cluster", "fpc"].map((key) => `survey.${key}`);
export const COLUMN_KEYS = ["weights", "cluster", "time", ...SURVEY_KEYS];

const textOf = (spec: Spec, key: string) => {
  const value = settingOf(spec, key);
  return typeof value === "string" ? [value] : [];
};

/** The table's columns that a model reads, in the table's order. */
export function columnsUsed(spec: Spec, table: Table): string[] {
  const all = table.columns.map(({ name }) => name);
  const formulas = ["formula", ...TERM_KEYS].flatMap((key) => textOf(spec, key));
  const named = formulas.map(splitFormula).flatMap(({ response, terms }) => {
    const added = terms.filter((term) => !term.startsWith("-"));
    const removed = terms.flatMap((term) => (term.startsWith("-") ? [nameIn(term.slice(1))] : []));
    const hasDot = added.some((term) => /(^|[\s(:*+])\.($|[\s):*+^])/.test(term));
    const rest = hasDot ? all.filter((name) => !removed.includes(name)) : [];
    return [...columnsIn([response, ...added].join(" + ")), ...rest];
  });
  const used = new Set([
    ...named,
    ...textOf(spec, "competing").flatMap(columnsIn),
    ...textOf(spec, "subset").flatMap(columnsIn),
    ...COLUMN_KEYS.flatMap((key) => textOf(spec, key)),
  ]);
  return all.filter((name) => used.has(name));
}
