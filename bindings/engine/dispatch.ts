import { OgiveError } from "../errors.js";
import type { CallOptions } from "../types/spec.js";
import { countCores, inPage } from "./environment.js";
import { countFreePlaces, performInPool } from "./pool.js";
import type { ComputeTask, Outcome, Task } from "./protocol.js";
import { type KnownResults, mergeResults } from "./sharing.js";

/** Each worker that shares a call has a copy of its data. This bounds their cells in all. */
const MOST_SHARED_CELLS = 4e7;

const cores = countCores().catch(() => 1);

/** Runs a task in a worker where it would freeze a page or may be cancelled; otherwise, here. */
export async function dispatch<Result>(task: Task, options: CallOptions): Promise<Result> {
  const route = inPage || options.signal ? performInPool : performHere;
  if (task.kind === "read") return resultOf(await route(task, options));
  const { rowCount = 0, columns = [] } = task.data?.table ?? {};
  const mostLanes = Math.floor(MOST_SHARED_CELLS / (rowCount * columns.length + 1));
  for (let known: KnownResults = []; ; ) {
    const lanes = Math.min(mostLanes, countFreePlaces(await cores));
    const shared = { ...task, sharing: { known, lanes } };
    const outcome = await route(lanes > 1 || known.length > 0 ? shared : task, options);
    if (!("postponed" in outcome)) return resultOf(outcome);
    known = await performInLanes(task, outcome.postponed, lanes, options);
  }
}

function resultOf<Result>(outcome: Outcome): Result {
  if ("result" in outcome) return outcome.result as Result;
  if ("error" in outcome) throw new OgiveError(outcome.error.code, outcome.error.message);
  throw new OgiveError("internal", "A call stopped without a result.");
}

/** Finishes the batch that a run postponed. If one part fails, the others are stopped. */
async function performInLanes(
  task: ComputeTask,
  known: KnownResults,
  lanes: number,
  { signal, onProgress }: CallOptions,
): Promise<KnownResults> {
  signal?.throwIfAborted();
  const all = new AbortController();
  const abort = () => all.abort(signal?.reason);
  signal?.addEventListener("abort", abort);
  const performLane = async (lane: number): Promise<KnownResults> => {
    const part = { ...task, sharing: { known, lanes, lane } };
    const outcome = await performInPool(part, { signal: all.signal, onProgress });
    return "postponed" in outcome ? outcome.postponed : resultOf(outcome);
  };
  try {
    const parts = Array.from({ length: lanes }, (_, lane) => performLane(lane));
    return mergeResults(await Promise.all(parts));
  } finally {
    signal?.removeEventListener("abort", abort);
    all.abort();
  }
}

async function performHere(task: Task, { onProgress }: CallOptions): Promise<Outcome> {
  // Loaded late: a page never takes this route, and should not download it.
  const { perform } = await import("./perform.js");
  // An exception must not unwind through WebAssembly, so the listener's waits for the run to end.
  let failure: { error: unknown } | undefined;
  const outcome = await perform(task, (progress) => {
    try {
      if (!failure) onProgress?.(progress);
    } catch (error) {
      failure = { error };
    }
  });
  if (failure) throw failure.error;
  return outcome;
}
