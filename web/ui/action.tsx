import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../text/format.js";
import { useIsSlow } from "./hooks.js";

interface ActionProps {
  label: string;
  /** What it acts on, for screen readers, where several buttons share a label. */
  subject?: string;
  /** Shown for a moment after success, where nothing else would show it. */
  done?: string;
  quiet?: boolean;
  /** Offers to cancel once it proves slow. */
  cancellable?: boolean;
  run(signal: AbortSignal): unknown;
}

const CONFIRMATION_MS = 2500;

/** A button that does something that takes time or may fail, and says how it went. */
export function Action({ label, subject, done, quiet, cancellable, run }: ActionProps) {
  const [state, setState] = useState<"idle" | "busy" | "done" | { error: string }>("idle");
  const running = useRef<AbortController | null>(null);
  const isSlow = useIsSlow(state === "busy");
  useEffect(() => {
    if (state !== "done") return;
    const timer = setTimeout(() => setState("idle"), CONFIRMATION_MS);
    return () => clearTimeout(timer);
  }, [state]);

  async function onClick() {
    if (state === "busy") return;
    setState("busy");
    running.current = new AbortController();
    const { signal } = running.current;
    try {
      await run(signal);
      setState("done");
    } catch (error) {
      setState(signal.aborted ? "idle" : { error: messageOf(error) });
    }
  }

  const isConfirming = state === "done" && done !== undefined;
  return (
    <>
      <button
        type="button"
        class={quiet ? "quiet" : undefined}
        aria-busy={state === "busy"}
        aria-live={done ? "polite" : undefined}
        onClick={onClick}
      >
        {isConfirming ? done : label}
        {subject && <span class="unseen">: {subject}</span>}
      </button>
      {cancellable && isSlow && (
        <button type="button" class="quiet" onClick={() => running.current?.abort()}>
          Working… Cancel<span class="unseen">: {label}</span>
        </button>
      )}
      {typeof state === "object" && (
        <span role="alert" class="action-error">
          {state.error}
        </span>
      )}
    </>
  );
}
