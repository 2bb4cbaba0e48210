import { useEffect, useState } from "preact/hooks";
import { messageOf } from "../text/format.js";

interface ActionProps {
  label: string;
  /** What it acts on, for screen readers, where several buttons share a label. */
  subject?: string;
  /** Shown for a moment after success, where nothing else would show it. */
  done?: string;
  quiet?: boolean;
  run(): unknown;
}

const CONFIRMATION_MS = 2500;

/** A button that does something that takes time or may fail, and says how it went. */
export function Action({ label, subject, done, quiet, run }: ActionProps) {
  const [state, setState] = useState<"idle" | "busy" | "done" | { error: string }>("idle");
  useEffect(() => {
    if (state !== "done") return;
    const timer = setTimeout(() => setState("idle"), CONFIRMATION_MS);
    return () => clearTimeout(timer);
  }, [state]);

  async function onClick() {
    if (state === "busy") return;
    setState("busy");
    try {
      await run();
      setState("done");
    } catch (error) {
      setState({ error: messageOf(error) });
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
      {typeof state === "object" && (
        <span role="alert" class="action-error">
          {state.error}
        </span>
      )}
    </>
  );
}
