// A spec's `levels` come from two different facts: an order, and a reference.
import type { Column, Spec, Table } from "ogive";
import { columnOf, tally } from "../data/columns.js";
import { moduleOrder, suggestOrder, usualOrder } from "../data/order.js";
import { familyOf } from "../families/index.js";
import { columnsUsed, TERM_KEYS } from "../model/columns-used.js";
import { columnsIn, joinFormula, nameIn, splitCall, splitFormula } from "../model/formula.js";
import { factorsOf, isCluster, isRandom, termsOf } from "../model/predictors.js";
import { readResponse } from "../model/response.js";
import { entryOf, isSame, settingOf, withSetting } from "../model/spec.js";
import { type Draft, orderedColumns, termsIn } from "./draft.js";

/** Undefined if there are too many to list. */
const labelsOf = (column?: Column) => column && tally(column)?.map(({ label }) => label);

/** Numbers match however they are written. */
const spelt = (column: Column, labels: string[] = []) =>
  column.type === "number" ? labels.map((label) => String(Number(label))) : labels;

export interface Ordering {
  /** The column under whose name the order is kept. */
  column: string;
  order: string[];
  /** False until the user has seen every label in its place. The order of labels is never assumed. */
  isSettled: boolean;
  /** Whether the module needs to be told. */
  isStated: boolean;
}

/** The order of the outcome's categories, if it has one that can be listed. */
export function orderingOf(draft: Draft, spec: Spec, table: Table): Ordering | undefined {
  const ends = orderedColumns(spec).flatMap((name) => columnOf(table, name) ?? []);
  const [column] = ends;
  const { response } = splitFormula(spec.formula);
  // The categories of `rating > 2` or `cut(age, 3)` are not those of the column.
  const isComputed = !(splitCall(response)?.args ?? [response]).every(
    (arg) => nameIn(arg) !== undefined,
  );
  if (!column || isComputed) return undefined;
  const given = entryOf(draft.orders, column.name);
  if (!ends.every(labelsOf))
    return given && { column: column.name, order: given, isSettled: true, isStated: true };
  const labels = [...new Set(ends.flatMap((end) => labelsOf(end) ?? []))];
  if (given) {
    // A range can span a category that is never one of its ends.
    const kept = spelt(column, given).filter((label) => ends.length > 1 || labels.includes(label));
    const order = [...new Set([...kept, ...labels])];
    return { column: column.name, order, isSettled: order.length === kept.length, isStated: true };
  }
  const isSettled = column.type === "number" || Boolean(column.ordered) || labels.length <= 2;
  const order = isSettled ? usualOrder(column, labels) : suggestOrder(labels);
  return {
    column: column.name,
    order,
    isSettled,
    isStated: !isSame(order, moduleOrder(column, labels)),
  };
}

/** A column's levels with the reference first, as a factor or an unordered outcome has them. */
export function factorLevels(draft: Draft, column: Column): { all: string[]; stated: string[] } {
  const chosen = [draft.references, draft.orders].flatMap((by) =>
    spelt(column, entryOf(by, column.name)),
  );
  const labels = labelsOf(column);
  if (!labels) return { all: [], stated: [...new Set(chosen)] };
  const stated = [...new Set(chosen)].filter((label) => labels.includes(label));
  const after = (order: string[]) => [...new Set([...stated, ...order])];
  const all = after(usualOrder(column, labels));
  return { all, stated: isSame(all, after(moduleOrder(column, labels))) ? stated : all };
}

const MAKES_FACTOR = ["factor", "as.factor", "ordered", "as.ordered", "strata"];

/** The columns that the model takes as unordered categories. */
export function factorColumns(draft: Draft, spec: Spec, table: Table): Column[] {
  const terms = [
    ...termsOf(spec),
    ...TERM_KEYS.flatMap((key) => termsIn(settingOf(spec, key))),
  ].filter((term) => !isRandom(term) && !isCluster(term));
  const outcome = columnsIn(splitFormula(spec.formula).response);
  const predictors = columnsUsed(
    { model: spec.model, formula: joinFormula({ response: "", terms }) },
    table,
  );
  const wrapped = terms
    .flatMap(factorsOf)
    .filter((factor) => MAKES_FACTOR.includes(splitCall(factor)?.name ?? ""))
    .flatMap(columnsIn);
  const roles =
    orderedColumns(spec).length > 0
      ? []
      : (readResponse(spec.formula, familyOf(spec).shapes)?.shape.roles ?? []);
  return table.columns.filter(({ name, type }) => {
    if (outcome.includes(name))
      return roles.some(({ kind }) => kind === "nominal" || (kind === "any" && type === "text"));
    const isFactor = type === "text" || wrapped.includes(name) || draft.categorical.includes(name);
    return isFactor && predictors.includes(name);
  });
}

export function withLevels(draft: Draft, spec: Spec, table: Table): Spec {
  const ordering = orderingOf(draft, spec, table);
  const factors = factorColumns(draft, spec, table).map(
    (column) => [column.name, factorLevels(draft, column).stated] as const,
  );
  const outcome =
    ordering?.isStated && ordering.isSettled ? [[ordering.column, ordering.order] as const] : [];
  const stated = [...outcome, ...factors].filter(([, levels]) => levels.length > 0);
  return withSetting(spec, "levels", Object.fromEntries(stated));
}
