import type { Draft } from "../data/draft.js";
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
