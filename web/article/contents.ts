import type { Fit } from "ogive";
import type { Content, Exhibit, Subject } from "../exhibits/exhibit.js";
import { familyOf } from "../families/index.js";
import type { Result } from "../session/state.js";
import { capitalised } from "../text/format.js";

export const subjectOf = ({ fit, dataset }: Result): Subject => ({ fit, table: dataset.table });

/** The exhibits that suit a result. Those that are not folded are numbered, as in a paper. */
export function exhibitsOf(result: Result): { exhibit: Exhibit; label: string }[] {
  const counts = { table: 0, figure: 0 };
  return familyOf(result.spec)
    .exhibits.filter((exhibit) => exhibit.applies?.(subjectOf(result)) ?? true)
    .map((exhibit) => ({
      exhibit,
      label: exhibit.folded ? "" : `${capitalised(exhibit.kind)} ${++counts[exhibit.kind]}`,
    }));
}

const latest = new WeakMap<Fit, Map<Exhibit, { picks: string; content: Content }>>();

/** Keeps each exhibit's latest content, so that changing tab or writing a report computes nothing. */
export async function contentOf(
  exhibit: Exhibit,
  result: Result,
  signal?: AbortSignal,
): Promise<Content> {
  const picks = result.picks[exhibit.id] ?? {};
  const known = latest.get(result.fit) ?? new Map();
  latest.set(result.fit, known);
  if (known.get(exhibit)?.picks === JSON.stringify(picks)) return known.get(exhibit).content;
  const content = await exhibit.build(subjectOf(result), picks, signal);
  known.set(exhibit, { picks: JSON.stringify(picks), content });
  return content;
}
