import type { Context } from "../../data/context.js";
import { Draft } from "../../data/draft.js";
import { checkShape } from "../../data/limits.js";
import { onlyOne } from "../../data/survey.js";
import { countOf } from "../../data/text.js";
import { OgiveError } from "../../errors.js";
import { plainNumber } from "./plain-number.js";
import type { Plan } from "./plan.js";
import { Scanner } from "./scanner.js";

/** An upper bound on the rows of data, so that each column is allocated once. */
function mostRows({ text, widths }: Plan, lastRow: number): number {
  let lines = 1;
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) lines++;
  for (let at = text.indexOf("\r"); at >= 0; at = text.indexOf("\r", at + 1)) {
    if (text[at + 1] !== "\n") lines++;
  }
  return Math.min(lines, lastRow, Math.ceil(text.length / Math.max(1, Math.min(...widths))) + 1);
}

/** The code of the decimal mark that needs no second look, or -1 if only whole numbers are safe. */
function plainMark({ delimiter, decimals }: Plan, { options, missing }: Context): number {
  const usual = delimiter === "," && decimals.size === 0 ? "." : undefined;
  const mark = options.decimal ?? onlyOne(decimals) ?? usual;
  // A missing code such as -9,9 is matched by its spelling.
  if (mark === "," && missing.added.some((code) => code.includes(","))) return -1;
  return mark?.charCodeAt(0) ?? -1;
}

function scannerAtBody({ text, delimiter, firstRow }: Plan): Scanner {
  const scanner = new Scanner(text, delimiter);
  scanner.skipTo(firstRow);
  return scanner;
}

function raggedRow(row: number, cells: number, plan: Plan): OgiveError {
  const expected = plan.header.length;
  const remedy =
    cells > expected
      ? "Put quotes around any cell that holds the delimiter"
      : "Give every missing value an empty cell";
  return new OgiveError(
    "unreadable",
    `Row ${row} has ${countOf(cells, "cell")}, but the table has ${countOf(expected, "column")} ` +
      `separated by ${JSON.stringify(plan.delimiter)}. ${remedy}, or set the "delimiter", ` +
      '"headerRow" or "lastRow" option.',
  );
}

/** Two stray quotes make one valid cell of everything between them, whole rows included. */
function pointOutSwallowedRows(drafts: readonly Draft[], plan: Plan, context: Context): void {
  const spansRow = (label: string) =>
    label.includes("\n") && label.split(plan.delimiter).length >= drafts.length;
  for (const { name, labels, codes } of drafts) {
    const code = plan.delimiter === " " ? -1 : labels.findIndex(spansRow);
    if (code < 0 || !codes) continue;
    const message =
      `A quoted cell in row ${context.rowNumber(codes.indexOf(code))} runs over several lines and ` +
      "could hold whole rows. If they are rows, remove the stray quotes.";
    context.warn("assumed", message, name);
  }
}

/** Reads again, as text, the rows that each column took for numbers before it met something else. */
function rereadAsText(drafts: readonly Draft[], textFrom: Int32Array, plan: Plan): void {
  const until = drafts.map((draft, at) => (draft.numbers ? Math.max(0, textFrom[at] ?? 0) : 0));
  const rows = until.reduce((most, row) => Math.max(most, row), 0);
  const scanner = scannerAtBody(plan);
  for (let row = 0; row < rows && scanner.nextRow(); row++) {
    for (let at = 0; !scanner.rowEnded; at++) {
      scanner.nextCell();
      if (row < (until[at] ?? 0)) drafts[at]?.setText(row, scanner.cell());
    }
  }
  for (const [at, draft] of drafts.entries()) if (until[at]) draft.numbers = undefined;
}

/**
 * Reads every row. A column is converted to numbers on the way for as long as its cells are plain
 * numbers or missing. After any other cell it is all text, spelled as written, for inference to judge.
 */
export function readBody(plan: Plan, names: readonly string[], context: Context): Draft[] {
  const { text, widths } = plan;
  const { lastRow = Infinity } = context.options;
  const capacity = mostRows(plan, lastRow);
  checkShape(Math.max(0, capacity - plan.firstRow), names.length);
  const drafts = names.map((name) => new Draft(name, capacity, context.missingIn(name)));
  const rowNumbers = new Uint32Array(capacity);
  const mark = plainMark(plan, context);
  const textFrom = Int32Array.from(names, (name) => (context.forcedType(name) === "text" ? 0 : -1));

  const scanner = scannerAtBody(plan);
  let row = 0;
  for (; scanner.nextRow() && scanner.row <= lastRow; row++) {
    let at = 0;
    let overflows = false;
    for (; !scanner.rowEnded; at++) {
      scanner.nextCell();
      const draft = drafts[at];
      if (!draft) overflows ||= scanner.cell().trim() !== "";
      else if (textFrom[at] !== -1) draft.setText(row, scanner.cell());
      else {
        let value = plainNumber(text, scanner.start, scanner.end, mark);
        if (Number.isNaN(value)) {
          const cell = scanner.cell().trim();
          value = plainNumber(cell, 0, cell.length, mark);
          if (Number.isNaN(value)) {
            draft.setText(row, cell);
            if (draft.codes) textFrom[at] = row;
            continue;
          }
        }
        draft.setNumber(row, value);
      }
    }
    if (overflows || (at !== widths[0] && at !== widths[1])) throw raggedRow(scanner.row, at, plan);
    rowNumbers[row] = scanner.row;
  }

  rereadAsText(drafts, textFrom, plan);
  for (const draft of drafts) draft.truncate(row);
  context.rowNumbers = rowNumbers.slice(0, row);
  pointOutSwallowedRows(drafts, plan, context);
  return drafts;
}
