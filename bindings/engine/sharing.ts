// The engine cannot wait for other threads, so independent fits are shared by replay. A run that
// meets a slow batch of them stops. Workers each repeat the run as far as that batch and do a part
// of it. The run then starts again, and recalls the results in place of computing them.

/** For each batch that a run has met, the results so far by index. */
export type KnownResults = Record<number, unknown>[];

export interface SharingPlan {
  known: KnownResults;
  /** How many workers could take part. */
  lanes: number;
  /** Which part of the last batch this run does. Without it, the run tries to finish. */
  lane?: number;
}

/** Less work than this does not repay starting workers. */
const LEAST_MILLISECONDS = 400;
/** Nor does work that is small beside what each worker must repeat to reach it. */
const LEAST_MULTIPLE_OF_REPLAY = 5;

/** What the engine consults for each task of a batch. Its methods must not throw. */
export class Sharing {
  readonly known: KnownResults;
  readonly #plan: SharingPlan;
  readonly #laneBatch: number;
  readonly #runStart = performance.now();
  #batch = -1;
  #batchStart = 0;
  #timeInTasks = 0;
  #replayTime = 0;
  #done = 0;
  #left = 0;

  constructor(plan: SharingPlan) {
    this.#plan = plan;
    this.known = plan.known.map((results) => ({ ...results }));
    this.#laneBatch = plan.lane === undefined ? -1 : plan.known.length - 1;
  }

  get #results(): Record<number, unknown> {
    this.known[this.#batch] ??= {};
    return this.known[this.#batch] as Record<number, unknown>;
  }

  begin(count: number): void {
    this.#batch++;
    this.#batchStart = performance.now();
    this.#replayTime = this.#batchStart - this.#runStart - this.#timeInTasks;
    this.#done = 0;
    this.#left = count - Object.keys(this.#results).length;
  }

  recall(index: number): unknown {
    return this.#results[index];
  }

  /** Whether to do the next task whose result is not known. */
  wants(): boolean {
    const left = this.#left--;
    if (this.#batch === this.#laneBatch) return left % this.#plan.lanes === this.#plan.lane;
    if (this.#done < 0) return false;
    if (this.#done === 0 || left < 3 || this.#plan.lanes < 2) return true;
    const expected = ((performance.now() - this.#batchStart) / this.#done) * left;
    if (expected < LEAST_MILLISECONDS + LEAST_MULTIPLE_OF_REPLAY * this.#replayTime) return true;
    this.#done = -1;
    return false;
  }

  keep(index: number, result: unknown): void {
    this.#results[index] = result;
    this.#done++;
  }

  end(): void {
    this.#timeInTasks += performance.now() - this.#batchStart;
  }
}

/** The results of several runs of one call, together. */
export function mergeResults(runs: KnownResults[]): KnownResults {
  const [first = []] = runs;
  return first.map((_, batch) => Object.assign({}, ...runs.map((known) => known[batch])));
}
