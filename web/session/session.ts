import type { CallOptions, Progress } from "ogive";
import {
  type Analysis,
  addModel,
  type Edit,
  EMPTY,
  findModel,
  type Model,
  nameOf,
} from "../document/analysis.js";
import { formOf, type Ruling, rule } from "../document/form.js";
import { type Change, type History, historyOf, record, redo, undo } from "../document/history.js";
import { picksFor } from "../document/picks.js";
import type { Step } from "../exhibits/exhibit.js";
import { columnsUsed } from "../model/columns-used.js";
import { unfinished } from "../model/formula.js";
import { Computed, faultOf } from "./computed.js";
import {
  type Failure,
  isWorthShelving,
  type Opened,
  type State,
  type Task,
  type View,
} from "./state.js";

const PROGRESS_INTERVAL_MS = 100;

export const openedOf = (analysis: Analysis, safe?: Analysis): Opened => ({
  id: `${Date.now()}-${Math.random().toString(36).slice(2)}`,
  history: historyOf(analysis),
  view: analysis.models.at(-1)?.id ?? "data",
  safe,
});

type Sources = Pick<State, "opened" | "shelf" | "task" | "failure" | "ruling">;

function derive(sources: Sources, before?: State): State {
  const { history, view: wanted } = sources.opened;
  const analysis = history.present;
  const { file, recipe, draft, models } = analysis;
  const computed = file && Computed.of(file, analysis.joined);
  const dataset =
    computed?.dataset(recipe) ?? (before?.dataset?.file === file ? before?.dataset : undefined);
  const outcomes = models.map((model) => ({
    model,
    dataset: computed?.dataset(model.recipe),
    ...computed?.outcome(model),
  }));
  const views: View[] = [
    "data",
    "form",
    ...models.map(({ id }) => id),
    ...(models.length > 1 ? ["compare" as const] : []),
  ];
  const isAsBefore =
    before &&
    before.analysis.draft === draft &&
    before.dataset === dataset &&
    before.ruling === sources.ruling;
  return {
    ...sources,
    analysis,
    dataset,
    form: isAsBefore
      ? before.form
      : draft && dataset && formOf(draft, dataset.table, sources.ruling),
    results: outcomes.flatMap(({ model, fit, dataset }) =>
      fit && dataset ? [{ ...model, fit, dataset }] : [],
    ),
    faults: new Map(outcomes.flatMap(({ model, fault }) => (fault ? [[model.id, fault]] : []))),
    view: views.includes(wanted) ? wanted : (models.at(-1)?.id ?? "data"),
    step: wanted === "form" ? "describe" : (sources.opened.step ?? "model"),
  };
}

