import { type CallOptions, type Fit, fit, OgiveError } from "ogive";
import { type Dataset, prepared, type Recipe } from "../data/recipe.js";
import type { Model } from "../document/analysis.js";
import { isSame, keyOf } from "../model/spec.js";
import { messageOf } from "../text/format.js";
import type { Fault } from "./state.js";

export const faultOf = (error: unknown): Fault => ({
  code: error instanceof OgiveError ? error.code : undefined,
  message: messageOf(error),
});

type Job = Pick<Model, "recipe" | "spec">;

/** Tables that nothing uses are kept this long, for undoing. Each may have a million rows. */
const SPARE_TABLES = 2;

/** The tables and fits that have been computed from one file. All can be computed again. */
export class Computed {
  static readonly #byFile = new WeakMap<File, Computed>();
  readonly #file: File;
  readonly #datasets = new Map<string, Dataset>();
  readonly #outcomes = new Map<string, { fit?: Fit; fault?: Fault }>();

  static of(file: File): Computed {
    const computed = Computed.#byFile.get(file) ?? new Computed(file);
    Computed.#byFile.set(file, computed);
    return computed;
  }

  private constructor(file: File) {
    this.#file = file;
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
    const alike = [...this.#datasets.values()].find((one) =>
      isSame(one.recipe.reading, recipe.reading),
    );
    const dataset = this.dataset(recipe) ?? (await prepared(this.#file, recipe, call, alike));
    if (!this.dataset(recipe)) this.#datasets.set(keyOf(recipe), dataset);
    return this.dataset(recipe) ?? dataset;
  }

  /** Resolves to the reason, if the model cannot be fitted. Only cancelling rejects. */
  async fit(job: Job, call: CallOptions): Promise<Fault | undefined> {
    const key = keyOf([job.recipe, job.spec]);
    try {
      const { table } = await this.read(job.recipe, call);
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
