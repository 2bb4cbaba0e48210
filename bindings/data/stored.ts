import type { Column, ColumnLabel } from "../types/table.js";
import type { Context } from "./context.js";
import { writeDate } from "./dates.js";
import type { Draft } from "./draft.js";
import { checkLimit } from "./limits.js";
import { blankCodes } from "./missing.js";
import { quote, tidy } from "./text.js";
import { pointOutSimilar } from "./text-column.js";

export interface Levels {
  /** Null is a missing value. */
  labels: readonly (string | null)[];
  /** Somebody chose their order. */
  ordered: boolean;
}

/** What a source says about a column's numbers. */
export interface Meaning extends ColumnLabel {
  /** They are days since 1970. */
  date?: boolean;
  /** They are lengths of time, in days. */
  duration?: boolean;
  /** They are positions among these, counting from 0. */
  levels?: Levels;
}

/** A column from a source that knows its type. */
export interface Stored extends Meaning {
  cells: ArrayLike<unknown>;
}

/** Whether levels are in no order that sorting their names could have given, or are numbers. */
export function areArranged(labels: readonly (string | null)[]): boolean {
  const names = labels.filter((label) => label !== null);
  if (names.every((name) => Number.isFinite(Number(name)))) return true;
  const byCode = (a: string, b: string) => (a < b ? -1 : 1);
  const sorters = [
    byCode,
    new Intl.Collator("en").compare,
    new Intl.Collator("en", { ignorePunctuation: true }).compare,
  ];
  return sorters.every((compare) =>
    names.some((name, at) => at && compare(name, names[at - 1] ?? "") < 0),
  );
}

export function pointOutDurations(name: string, context: Context): void {
  const message = `Column ${quote(name)} has durations or times of day, which are read in days: 36 hours is 1.5.`;
  context.warn("assumed", message, name, message);
}

function factorColumn(draft: Draft, levels: Levels, context: Context): Column | undefined {
  const { name, missing, numbers = new Float64Array(draft.length).fill(NaN) } = draft;
  checkLimit("different labels in one column", levels.labels.length);
  draft.numbers = undefined;
  if ((context.forcedType(name) ?? "text") !== "text") {
    for (const [row, level] of numbers.entries()) draft.setText(row, levels.labels[level] ?? "");
    return undefined;
  }
  const used = new Set(numbers);
  const codeOfLabel = new Map<string, number>();
  const codeOfLevel = levels.labels.map((written, level) => {
    const label = tidy(written ?? "");
    if (!used.has(level) || label === "" || missing.added.includes(label)) return -1;
    if (!codeOfLabel.has(label)) codeOfLabel.set(label, codeOfLabel.size);
    return codeOfLabel.get(label);
  });
  const codes = new Int32Array(numbers.map((level) => codeOfLevel[level] ?? -1));
  const column = { name, type: "text" as const, codes, labels: [...codeOfLabel.keys()] };
  pointOutSimilar(column, context);
  return levels.ordered ? { ...column, ordered: true } : column;
}

/** The column, if its meaning settles it. If not, the draft is left ready for inference. */
export function settleMeaning(
  draft: Draft,
  meaning: Meaning,
  context: Context,
): Column | undefined {
  const { name, numbers, missing } = draft;
  if (meaning.levels) return factorColumn(draft, meaning.levels, context);
  if (meaning.duration) pointOutDurations(name, context);
  if (!meaning.date || !numbers) return undefined;
  blankCodes(numbers, missing.dates);
  const forced = context.forcedType(name) ?? "date";
  if (forced === "date") return { name, type: "number", values: numbers, date: true };
  if (forced === "text") draft.spellNumbers(writeDate);
  return undefined;
}
