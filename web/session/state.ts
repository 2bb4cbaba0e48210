import type { Fit, Progress } from "ogive";
import type { Dataset } from "../data/recipe.js";
import type { Analysis, Model } from "../document/analysis.js";
import type { Form, Ruling } from "../document/form.js";
import type { History } from "../document/history.js";
import type { Step } from "../exhibits/exhibit.js";
import { isSame } from "../model/spec.js";

export interface Fault {
  /** The module's, if the error came from there. */
  code?: string;
  message: string;
}

/** A model, with what has been computed from it. */
export interface Result<F = Fit> extends Model {
  fit: F;
  dataset: Dataset;
}

/** The open tab: a model's id, or the data, the description of the form's model, or the comparison. */
export type View = number | "data" | "form" | "compare";

/** An analysis as one visit holds it, on the screen or set aside. */
export interface Opened {
  /** Names it in the browser's storage. */
  id: string;
  history: History;
  view: View;
  /** The page on show, if the view is a model. */
  step?: Step;
  /** The analysis as it can be had again: from a saved file, an example or the data alone. */
  safe?: Analysis;
}

export interface Task {
  during: "read" | "fit";
  label: string;
  progress?: Progress;
}

export interface Failure extends Fault {
  during: Task["during"];
  /** An analysis whose file could not be read, so that the user can try other options. */
  attempt?: Analysis;
  /** The open file failed, with a change of reading. */
  isRereading?: boolean;
}

/** Nothing here is a source of truth but `opened` and `shelf`. */
export interface State {
  opened: Opened;
  /** The analyses that opening another put aside, with the latest first. */
  shelf: Opened[];
  analysis: Analysis;
  /** While a change of reading is under way, or if it failed, this is the reading before. */
  dataset?: Dataset;
  ruling?: Ruling;
  form?: Form;
  results: Result[];
  /** By id, the models that could not be fitted. One that is in neither is still to be fitted. */
  faults: Map<number, Fault>;
  view: View;
  step: Step;
  task?: Task;
  failure?: Failure;
}

/** Opening a fold is no work. */
const essence = ({ models, picks = {}, ...rest }: Analysis) => ({
  ...rest,
  picks: Object.values(picks).flatMap(Object.entries),
  models: models.map((model) => ({
    ...model,
    picks: Object.values(model.picks).flatMap(Object.entries),
  })),
});

const differ = (a: Analysis, b: Analysis) =>
  a !== b && (a.file !== b.file || a.joined !== b.joined || !isSame(essence(a), essence(b)));

/** Whether it holds something that the user did, and that is in no file. */
export const hasWork = ({ history: { present }, safe }: Opened) =>
  present.file !== undefined && (!safe || differ(present, safe));

/** The same, or work that was saved or undone. */
export function isWorthShelving(opened: Opened): boolean {
  const { past, present, future } = opened.history;
  return hasWork(opened) || [...past, ...future].some(({ analysis }) => differ(analysis, present));
}
