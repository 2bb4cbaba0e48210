// The one document. The screen, the saved file, the link, the report and the script derive from it.
import type { ReadOptions, Spec, Step } from "ogive";
import { tidied } from "../data/reading.js";
import { AS_FOUND, type Joined, type Recipe } from "../data/recipe.js";
import type { Picks } from "../exhibits/exhibit.js";
import { hasBlank } from "../model/formula.js";
import { isSame, withEntry } from "../model/spec.js";
import { type Draft, redrafted } from "./draft.js";

/** All that determines one fit and how it is shown. It holds no estimate. */
export interface Model {
  /** Counts from 1. */
  id: number;
  /** The recipe as it was at the time, which later edits leave alone. */
  recipe: Recipe;
  spec: Spec;
  /** The reader's settings, by exhibit. A folded exhibit has an entry while it is open. */
  picks: Record<string, Picks>;
  /** Of a model that came without its data: what the columns that it uses were like. */
  fingerprint?: string;
}

export interface Analysis {
  /** Absent on the first screen, and in an analysis that came without its data. */
  file?: File;
  /** Absent, like `file`, in what is handed on. */
  joined?: Joined;
  /** The example's name, if the file is one. */
  example?: string;
  recipe: Recipe;
  /** What the form holds. */
  draft?: Draft;
  /** The settings with which the form is described, and with which a new model starts. */
  picks?: Model["picks"];
  models: Model[];
  /** The models that are not ticked in Compare. */
  leftOut: number[];
  /** The highest id so far, so that a removed model's number is not used again. */
  lastId: number;
}

/** Every change to an analysis is such a function, and changes nothing that it is given. */
export type Edit = (analysis: Analysis) => Analysis;

export const EMPTY: Analysis = { recipe: AS_FOUND, models: [], leftOut: [], lastId: 0 };

/** Stands for the form where a model's id is wanted. */
export const FORM_ID = 0;

export const nameOf = ({ id }: Pick<Model, "id">) => `Model ${id}`;

export type NewModel = Pick<Model, "spec"> & Partial<Omit<Model, "id">>;

export const findModel = ({ models }: Analysis, { spec, recipe }: Pick<Model, "spec" | "recipe">) =>
  models.find((one) => isSame(one.spec, spec) && isSame(one.recipe, recipe));

export const editDraft =
  (edit: (draft: Draft) => Draft): Edit =>
  (analysis) =>
    analysis.draft ? { ...analysis, draft: edit(analysis.draft) } : analysis;

export const setDraft =
  (draft: Draft): Edit =>
  (analysis) => ({ ...analysis, draft });

export const putInForm =
  (spec: Spec): Edit =>
  (analysis) => ({ ...analysis, draft: redrafted(spec, analysis.draft) });

export const setReading =
  (change: ReadOptions): Edit =>
  (analysis) => {
    const reading = tidied({ ...analysis.recipe.reading, ...change });
    return { ...analysis, recipe: { ...analysis.recipe, reading } };
  };

/** Sets one column's entry in `types` or `missingByColumn`. Undefined goes back to automatic. */
export const setColumnReading =
  (key: "types" | "missingByColumn", column: string, value: unknown): Edit =>
  (analysis) =>
    setReading({ [key]: withEntry<unknown>(analysis.recipe.reading[key] ?? {}, column, value) })(
      analysis,
    );

/** For a file that could not be read at all: its models follow the new reading. */
export const retryReading =
  (change: ReadOptions): Edit =>
  (analysis) => {
    const next = setReading(change)(analysis);
    const follow = (model: Model) =>
      isSame(model.recipe.reading, analysis.recipe.reading)
        ? { ...model, recipe: { ...model.recipe, reading: next.recipe.reading } }
        : model;
    return { ...next, models: next.models.map(follow) };
  };

export const setSteps =
  (steps: Step[]): Edit =>
  (analysis) => ({ ...analysis, recipe: { ...analysis.recipe, steps } });

export const setJoined =
  (name: string, file: File): Edit =>
  (analysis) => ({ ...analysis, joined: withEntry(analysis.joined ?? {}, name, file) });

/** Without the last steps if they only keep complete rows, as a refit in Compare adds them. */
export const stepsProper = ({ steps }: Recipe) =>
  steps.slice(0, steps.findLastIndex((step) => !("complete" in step)) + 1);

export const setFile =
  (file: File): Edit =>
  ({ example: _, ...analysis }) => ({ ...analysis, file });

/** A model that the analysis already has is not added again. */
export const addModel =
  (given: NewModel): Edit =>
  (analysis) => {
    const model = { id: analysis.lastId + 1, recipe: analysis.recipe, picks: {}, ...given };
    if (findModel(analysis, model)) return analysis;
    return { ...analysis, models: [...analysis.models, model], lastId: model.id };
  };

/** Puts a model from a link, a page or an example in the form and, if it is whole, in a tab. */
export const adopt =
  (model: NewModel): Edit =>
  (analysis) => {
    const given = model.recipe ?? analysis.recipe;
    const steps = model.recipe ? stepsProper(given) : [];
    const recipe = { ...given, steps: steps.length > 0 ? steps : analysis.recipe.steps };
    const next = putInForm(model.spec)({ ...analysis, recipe });
    return hasBlank(model.spec.formula) ? next : addModel(model)(next);
  };

export const removeModel =
  (id: number): Edit =>
  (analysis) => ({
    ...analysis,
    models: analysis.models.filter((model) => model.id !== id),
    leftOut: analysis.leftOut.filter((one) => one !== id),
  });

/** Undefined closes a folded exhibit. */
export const setPicks =
  (id: number, exhibit: string, change: Picks | undefined): Edit =>
  (analysis) => {
    const changed = (picks: Model["picks"] = {}) =>
      withEntry(picks, exhibit, change && { ...picks[exhibit], ...change });
    if (id === FORM_ID) return { ...analysis, picks: changed(analysis.picks) };
    const models = analysis.models.map((model) =>
      model.id === id ? { ...model, picks: changed(model.picks) } : model,
    );
    return { ...analysis, models };
  };

export const toggleCompared =
  (id: number): Edit =>
  ({ leftOut, ...analysis }) => ({
    ...analysis,
    leftOut: leftOut.includes(id) ? leftOut.filter((one) => one !== id) : [...leftOut, id],
  });

/** Adds these models, and leaves only them ticked in Compare. */
export const compareOnly =
  (models: Pick<Model, "spec" | "recipe">[]): Edit =>
  (analysis) => {
    const next = models.reduce((so, model) => addModel(model)(so), analysis);
    const ticked = models.map((model) => findModel(next, model));
    const leftOut = next.models.filter((model) => !ticked.includes(model)).map(({ id }) => id);
    return { ...next, leftOut };
  };
