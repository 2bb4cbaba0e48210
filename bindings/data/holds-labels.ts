import type { Context } from "./context.js";
import type { Draft } from "./draft.js";
import { cellsHolding, findStrays } from "./strays.js";
import { quote, quoteSome } from "./text.js";

/** Numbers that are mixed with words can be categories only if there are this few of them. */
const MOST_CATEGORIES = 12;
const RANGE = /^(?:[<>≤≥]=? ?\d+|\d+ ?\+|\d+ ?(?:-|–|to) ?\d+|\d+ (?:or|and) \w+)$/;

/** Whole numbers past 2^53 would round, and different identifiers would merge. */
function areLongIdentifiers(labels: readonly string[]): boolean {
  const isLong = (label: string) => label.length > 15 && !Number.isSafeInteger(Number(label));
  return labels.some(isLong) && labels.every((label) => /^-?\d+$/.test(label));
}

/** Counts the cells with a finite number, and collects up to `most` different values. */
function tallyNumbers(draft: Draft, values: readonly number[], most: number) {
  const distinct = new Set<number>();
  let cells = 0;
  const tally = (value: number, count: number) => {
    // Beside words, "Inf" is as likely to mean inferior.
    if (!Number.isFinite(value)) return;
    if (distinct.size < most) distinct.add(value);
    cells += count;
  };
  for (const [code, value] of values.entries()) tally(value, draft.counts[code] ?? 0);
  for (const value of draft.numbers ?? []) tally(value, 1);
  return { distinct: [...distinct], cells };
}

/**
 * Tells labels, such as 1, 2, 3 and 4+, from measurements with a typo among them. `values` has each
 * label's number, or NaN.
 */
export function holdsLabels(draft: Draft, values: readonly number[], context: Context): boolean {
  const strays = findStrays(draft, values, context);
  if (strays.length === 0) return areLongIdentifiers(draft.labels);
  const { distinct, cells } = tallyNumbers(draft, values, MOST_CATEGORIES + strays.length + 1);
  if (distinct.length > MOST_CATEGORIES) return distinct.length <= strays.length;
  if (cellsHolding(draft, strays) >= cells) return true;

  const areCodes =
    cells >= 3 * distinct.length ||
    distinct.every((value) => Number.isInteger(value) && Math.abs(value) <= MOST_CATEGORIES);
  const words = strays.filter((code) => !RANGE.test(draft.labels[code] ?? ""));
  const recurs = (code: number) => (draft.counts[code] ?? 0) >= 2 + cells / 200;
  if (!areCodes || !words.every(recurs)) return false;
  if (words.length > 0) {
    const shown = quoteSome(words.map((code) => draft.labels[code] ?? ""));
    const message =
      `Column ${quote(draft.name)} is read as categories, because it has ${shown} among its numbers. ` +
      'If that marks a missing value, add it to the "missing" option.';
    const shareable =
      `Column ${quote(draft.name)} is read as categories, because it has words among its numbers. ` +
      "If they mark a missing value, blank them.";
    context.warn("assumed", message, draft.name, shareable);
  }
  return true;
}
