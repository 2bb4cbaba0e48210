import type { Column, Table } from "ogive";
import { columnOf, type Tally, tally } from "../data/columns.js";
import type { Abilities } from "../document/abilities.js";
import { editDraft } from "../document/analysis.js";
import type { Draft } from "../document/draft.js";
import type { DraftEdit } from "../document/draft-edits.js";
import type { Form, Ruling } from "../document/form.js";
import type { Change } from "../document/history.js";
import { inFormWords } from "../families/form-words.js";
import { BLANK } from "../model/formula.js";
import type { Session } from "../session/session.js";

export const CHOOSE = { value: BLANK, label: "Choose a column…" };

/** What each part of the form is given. It shows the spec, and edits the draft. */
export interface FormProps extends Form {
  draft: Draft;
  table: Table;
  /** These two are absent until the module has first answered. */
  ruling?: Ruling;
  can?: Abilities;
  /** With a subset, how often each row counts in it. */
  counts?: Column;
  /** Puts what the module says in the words of this form. */
  worded(message: string): string;
  edit(change: Change | string, edit: DraftEdit): void;
}

export function formProps(session: Session): FormProps | undefined {
  const { analysis, dataset, form, ruling } = session.state;
  const { draft } = analysis;
  if (!draft || !dataset || !form) return undefined;
  return {
    ...form,
    draft,
    table: dataset.table,
    ruling,
    can: ruling?.abilities[draft.model],
    worded: (message) => inFormWords(message, form.spec, dataset.table),
    edit: (change, edit) => session.edit(change, editDraft(edit)),
  };
}

/** A column's values, counted in the model's subset and with its frequencies. */
export function valuesOf(
  { spec, table, counts }: Pick<FormProps, "spec" | "table" | "counts">,
  name?: string,
): Tally[] | undefined {
  const column = columnOf(table, name);
  return column && tally(column, counts ?? columnOf(table, spec.weights));
}
