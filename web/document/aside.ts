// The choices that the formula or the data leave without a meaning. The module is not needed for these.
import type { Spec, Table } from "ogive";
import { columnOf } from "../data/columns.js";
import { COLUMN_KEYS, TERM_KEYS } from "../model/columns-used.js";
import { BLANK, columnsIn, joinTerms, splitFormula } from "../model/formula.js";
import { hasTerm } from "../model/predictors.js";
import { entryOf } from "../model/spec.js";
import type { Abilities } from "./abilities.js";
import { type Draft, termsIn } from "./draft.js";
import {
  choose,
  type DraftEdit,
  forgetShelved,
  reasonToShelve,
  setReference,
  toggleTerm,
} from "./draft-edits.js";
import { factorColumns, factorLevels } from "./levels.js";
import { settingText } from "./spec-text.js";

/** Something that the user chose, and that the model is fitted without. */
export interface Aside {
  /** The setting's key, or `formula` or `levels`. */
  key: string;
  /** The choice, as the form words it. */
  label: string;
  reason: string;
  forget: DraftEdit;
}

export const settingAside = (
  draft: Draft,
  key: string,
  reason: string,
  value = draft.settings[key],
): Aside => ({
  key,
  label: settingText(draft, key, value),
  reason,
  forget: choose(key, undefined),
});

/** The draft's settings, less the terms and columns that are no longer there. */
export function liveSettings(draft: Draft, table: Table) {
  const aside: Aside[] = [];
  const outcome = columnsIn(splitFormula(draft.formula).response);
  const stays = (term: string) =>
    hasTerm(draft, term) ||
    (draft.standalone.includes(term) &&
      columnsIn(term).every((name) => columnOf(table, name) && !outcome.includes(name)));

  const entries = Object.entries(draft.settings).flatMap(([key, value]): [string, unknown][] => {
    if (COLUMN_KEYS.includes(key) && value !== BLANK && !columnOf(table, String(value))) {
      aside.push(settingAside(draft, key, "The data have no such column."));
      return [];
    }
    if (!TERM_KEYS.includes(key)) return [[key, value]];
    const terms = termsIn(value).filter(stays);
    const gone = termsIn(value).filter((term) => !stays(term));
    for (const term of gone) {
      const note = settingAside(draft, key, "It is no longer among the predictors.", `~ ${term}`);
      aside.push({ ...note, forget: toggleTerm(key, term, false) });
    }
    if (gone.length === 0) return [[key, value]];
    return terms.length > 0 || key === "cure" ? [[key, `~ ${joinTerms(terms)}`]] : [];
  });
  return { settings: Object.fromEntries(entries), aside };
}

export const shelvedTerms = (draft: Draft, can?: Abilities): Aside[] =>
  draft.shelved
    .filter((term) => !hasTerm(draft, term))
    .map((term) => ({
      key: "formula",
      label: term,
      reason: reasonToShelve(term, draft, can) ?? "It left the formula with an earlier change.",
      forget: forgetShelved(term),
    }));

export const lostReferences = (draft: Draft, spec: Spec, table: Table): Aside[] =>
  factorColumns(draft, spec, table).flatMap((column) => {
    const [chosen] = entryOf(draft.references, column.name) ?? [];
    const [used] = factorLevels(draft, column).all;
    if (
      chosen === undefined ||
      used === undefined ||
      used === chosen ||
      Number(used) === Number(chosen)
    )
      return [];
    return {
      key: "levels",
      label: `Reference level of ${column.name}: ${chosen}`,
      reason: `No row has that value now, so “${used}” is the reference.`,
      forget: setReference(column.name, undefined),
    };
  });
