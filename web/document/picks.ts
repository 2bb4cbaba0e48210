// The columns that the reader's settings name.
import { PER, severalIn } from "../exhibits/controls.js";
import type { Picks } from "../exhibits/exhibit.js";

type AllPicks = Record<string, Picks>;

/** The columns that were ticked for the baseline table. They count as in use. */
export const pickedColumns = (picks: AllPicks = {}) =>
  severalIn(picks.characteristics?.columns) ?? [];

/** Without the settings for a column that the form has since lost, whose name must not be handed on. */
export function picksFor(picks: AllPicks | undefined, used: string[]): AllPicks {
  const known = ["", ...used, ...pickedColumns(picks)];
  const holds = ([key, value]: [string, string]) =>
    key.startsWith(PER)
      ? known.includes(key.slice(PER.length))
      : !["by", "within"].includes(key) || known.includes(value);
  return Object.fromEntries(
    Object.entries(picks ?? {}).map(([id, own]) => [
      id,
      Object.fromEntries(Object.entries(own).filter(holds)),
    ]),
  );
}
