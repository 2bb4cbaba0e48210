import type { Spec, Table } from "ogive";
import { columnOf, type Tally, tally } from "../data/columns.js";
import type { Family } from "../families/family.js";
import { familyOf, type Question } from "../families/index.js";
import { BLANK, joinFormula, splitFormula } from "../model/formula.js";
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

/** Keeps the predictors, what describes the data, and the outcome if the new family can take it. */
export function inFamily(family: Family, from?: Spec): Spec {
  const { response, terms } = splitFormula(from?.formula ?? "");
  const suits = (term: string) => family.hasStrata || !term.startsWith("strata(");
  const formula = joinFormula({ response, terms: terms.filter(suits) });
  const spec = {
    model: family.model,
    formula: writeResponse(formula, readResponse(formula, family.shapes)),
  };
  const kept = (["levels", "weights", "cluster", "level"] as const).filter(
    (key) =>
      key === "levels" || key === "cluster" || family.options.some((option) => option.key === key),
  );
  return kept.reduce<Spec>((next, key) => withSetting(next, key, from?.[key]), spec);
}

export function answering({ families, grouped }: Question, from?: Spec): Spec {
  const spec = inFamily(families[0], from);
  return withSetting(spec, "cluster", grouped ? (spec.cluster ?? BLANK) : undefined);
}

/** A column's values, counted with the model's frequencies. */
export function valuesOf(
  { spec, table }: Omit<DraftProps, "onChange">,
  name?: string,
): Tally[] | undefined {
  const column = columnOf(table, name);
  return column && tally(column, columnOf(table, spec.weights));
}
