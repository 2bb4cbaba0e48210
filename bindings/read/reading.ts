import type { Context } from "../data/context.js";
import type { Draft } from "../data/draft.js";
import { quote } from "../data/text.js";
import type { Column, Detected } from "../types/table.js";

/** What the reader of each format returns. Row numbers and warnings go in its context. */
export interface Reading {
  columns: Column[];
  detected: Detected;
}

/** Spreadsheets export their margins too: columns with neither a name nor a value. */
export function dropBlankColumns(drafts: readonly Draft[], header: readonly string[]): Draft[] {
  return drafts.filter((draft, at) => header[at] || draft.numbers || draft.codes);
}

export function pointOutDurations(name: string, context: Context): void {
  const message = `Column ${quote(name)} has durations or times of day, which are read in days: 36 hours is 1.5.`;
  context.warn("assumed", message, name, message);
}
