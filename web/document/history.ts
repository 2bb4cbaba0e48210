import { isSame } from "../model/spec.js";
import type { Analysis, Edit } from "./analysis.js";

export interface Change {
  /** What was done, as it reads after "Undo". */
  label: string;
  /** One of a run of keystrokes, which is undone as a whole. */
  isTyping?: boolean;
}

/** A change, with the analysis on its other side. */
type Entry = Change & { analysis: Analysis };

export interface History {
  past: Entry[];
  present: Analysis;
  future: Entry[];
}

export const historyOf = (present: Analysis): History => ({ past: [], present, future: [] });

export function record(history: History, change: Change, edit: Edit): History {
  const { past, present, future } = history;
  const next = edit(present);
  const areSameFiles = next.file === present.file && next.joined === present.joined;
  if (areSameFiles && isSame(next, present)) return history;
  const last = past.at(-1);
  const continues =
    change.isTyping && last?.isTyping && last.label === change.label && future.length === 0;
  return {
    past: continues ? past : [...past, { ...change, analysis: present }],
    present: next,
    future: [],
  };
}

export function undo(history: History): History {
  const { past, present, future } = history;
  const last = past.at(-1);
  if (!last) return history;
  return {
    past: past.slice(0, -1),
    present: last.analysis,
    future: [...future, { label: last.label, analysis: present }],
  };
}

export function redo({ past, present, future }: History): History {
  const mirrored = undo({ past: future, present, future: past });
  return { past: mirrored.future, present: mirrored.present, future: mirrored.past };
}
