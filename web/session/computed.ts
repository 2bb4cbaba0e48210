import { type CallOptions, type Fit, fit, OgiveError } from "ogive";
import { type Dataset, type Joined, prepared, type Recipe } from "../data/recipe.js";
import type { Model } from "../document/analysis.js";
import { isSame, keyOf } from "../model/spec.js";
import { messageOf } from "../text/format.js";
import type { Fault } from "./state.js";

export const faultOf = (error: unknown): Fault => ({
  code: error instanceof OgiveError ? error.code : undefined,
  message: messageOf(error),
});

/** The stages of a dataset, as far as its steps are those of this recipe. */
export function stagesFor({ steps }: Recipe, { recipe, stages }: Dataset) {
  const first = recipe.steps.findIndex((step, i) => !isSame(step, steps[i]));
  return first < 0 ? stages : stages.slice(0, first + 1);
}

type Job = Pick<Model, "recipe" | "spec">;

/** Tables that nothing uses are kept this long, for undoing. Each may have a million rows. */
const SPARE_TABLES = 2;

/** The tables and fits that have been computed from one file. All can be computed again. */
export class Computed {
  static readonly #byFile = new WeakMap<File, Computed>();
  readonly #file: File;
  readonly #datasets = new Map<string, Dataset>();
  readonly #outcomes = new Map<string, { fit?: Fit; fault?: Fault }>();
  readonly #joined = new Map<string, File>();

  /** `joined` gives the files that steps name. It may be left out once it has been given. */
  static of(file: File, joined: Joined = {}): Computed {
    const computed = Computed.#byFile.get(file) ?? new Computed(file);
    Computed.#byFile.set(file, computed);
    for (const [name, other] of Object.entries(joined)) computed.#supply(name, other);
    return computed;
  }

  private constructor(file: File) {
    this.#file = file;
  }

  /** Forgets whatever came from another file of that name, or from the lack of one. */
  #supply(name: string, file: File): void {
    if (this.#joined.get(name) === file) return;
    this.#joined.set(name, file);
    for (const known of [this.#datasets, this.#outcomes])
      for (const key of known.keys()) if (key.includes(`"join":${keyOf(name)}`)) known.delete(key);
  }

  dataset(recipe: Recipe): Dataset | undefined {
    return this.#datasets.get(keyOf(recipe));
  }

  outcome({ recipe, spec }: Job): { fit?: Fit; fault?: Fault } {
    return this.#outcomes.get(keyOf([recipe, spec])) ?? {};
  }

  isDone(job: Job): boolean {
    const { fit, fault } = this.outcome(job);
    return Boolean(fault ?? (fit && this.dataset(job.recipe)));
  }

  async read(recipe: Recipe, call?: CallOptions): Promise<Dataset> {
    const [alike] = [...this.#datasets.values()]
      .filter((one) => isSame(one.recipe.reading, recipe.reading))
      .map((one) => ({ ...one, stages: stagesFor(recipe, one) }))
      .sort((a, b) => b.stages.length - a.stages.length);
    const joined = Object.fromEntries(this.#joined);
    const dataset =
      this.dataset(recipe) ?? (await prepared(this.#file, recipe, call, alike, joined));
    call?.signal?.throwIfAborted();
    if (!this.dataset(recipe)) this.#datasets.set(keyOf(recipe), dataset);
    return this.dataset(recipe) ?? dataset;
  }

  /** Resolves to the reason, if the model cannot be fitted. Only cancelling rejects. */
  async fit(job: Job, call: CallOptions): Promise<Fault | undefined> {
    const key = keyOf([job.recipe, job.spec]);
    try {
      const { table, halt } = await this.read(job.recipe, call);
      if (halt) throw new OgiveError(halt.code, `A step on the Data tab failed. ${halt.message}`);
      this.#outcomes.set(key, { fit: this.outcome(job).fit ?? (await fit(table, job.spec, call)) });
    } catch (error) {
      call.signal?.throwIfAborted();
      this.#outcomes.set(key, { fault: faultOf(error) });
    }
    return this.outcome(job).fault;
  }

  keepOnly(recipes: Recipe[]): void {
    const needed = recipes.map(keyOf);
    const spare = [...this.#datasets.keys()].filter((key) => !needed.includes(key));
    for (const key of spare.slice(0, -SPARE_TABLES)) this.#datasets.delete(key);
  }
}
