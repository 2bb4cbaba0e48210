import type { Spec, Table } from "ogive";
import { columnOf, type Tally, tally } from "../data/columns.js";
import type { Family } from "../families/family.js";
import { familyOf, type Question } from "../families/index.js";
import { BLANK, joinFormula, splitFormula } from "../model/formula.js";
import { hasRandom, isGrouped, readGrouping, writeGrouping } from "../model/grouping.js";
import { reconcile } from "../model/options.js";
import { readResponse, writeResponse } from "../model/response.js";
import { withSetting } from "../model/spec.js";
import type { Session } from "../session/session.js";

export const CHOOSE = { value: BLANK, label: "Choose a column…" };

/** What each part of the form is given. */
export interface DraftProps {
  spec: Spec;
  table: Table;
  onChange(spec: Spec): void;
}

export function editDraft(session: Session, next: Spec): void {
  const { draft } = session.state;
  const isSameModel = draft?.model === next.model;
  session.update({ draft: isSameModel ? reconcile(familyOf(next).options, draft, next) : next });
}

export const usualWay = (family: Family) => (family.hasRandomEffects ? "random" : "robust");

/** Keeps the predictors, what describes the data, and the outcome if the new family can take it. */
export function inFamily(family: Family, from?: Spec): Spec {
  const { response, terms } = splitFormula(from?.formula ?? "");
  const suits = (term: string) => family.hasStrata || !term.startsWith("strata(");
  const old = joinFormula({ response, terms: terms.filter(suits) });
  const formula = writeResponse(old, readResponse(old, family.shapes));
  const spec = (["levels", "weights", "cluster", "level"] as const).reduce<Spec>(
    (next, key) => withSetting(next, key, from?.[key]),
    { model: family.model, formula },
  );
  if (family.hasRandomEffects || !hasRandom(spec)) return spec;
  return writeGrouping(spec, { column: readGrouping(spec)?.column ?? BLANK, way: "robust" });
}

export function answering({ families: [family], grouped }: Question, from?: Spec): Spec {
  const spec = inFamily(family, from);
  if (grouped && isGrouped(spec)) return spec;
  return writeGrouping(spec, grouped ? { column: BLANK, way: usualWay(family) } : undefined);
}

/** A column's values, counted with the model's frequencies. */
export function valuesOf(
  { spec, table }: Omit<DraftProps, "onChange">,
  name?: string,
): Tally[] | undefined {
  const column = columnOf(table, name);
  return column && tally(column, columnOf(table, spec.weights));
}
