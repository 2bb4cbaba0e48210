import type { CallOptions } from "../types/spec.js";
import { asOgiveError } from "./failure.js";
import { packTask, unpack } from "./packing.js";
import type { Outcome, Reply, Task } from "./protocol.js";
import { startThread, type Thread } from "./thread.js";

/** At least two, so that one long fit never holds up every other call. */
const POOL_SIZE = Math.max(2, Math.min(4, globalThis.navigator?.hardwareConcurrency ?? 4));

interface Job extends CallOptions {
  task: Task;
  resolve(outcome: Outcome): void;
  reject(reason: unknown): void;
}

/** A place in the pool. It runs one job at a time, so stopping its thread harms no other. */
class Member {
  job: Job | undefined;
  readonly #thread: Promise<Thread>;

  constructor() {
    this.#thread = startThread({
      onReply: (reply) => this.#receive(reply),
      onDeath: (cause) => this.stop(asOgiveError(cause)),
    });
  }

  async run(job: Job): Promise<void> {
    this.job = job;
    try {
      const thread = await this.#thread;
      if (this.job !== job) return;
      thread.setBusy?.(true);
      const { task } = job;
      const transfer: ArrayBuffer[] = [];
      thread.post(task.kind === "read" ? task : packTask(task, transfer), transfer);
    } catch (error) {
      this.stop(asOgiveError(error));
    }
  }

  /** Leaves the pool for good, rejecting the job in hand. */
  stop(reason: unknown): void {
    if (!members.delete(this)) return;
    this.job?.reject(reason);
    this.job = undefined;
    this.#withThread((thread) => thread.terminate());
    startWaitingJobs();
  }

  #receive(reply: Reply): void {
    if ("progress" in reply) {
      try {
        this.job?.onProgress?.(reply.progress);
      } catch (error) {
        this.stop(error);
      }
    } else if (this.job) {
      this.job.resolve(this.job.task.kind === "read" ? reply : unpack(reply));
      this.job = undefined;
      this.#withThread((thread) => thread.setBusy?.(false));
      startWaitingJobs();
    }
  }

  #withThread(action: (thread: Thread) => void): void {
    // `run` reports a thread that failed to start.
    this.#thread.then(action, () => {});
  }
}

const members = new Set<Member>();
const waiting = new Set<Job>();

/** How many more tasks could start now, each with a core to itself. */
export function countFreePlaces(cores: number): number {
  const busy = [...members].filter((member) => member.job).length + waiting.size;
  return Math.min(POOL_SIZE, cores) - busy;
}

function startWaitingJobs(): void {
  for (const job of waiting) {
    // One signal may cancel many jobs; those whose turn has not come need no thread.
    if (job.signal?.aborted) continue;
    let member = [...members].find((candidate) => !candidate.job);
    if (!member) {
      if (members.size === POOL_SIZE) return;
      member = new Member();
      members.add(member);
    }
    waiting.delete(job);
    member.run(job);
  }
}

function cancel(job: Job): void {
  if (waiting.delete(job)) job.reject(job.signal?.reason);
  else [...members].find((member) => member.job === job)?.stop(job.signal?.reason);
}

/** Runs a task in a worker, waiting for one if all are busy. */
export function performInPool(task: Task, { signal, onProgress }: CallOptions): Promise<Outcome> {
  let onAbort: () => void;
  return new Promise<Outcome>((resolve, reject) => {
    const job = { task, signal, onProgress, resolve, reject };
    onAbort = () => cancel(job);
    signal?.throwIfAborted();
    signal?.addEventListener("abort", onAbort);
    waiting.add(job);
    startWaitingJobs();
  }).finally(() => signal?.removeEventListener("abort", onAbort));
}
