import type { Progress } from "ogive";
import type { ComponentChildren } from "preact";
import { decimal } from "../text/format.js";

export function Failure({ title, children }: { title: string; children: ComponentChildren }) {
  return (
    <div class="notice error" role="alert">
      <b>{title}</b> {children}
    </div>
  );
}

export function Working({
  task,
  onCancel,
}: {
  task: { label: string; progress?: Progress };
  onCancel(): void;
}) {
  const { label, progress } = task;
  return (
    <div class="working">
      <progress aria-label={label} />
      <p>
        <b role="status">{progress?.stage ?? label}…</b>
        {progress && (
          <span>
            Iteration {progress.iteration}
            {Number.isFinite(progress.logLik) && `, log-likelihood ${decimal(progress.logLik, 2)}`}
          </span>
        )}
        {progress?.notice && <span role="status">{progress.notice}</span>}
      </p>
      <button type="button" onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}

/** Lets a wide table scroll by itself, by keyboard too. */
export function Scroller({ label, children }: { label: string; children: ComponentChildren }) {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll only what has focus
    <section class="scroller" aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}
