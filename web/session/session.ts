import { fit, OgiveError, type Progress, readTable, type Spec } from "ogive";
import { columnOf } from "../data/columns.js";
import { exampleNamed, fetchExample } from "../data/examples.js";
import type { Picks } from "../exhibits/exhibit.js";
import { BLANK, columnsIn } from "../model/formula.js";
import { isSameSpec, withoutStaleLevels } from "../model/spec.js";
import { loadPlotly } from "../plots/plotly.js";
import { messageOf } from "../text/format.js";
import { isSavedAnalysis, readSaved } from "./saved.js";
import {
  type Analysis,
  type Dataset,
  EMPTY,
  type Result,
  type Source,
  type State,
} from "./state.js";

const PROGRESS_INTERVAL_MS = 100;

async function read(source: Source, signal: AbortSignal): Promise<Dataset> {
  return { ...source, table: await readTable(source.file, source.options, { signal }) };
}

/** The state of one analysis, and all that can be done to it. One task runs at a time. */
export class Session {
  state: State = EMPTY;
  readonly #listeners = new Set<() => void>();
  #running: AbortController | undefined;
  #lastId = 0;

  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  update(change: Partial<State>): void {
    this.state = { ...this.state, ...change };
    for (const listener of this.#listeners) listener();
  }

  cancel(): void {
    this.#running?.abort();
    this.#running = undefined;
    this.update({ task: undefined });
  }

  /** Opens data or a saved analysis. A model that was given, or came in a link, is fitted at once. */
  async open(file: File, spec?: Spec): Promise<void> {
    if (await isSavedAnalysis(file)) return this.#reopen(file);
    return this.openSource({ file, options: {} }, spec);
  }

  /** The same file again keeps the fits made so far. */
  async openSource(source: Source, spec?: Spec): Promise<void> {
    const linked = spec ?? (this.state.dataset ? undefined : this.state.draft);
    const isRead = await this.#run(
      "read",
      `Reading ${source.file.name}`,
      source,
      async (signal) => {
        const dataset = await read(source, signal);
        const { draft, dataset: current } = this.state;
        if (current?.file === source.file) return { dataset };
        const suits =
          draft && columnsIn(draft.formula).every((name) => columnOf(dataset.table, name));
        return this.#replaceWith({
          ...EMPTY,
          dataset,
          draft: linked ?? (suits ? draft : undefined),
        });
      },
    );
    if (isRead && linked && !linked.formula.startsWith(BLANK)) await this.fit();
  }

  async openExample(id: string, spec?: Spec): Promise<void> {
    const isRead = await this.#run("read", "Opening the example", undefined, async (signal) => {
      const example = exampleNamed(id);
      const dataset = await read(
        { file: await fetchExample(example, signal), options: {}, example },
        signal,
      );
      return this.#replaceWith({ ...EMPTY, dataset, draft: spec ?? example.spec });
    });
    if (isRead) await this.fit();
  }

  async fit(): Promise<void> {
    const { dataset, draft, results } = this.state;
    if (!dataset || !draft) return;
    const done = results.find((one) => one.dataset === dataset && isSameSpec(one.spec, draft));
    if (done) return this.update({ view: done.id, failure: undefined });
    await this.#run("fit", "Fitting", undefined, async (signal) => {
      const result = await this.#fitted(
        dataset,
        withoutStaleLevels(draft),
        this.#lastId + 1,
        signal,
      );
      this.#lastId = result.id;
      return { results: [...this.state.results, result], view: result.id };
    });
  }

  remove(result: Result): void {
    const results = this.state.results.filter((one) => one.id !== result.id);
    this.update({ results, view: results.at(-1)?.id ?? "data" });
  }

  pick(result: Result, exhibit: string, picks: Picks | undefined): void {
    const results = this.state.results.map((one) =>
      one.id === result.id ? { ...one, picks: { ...one.picks, [exhibit]: picks } } : one,
    );
    this.update({ results });
  }

  /** Leaves for the first screen, or for the analysis before. Either can be undone. */
  switchTo(analysis: Analysis): void {
    this.cancel();
    this.update({ ...this.#replaceWith(analysis), failure: undefined });
  }

  /** A saved analysis holds no results: they are computed again from its data. */
  async #reopen(file: File): Promise<void> {
    await this.#run("read", `Reopening ${file.name}`, undefined, async (signal) => {
      const saved = await readSaved(file);
      const datasets = new Map<string, Dataset>();
      const datasetFor = async (options: Source["options"]) => {
        const key = JSON.stringify(options);
        const dataset = datasets.get(key) ?? (await read({ ...saved.source, options }, signal));
        datasets.set(key, dataset);
        return dataset;
      };
      const dataset = await datasetFor(saved.source.options);
      const results: Result[] = [];
      for (const { id, spec, options, picks } of saved.models) {
        results.push({
          ...(await this.#fitted(await datasetFor(options), spec, id, signal)),
          picks,
        });
      }
      return this.#replaceWith({
        dataset,
        draft: saved.draft,
        results,
        view: results.at(-1)?.id ?? "data",
      });
    });
  }

  async #fitted(dataset: Dataset, spec: Spec, id: number, signal: AbortSignal): Promise<Result> {
    // A figure that needs Plotly reports its failure to load.
    loadPlotly().catch(() => {});
    let shownAt = 0;
    const onProgress = (progress: Progress) => {
      const { task } = this.state;
      if (!task || signal.aborted || performance.now() - shownAt < PROGRESS_INTERVAL_MS) return;
      shownAt = performance.now();
      this.update({ task: { ...task, progress } });
    };
    return {
      id,
      spec,
      dataset,
      picks: {},
      fit: await fit(dataset.table, spec, { signal, onProgress }),
    };
  }

  #replaceWith(analysis: Analysis): Partial<State> {
    const { dataset, draft, results, view, previous } = this.state;
    const isWorthKeeping = results.length > (dataset?.example ? 1 : 0);
    this.#lastId = Math.max(0, ...analysis.results.map(({ id }) => id));
    const older = previous === analysis ? undefined : previous;
    return { ...analysis, previous: isWorthKeeping ? { dataset, draft, results, view } : older };
  }

  /** The state changes only if `work` succeeds, so neither failing nor cancelling loses anything. */
  async #run(
    during: "read" | "fit",
    label: string,
    source: Source | undefined,
    work: (signal: AbortSignal) => Promise<Partial<State>>,
  ): Promise<boolean> {
    this.#running?.abort();
    this.#running = new AbortController();
    const { signal } = this.#running;
    this.update({ task: { during, label }, failure: undefined });
    try {
      const change = await work(signal);
      signal.throwIfAborted();
      this.update({ ...change, task: undefined });
      return true;
    } catch (error) {
      if (signal.aborted) return false;
      const code = error instanceof OgiveError ? error.code : undefined;
      this.update({
        task: undefined,
        failure: { during, code, message: messageOf(error), source },
      });
      return false;
    }
  }
}
