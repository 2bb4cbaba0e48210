import { useEffect, useLayoutEffect, useReducer, useState } from "preact/hooks";
import type { Session } from "../session/session.js";
import { messageOf } from "../text/format.js";

export function useSession(session: Session) {
  const [, redraw] = useReducer<number, void>((count) => count + 1, 0);
  useLayoutEffect(() => session.subscribe(redraw), [session]);
  return session.state;
}

export interface Pending<T> {
  /** The last value, which stays while the next is computed. */
  value?: T;
  error?: string;
  busy: boolean;
}

/** Computes whenever `inputs` change, and cancels what that makes obsolete. */
export function useComputed<T>(
  compute: (signal: AbortSignal) => T | Promise<T>,
  inputs: unknown[],
) {
  const [state, setState] = useState<Pending<T>>({ busy: true });
  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    setState(({ value }) => ({ value, busy: true }));
    (async () => compute(signal))().then(
      (value) => signal.aborted || setState({ value, busy: false }),
      (error) => signal.aborted || setState({ error: messageOf(error), busy: false }),
    );
    return () => controller.abort();
  }, inputs);
  return state;
}
