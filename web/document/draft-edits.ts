// What each control of the form does to the draft.
import type { Spec } from "ogive";
import { familyOf, type Question } from "../families/index.js";
import { TERM_KEYS } from "../model/columns-used.js";
import { competingAfter } from "../model/competing.js";
import {
  BLANK,
  columnsIn,
  hasBlank,
  joinFormula,
  joinTerms,
  nameIn,
  splitCall,
  splitFormula,
  unfinished,
} from "../model/formula.js";
import {
  type Grouping,
  hasRandom,
  isGrouped,
  readGrouping,
  termsFor,
  writeGrouping,
} from "../model/grouping.js";
import {
  addPredictor,
  type Form,
  factorsOf,
  hasTerm,
  inForm,
  isRandom,
  isStrata,
  removePredictor,
  setForm,
  termsOf,
  withTerm,
  withTerms,
} from "../model/predictors.js";
import {
  blankResponse,
  type Response,
  readResponse,
  responseIn,
  responseText,
  type Shape,
  suits,
} from "../model/response.js";
import { isSame, withEntry } from "../model/spec.js";
import type { Abilities } from "./abilities.js";
import { assemble, type Draft, draftOf, termsIn } from "./draft.js";

export type DraftEdit = (draft: Draft) => Draft;

/** A half-typed formula cannot be cut into its terms, so nothing may write to it but the keyboard. */
const ifWhole =
  (edit: DraftEdit): DraftEdit =>
  (draft) =>
    unfinished(draft.formula) ? draft : edit(draft);

export const typeFormula =
  (formula: string): DraftEdit =>
  (draft) => ({ ...draft, formula });

/** Undefined goes back to the default. */
export const choose =
  (key: string, value: unknown): DraftEdit =>
  (draft) => ({ ...draft, settings: withEntry(draft.settings, key, value) });

export const setOrder =
  (column: string, order: string[] | undefined): DraftEdit =>
  (draft) => ({ ...draft, orders: withEntry(draft.orders, column, order) });

export const setReference =
  (column: string, levels: string[] | undefined): DraftEdit =>
  (draft) => ({ ...draft, references: withEntry(draft.references, column, levels) });

/** Ticks or unticks a term of a setting such as `scale`. */
export const toggleTerm =
  (key: string, term: string, isOn: boolean): DraftEdit =>
  (draft) => {
    const others = termsIn(draft.settings[key]).filter((one) => one !== term);
    const terms = isOn ? [...others, term] : others;
    const standalone =
      isOn && !hasTerm(draft, term) ? [...new Set([...draft.standalone, term])] : draft.standalone;
    const value = terms.length > 0 || key === "cure" ? `~ ${joinTerms(terms)}` : undefined;
    return choose(key, value)({ ...draft, standalone });
  };

const isFreeOf = (column: string) => (term: string) => !columnsIn(term).includes(column);

export const tickPredictor = (column: string, isOn: boolean) =>
  ifWhole((draft) => {
    if (isOn) return addPredictor(draft, column);
    return {
      ...removePredictor(draft, column),
      standalone: draft.standalone.filter(isFreeOf(column)),
    };
  });

/** The settings that hold the column's term follow it, unless it becomes strata, which have no slope. */
export const enterAs = (column: string, form: Form) =>
  ifWhole((draft) => {
    const follow = (term: string) =>
      form === "strata" || draft.standalone.includes(term) ? term : inForm(term, column, form);
    const settings = Object.entries(draft.settings).map(([key, value]) => [
      key,
      TERM_KEYS.includes(key) ? `~ ${joinTerms(termsIn(value).map(follow))}` : value,
    ]);
    return {
      ...setForm(draft, column, form),
      settings: Object.fromEntries(settings),
      categorical: draft.categorical.filter((name) => name !== column),
    };
  });

export const addTerm = (term: string) => ifWhole((draft) => withTerm(draft, term));

export const removeTerm = (term: string) =>
  ifWhole((draft) =>
    withTerms(
      draft,
      termsOf(draft).filter((one) => one !== term),
    ),
  );

export const forgetShelved =
  (term: string): DraftEdit =>
  (draft) => {
    const shelved = draft.shelved.filter((one) => one !== term);
    return { ...draft, shelved, clusterStandsIn: draft.clusterStandsIn && shelved.some(isRandom) };
  };

/** Why a term cannot be in the draft's formula, if it cannot. */
export function reasonToShelve(term: string, draft: Draft, can?: Abilities): string | undefined {
  const outcome = columnsIn(splitFormula(draft.formula).response);
  const isOutcome = (factor: string) =>
    outcome.includes(nameIn(factor) ?? columnsIn(factor).join());
  if (!isRandom(term) && !term.startsWith("-") && factorsOf(term).some(isOutcome))
    return "Its column is now in the outcome.";
  if (isRandom(term) && can?.randomEffects === false) {
    const instead = draft.clusterStandsIn
      ? " Its standard errors allow for the grouping instead."
      : "";
    return `This kind of model has no random effects.${instead}`;
  }
  return factorsOf(term).some(isStrata) && can?.strata === false
    ? "This kind of model has no strata."
    : undefined;
}

