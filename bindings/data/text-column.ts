import type { TextColumn } from "../types/table.js";
import type { Context } from "./context.js";
import type { Draft } from "./draft.js";
import { quote, quoteSome } from "./text.js";

/** A column with more labels than this holds identifiers or remarks, and is not worth comparing. */
const MOST_COMPARED = 50_000;
const SPREADSHEET_ERROR = /^#(?:DIV\/0!|VALUE!|REF!|NAME\?|NUM!|SPILL!|CALC!|ERROR!)$/;
const ADVICE = "They count as different categories. If they mean the same, spell them alike.";

/** The same for labels that differ as typists and word processors make them differ. */
function spellingKey(label: string): string {
  return label
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[‐-―−]/g, "-")
    .replace(/[\s'‘’]|\.$/g, "");
}

export const hasSimilar = (labels: string[]) =>
  new Set(labels.map(spellingKey)).size < labels.length;

export function pointOutSimilar({ name, labels }: TextColumn, context: Context): void {
  if (labels.length > MOST_COMPARED) return;
  if (labels.some((label) => label.includes("\ufffd"))) {
    const message =
      `Column ${quote(name)} has labels with \ufffd, where an earlier program lost letters. ` +
      "Different labels may have become one. If so, export the data again from their source.";
    context.warn("assumed", message, name, message);
  }
  const firstOfKey = new Map<string, string>();
  const similar = new Set<string>();
  for (const label of labels) {
    const key = spellingKey(label);
    const first = firstOfKey.get(key);
    if (first === undefined) firstOfKey.set(key, label);
    else similar.add(first).add(label);
  }
  if (similar.size === 0) return;
  context.warn(
    "similar-labels",
    `Column ${quote(name)} has labels that differ only by case, spacing or punctuation: ${quoteSome([...similar], 6)}. ` +
      ADVICE,
    name,
    `Column ${quote(name)} has labels that differ only by case, spacing or punctuation. ${ADVICE}`,
  );
}

/** TRUE, True and true are one value, whichever program wrote them. */
function unifyTruth(column: TextColumn): void {
  if (!column.labels.every((label) => /^(?:true|false)$/i.test(label))) return;
  const lowered = column.labels.map((label) => label.toLowerCase());
  column.labels = [...new Set(lowered)];
  const recoded = lowered.map((label) => column.labels.indexOf(label));
  column.codes = column.codes.map((code) => recoded[code] ?? -1);
}

/** A formula's error is no category. */
function blankErrors(column: TextColumn, context: Context): void {
  const isError = (label: string) =>
    SPREADSHEET_ERROR.test(label) && context.missing.hasAmongNumbers(label);
  const errors = column.labels.filter(isError);
  if (errors.length === 0) return;
  let next = 0;
  const recoded = column.labels.map((label) => (isError(label) ? -1 : next++));
  column.labels = column.labels.filter((label) => !isError(label));
  column.codes = column.codes.map((code) => recoded[code] ?? -1);
  const start = `Column ${quote(column.name)}: read`;
  const shareable = `${start} spreadsheet errors as missing.`;
  context.warn("set-missing", `${start} ${quoteSome(errors)} as missing.`, column.name, shareable);
}

/** Every cell as a label, in order of first appearance. */
export function textColumn(draft: Draft, context: Context): TextColumn {
  draft.spellNumbers();
  const column: TextColumn = {
    name: draft.name,
    type: "text",
    codes: draft.codes ?? new Int32Array(draft.length).fill(-1),
    // A slice of a string keeps the whole file in memory; a clone does not.
    labels: structuredClone(draft.labels),
  };
  blankErrors(column, context);
  unifyTruth(column);
  pointOutSimilar(column, context);
  return column;
}
