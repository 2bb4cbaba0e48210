import { OgiveError } from "../errors.js";
import type { CallOptions } from "../types/spec.js";
import { inPage } from "./environment.js";
import { performInPool } from "./pool.js";
import type { Outcome, Task } from "./protocol.js";

/** Runs a task in a worker where it would freeze a page or may be cancelled; otherwise, here. */
export async function dispatch<Result>(task: Task, options: CallOptions): Promise<Result> {
  const route = inPage || options.signal ? performInPool : performHere;
  const outcome = await route(task, options);
  if ("error" in outcome) throw new OgiveError(outcome.error.code, outcome.error.message);
  return outcome.result as Result;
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