/** Holds the analysis with its history, and keeps what derives from it up to date. One task runs at a time. */
export class Session {
  state: State = derive({ opened: openedOf(EMPTY), shelf: [] });
  readonly #listeners = new Set<() => void>();
  #running?: { controller: AbortController; done: Promise<boolean> };
  #ruled: Promise<void> = Promise.resolve();

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Resolves once no task is running and the form has caught up with the draft. */
  async idle(): Promise<void> {
    for (let seen: unknown; seen !== this.#ruled || this.#running; ) {
      seen = this.#ruled;
      await Promise.all([seen, this.#running?.done]);
    }
  }

  edit(change: Change | string, edit: Edit): void {
    const named = typeof change === "string" ? { label: change } : change;
    this.#move(record(this.state.opened.history, named, edit));
  }

  undo(): void {
    this.#move(undo(this.state.opened.history));
  }

  redo(): void {
    this.#move(redo(this.state.opened.history));
  }

  show(view: View, step: Step = "model"): void {
    this.#set({ opened: { ...this.state.opened, view, step } });
  }

  /** Notes that this state of the analysis is in a file, with its data. */
  markSaved(safe: Analysis): void {
    this.#set({ opened: { ...this.state.opened, safe } });
  }

  fail(failure: Failure | undefined): void {
    this.#set({ failure });
  }

  cancel(): void {
    this.#running?.controller.abort();
    this.#running = undefined;
    this.#set({ task: undefined });
  }

  /** Fits the model in the form. If that fails or is cancelled, the analysis is as it was. */
  async fit(): Promise<void> {
    // A value that was typed just before the click may still be on its way.
    while (this.state.task?.during === "read")
      if (!(await this.#running?.done) && !this.#running) return;
    const { file, recipe } = this.state.analysis;
    if (!file || !(Computed.of(file).dataset(recipe) || (await this.catchUp()))) return;
    for (let seen: unknown; seen !== this.#ruled; await seen) seen = this.#ruled;
    const { form, analysis } = this.state;
    if (form && !form.obstacle) await this.fitModel({ spec: form.spec, recipe: analysis.recipe });
  }

  async fitModel(job: Pick<Model, "spec" | "recipe">): Promise<void> {
    const { file } = this.state.analysis;
    if (!file) return;
    await this.#run({ during: "fit", label: "Fitting" }, async (call) => {
      const fault = await Computed.of(file).fit(job, call);
      call.signal?.throwIfAborted();
      if (fault) return this.fail({ during: "fit", ...fault });
      const { table } = await Computed.of(file).read(job.recipe, call);
      const picks = picksFor(this.state.analysis.picks, columnsUsed(job.spec, table));
      this.edit("the fit", addModel({ ...job, picks }));
      this.show(findModel(this.state.analysis, job)?.id ?? "data");
    });
  }

  /** Reads and fits whatever the analysis has that is not yet computed. False if it could not. */
  catchUp(): Promise<boolean> {
    const { file, recipe, models } = this.state.analysis;
    if (!file) return Promise.resolve(false);
    const computed = Computed.of(file);
    return this.#run(
      { during: "read", label: `Reading ${file.name}` },
      async (call) => {
        await computed.read(recipe, call);
        for (const model of models.filter((one) => !computed.isDone(one))) {
          call.signal?.throwIfAborted();
          this.#set({ task: { during: "fit", label: `Fitting ${nameOf(model)}` } });
          await computed.fit(model, call);
        }
      },
      () => ({ isRereading: true }),
    );
  }

  /** Shows another analysis, once `load` has given it and its file is read. The one before is shelved. */
  async open(
    label: string,
    load: (signal: AbortSignal) => Opened | Promise<Opened>,
  ): Promise<void> {
    let next: Opened | undefined;
    const isRead = await this.#run(
      { during: "read", label },
      async (call) => {
        next = await load(call.signal as AbortSignal);
        const { file, recipe, joined } = next.history.present;
        if (file) await Computed.of(file, joined).read(recipe, call);
      },
      () => ({ attempt: next?.history.present }),
    );
    if (!isRead || !next) return;
    const { opened, shelf } = this.state;
    const others = [...(isWorthShelving(opened) ? [opened] : []), ...shelf].filter(
      ({ id }) => id !== next?.id,
    );
    this.#set({ opened: next, shelf: others, ruling: undefined });
    await this.catchUp();
  }

  setShelf(shelf: Opened[]): void {
    this.#set({ shelf });
  }

  #move(history: History): void {
    const { opened, analysis: before, failure, view } = this.state;
    if (history === opened.history) return;
    const { file, joined, recipe, models, draft } = history.present;
    const added = models.filter(({ id }) => !before.models.some((one) => one.id === id));
    const isOutdated =
      failure?.during === "fit" ? draft !== before.draft : recipe !== before.recipe;
    this.#set({
      opened: { ...opened, history, view: view === "compare" ? view : (added.at(-1)?.id ?? view) },
      failure: isOutdated ? undefined : failure,
    });
    if (!file) return;
    const computed = Computed.of(file);
    computed.keepOnly([recipe, ...models.map((model) => model.recipe)]);
    const areSameFiles = file === before.file && joined === before.joined;
    const isNewData = !areSameFiles || recipe !== before.recipe;
    const isBehind =
      (isNewData && !computed.dataset(recipe)) ||
      (areSameFiles ? added : models).some((one) => !computed.isDone(one));
    if (isBehind) this.catchUp();
  }

  #set(change: Partial<Sources>): void {
    const before = this.state;
    const { opened, shelf, task, failure, ruling } = before;
    this.state = derive({ opened, shelf, task, failure, ruling, ...change }, before);
    const { analysis, dataset } = this.state;
    if (
      analysis.draft !== before.analysis.draft ||
      dataset !== before.dataset ||
      (ruling && !this.state.ruling)
    )
      this.#ruled = this.#ruled.then(() => this.#rule());
    for (const listener of this.#listeners) listener();
  }

  /** Rulings are made in turn, each for the draft as it then is, so quick typing builds up no queue. */
  async #rule(): Promise<void> {
    const {
      analysis: { draft },
      dataset,
    } = this.state;
    // Half a formula says nothing of the model, so the last ruling stands until it is whole.
    if (!draft || !dataset || (unfinished(draft.formula) && this.state.ruling)) return;
    const isCurrent = () => this.state.analysis.draft === draft && this.state.dataset === dataset;
    let ruling: Ruling;
    try {
      ruling = await rule(draft, dataset.table);
    } catch (error) {
      if (isCurrent()) this.fail({ during: "fit", ...faultOf(error) });
      return;
    }
    if (isCurrent()) this.#set({ ruling });
  }

  #run(
    task: Task,
    work: (call: CallOptions) => Promise<void>,
    context: () => Partial<Failure> = () => ({}),
  ): Promise<boolean> {
    this.#running?.controller.abort();
    const controller = new AbortController();
    const { signal } = controller;
    let shownAt = 0;
    const onProgress = (progress: Progress) => {
      const { task: current } = this.state;
      if (!current || signal.aborted || performance.now() - shownAt < PROGRESS_INTERVAL_MS) return;
      shownAt = performance.now();
      this.#set({ task: { ...current, progress } });
    };
    const finish = (change: Partial<Sources>) => {
      if (signal.aborted) return false;
      this.#running = undefined;
      this.#set({ task: undefined, ...change });
      return !change.failure;
    };
    const done = Promise.resolve()
      .then(() => work({ signal, onProgress }))
      .then(
        () => finish({}),
        (error) => finish({ failure: { during: task.during, ...faultOf(error), ...context() } }),
      );
    this.#running = { controller, done };
    this.#set({ task, failure: undefined });
    return done;
  }
}
