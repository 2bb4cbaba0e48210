import type { CallOptions, Progress } from "ogive";
import { useEffect, useLayoutEffect, useReducer, useRef, useState } from "preact/hooks";
import { messageOf } from "../text/format.js";

/** Draws the component again whenever the source changes. */
export function useSubscription(source: { subscribe(listener: () => void): () => void }): void {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  useLayoutEffect(() => source.subscribe(redraw), [source]);
}

export interface Pending<T> {
  /** The last value, which stays while the next is computed. */
  value?: T;
  error?: string;
  busy: boolean;
  progress?: Progress;
  isCancelled?: boolean;
  cancel(): void;
  retry(): void;
}

const PROGRESS_INTERVAL_MS = 150;

/** Computes whenever `inputs` change, and cancels what that makes obsolete. */
export function useComputed<T>(
  compute: (call: CallOptions) => T | Promise<T>,
  inputs: unknown[],
): Pending<T> {
  const [state, setState] = useState<Omit<Pending<T>, "cancel" | "retry">>({ busy: true });
  const [attempt, retry] = useReducer<number, void>((count) => count + 1, 0);
  const running = useRef<AbortController | null>(null);
  useLayoutEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    running.current = controller;
    let shownAt = 0;
    const onProgress = (progress: Progress) => {
      if (signal.aborted || performance.now() - shownAt < PROGRESS_INTERVAL_MS) return;
      shownAt = performance.now();
      setState((before) => ({ ...before, progress }));
    };
    setState(({ value }) => ({ value, busy: true }));
    Promise.resolve()
      .then(() => compute({ signal, onProgress }))
      .then(
        (value) => signal.aborted || setState({ value, busy: false }),
        (error) => signal.aborted || setState({ error: messageOf(error), busy: false }),
      );
    return () => controller.abort();
  }, [...inputs, attempt]);
  function cancel() {
    running.current?.abort();
    setState({ busy: false, isCancelled: true });
  }
  return { ...state, cancel, retry };
}

/** Quick work ends within this, and is shown without a flicker of progress. */
const PATIENCE_MS = 400;

export function useIsSlow(busy: boolean): boolean {
  const [isSlow, setSlow] = useState(false);
  useEffect(() => {
    setSlow(false);
    if (!busy) return;
    const timer = setTimeout(() => setSlow(true), PATIENCE_MS);
    return () => clearTimeout(timer);
  }, [busy]);
  return busy && isSlow;
}