/** Shelves the terms that the model cannot take, and brings back those that it can. */
function settle(draft: Draft, can?: Abilities): Draft {
  const fits = (term: string) => !reasonToShelve(term, draft, can);
  // Without word from the module, what is shelved for the model's sake stays so.
  const returns = (term: string) =>
    fits(term) && (can !== undefined || !(isRandom(term) || factorsOf(term).some(isStrata)));
  const leaving = termsOf(draft).filter((term) => !fits(term));
  const kept = withTerms(draft, termsOf(draft).filter(fits));
  const shelved = [...new Set([...draft.shelved.filter((term) => !returns(term)), ...leaving])];
  const next = { ...draft.shelved.filter(returns).reduce(withTerm, kept), shelved };
  if (draft.clusterStandsIn && !shelved.some(isRandom))
    return choose("cluster", undefined)({ ...next, clusterStandsIn: undefined });
  if (!leaving.some(isRandom) || draft.settings.cluster !== undefined) return next;
  const column = readGrouping({ formula: draft.formula })?.column ?? BLANK;
  return choose("cluster", column)({ ...next, clusterStandsIn: true });
}

function withOutcome(draft: Draft, response: string, remembers: boolean): Draft {
  const { response: old, terms } = splitFormula(draft.formula);
  const earlier =
    remembers && columnsIn(old).length > 0 ? [old, ...draft.outcomes] : draft.outcomes;
  const outcomes = [...new Set(earlier)].filter((one) => one !== response);
  return { ...draft, formula: joinFormula({ response, terms }), outcomes };
}

export const setResponse = (response: Response, can?: Abilities) =>
  ifWhole((draft) => {
    const next = settle(withOutcome(draft, responseText(response), false), can);
    const { competing } = draft.settings;
    const left = competingAfter(competing, draft.formula, next.formula);
    return left === competing ? next : choose("competing", left)(next);
  });

/** Columns keep their roles. Those that the new shape adds are as they were when it was last used. */
export const setShape = (shape: Shape, can?: Abilities) =>
  ifWhole((draft) => {
    const now = readResponse(draft.formula, familyOf(draft).shapes);
    const earlier = draft.outcomes.map((one) => responseIn(one, [shape])).find(Boolean);
    const args = shape.roles.map((role, i) => {
      const kept = now?.args[now.shape.roles.findIndex(({ label }) => label === role.label)];
      return kept ?? earlier?.args[i] ?? BLANK;
    });
    return settle(withOutcome(draft, responseText({ shape, args }), true), can);
  });

export const switchModel = (model: Spec["model"], can?: Abilities) =>
  ifWhole((draft) => {
    const { shapes } = familyOf({ model });
    const response = [splitFormula(draft.formula).response, ...draft.outcomes].find(
      (one) => columnsIn(one).length > 0 && suits(one, shapes),
    );
    const next = withOutcome(
      { ...draft, model },
      response ?? responseText(blankResponse(shapes[0])),
      true,
    );
    return settle(next, can);
  });

/** `shown` is the spec on which the user acted. A setting that it lacks is set aside, and stays so. */
export const setGrouping = (shown: Spec, grouping: Grouping | undefined) =>
  ifWhole((draft) => {
    const spec = writeGrouping({ ...shown, formula: draft.formula }, grouping);
    const random = draft.shelved.filter(isRandom);
    const earlier = readGrouping({ formula: `~ ${joinTerms(random)}` });
    const moved = grouping && earlier ? termsFor({ ...earlier, column: grouping.column }) : [];
    const next: Draft = {
      ...draft,
      formula: spec.formula,
      shelved: [...draft.shelved.filter((term) => !isRandom(term)), ...moved],
      clusterStandsIn: draft.clusterStandsIn && moved.length > 0,
    };
    return (["cluster", "serial"] as const)
      .filter((key) => !isSame(spec[key], shown[key]))
      .reduce((so, key) => choose(key, spec[key])(so), next);
  });

export const usualWay = (can?: Abilities) => (can?.randomEffects === false ? "robust" : "random");

/** The model that the form has, or last had for this question, or else the first that takes its outcome. */
function modelFor({ id, families }: Question, draft?: Draft): Spec["model"] {
  const { response } = splitFormula(draft?.formula ?? "");
  const family =
    families.find(({ model }) => model === draft?.model) ??
    families.find(({ model }) => model === draft?.lastModels?.[id]) ??
    families.find(({ shapes }) => splitCall(response) && suits(response, shapes));
  return (family ?? families[0]).model;
}

/** A grouping stays through a change of question, unless it was never filled in. */
export function answer(question: Question, abilities: Partial<Record<string, Abilities>>) {
  return (given: Draft | undefined): Draft => {
    const model = modelFor(question, given);
    const start = given ?? draftOf({ model, formula: "" });
    if (unfinished(start.formula)) return start;
    const draft: Draft = {
      ...switchModel(model, abilities[model])(start),
      question: question.id,
      ...(start.model !== model && {
        lastModels: { ...start.lastModels, [start.question]: start.model },
      }),
    };
    const spec = assemble(draft, draft.settings);
    if (question.grouped) {
      const way = usualWay(abilities[model]);
      return isGrouped(spec) ? draft : setGrouping(spec, { column: BLANK, way })(draft);
    }
    const isUnfilled = hasRandom(spec)
      ? termsOf(spec).filter(isRandom).every(hasBlank)
      : spec.cluster === BLANK;
    return isUnfilled ? setGrouping(spec, undefined)(draft) : draft;
  };
}
