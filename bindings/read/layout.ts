import type { Context } from "../data/context.js";
import { readDate } from "../data/dates.js";
import { readNumber } from "../data/numbers.js";
import { quote } from "../data/text.js";
import { OgiveError } from "../errors.js";

/** A row that is not empty, with its cells trimmed. */
export interface Row {
  number: number;
  cells: string[];
}

/** How many rows are looked at to work out a file's layout. */
export const SAMPLE_ROWS = 200;

export function isValue(cell: string): boolean {
  return readNumber(cell) !== undefined || readDate(cell) !== undefined;
}

/** The commonest of some counts; the larger on a tie. */
export function commonest(counts: readonly number[]): number {
  const times = new Map<number, number>();
  for (const count of counts) times.set(count, (times.get(count) ?? 0) + 1);
  return [...times].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

export const filled = (row: Row) => row.cells.filter((cell) => cell !== "");
export const recursBelow = (row: Row, at: number, rows: readonly Row[]) =>
  rows.some((other) => other.number > row.number && other.cells[at] === row.cells[at]);
export const isComment = (row: Row) => /^#(?!\w*$)/.test(row.cells[0] ?? "");

/** The positions of the columns that hold numbers or dates, judged away from the top. */
export function valueColumns(rows: readonly Row[], context: Context): number[] {
  const balance: number[] = [];
  for (const { cells } of rows.slice(rows.length >> 1).slice(-30)) {
    for (const [at, cell] of cells.entries()) {
      if (!context.missing.has(cell)) balance[at] = (balance[at] ?? 0) + (isValue(cell) ? 1 : -1);
    }
  }
  return [...balance.keys()].filter((at) => (balance[at] ?? 0) > 0);
}

/**
 * Whether a row of names is completed by the next, as in SurveyMonkey's exports: a question stands
 * above the first of its columns only, and the respondent's details have nothing below them.
 */
function isUpperTier(upper: Row, lower: Row | undefined, numeric: readonly number[]): boolean {
  if (lower?.number !== upper.number + 1 || upper.cells.some(isValue)) return false;
  const leads = [0, 1].every((at) => upper.cells[at] && !lower.cells[at]);
  return (
    leads &&
    numeric.every((at) => upper.cells[at] || lower.cells[at]) &&
    numeric.some((at) => at < 2)
  );
}

/** The row of names among titles, notes and data, or undefined if the data start without one. */
function guessHeader(rows: readonly Row[], context: Context): Row | undefined {
  const numeric = valueColumns(rows, context);
  if (rows[0] && isUpperTier(rows[0], rows[1], numeric)) return rows[0];
  const valuesIn = (row: Row) => numeric.filter((at) => isValue(row.cells[at] ?? "")).length;
  // R and pandas leave the column of row names unnamed.
  const breadth = (row: Row) => filled(row).length + (row.cells[0] === "" && row.cells[1] ? 1 : 0);
  const typical = commonest(rows.map((row) => filled(row).length));
  const wide = rows.filter((row) => 2 * breadth(row) > typical);
  const isData = (row: Row) => !isComment(row) && 2 * valuesIn(row) > numeric.length;

  const above = wide.slice(0, Math.max(0, wide.findIndex(isData)));
  let best: Row | undefined;
  for (const row of above) {
    if (best && row.cells.some((cell) => cell !== "" && context.missing.has(cell))) break;
    const isApart = best && (isComment(best) || !rows.some((r) => r.number - 1 === best?.number));
    const isName = (at: number) => row.cells[at] && !recursBelow(row, at, rows);
    const namesAll =
      valuesIn(row) === 0 && numeric.every((at) => (at === 0 && !row.cells[0]) || isName(at));
    if (!best || (namesAll && breadth(row) > breadth(best) - (isApart ? 1 : 0))) best = row;
  }
  if (best) return best;

  const first = wide.find((row) => !isComment(row)) ?? rows[0];
  if (!first || numeric.length === 0 || valuesIn(first) < numeric.length) return first;
  const isHeader = !first.cells.every(
    (_, at) => numeric.includes(at) || recursBelow(first, at, rows),
  );
  context.warn(
    "assumed",
    isHeader
      ? `Row ${first.number} is read as column names, though it holds numbers. If it is data, set the "headerRow" option to 0.`
      : `Row ${first.number} looks like data, so the columns are named V1, V2 and so on. If it holds names, set the "headerRow" option to ${first.number}.`,
  );
  return isHeader ? first : undefined;
}

/** `rows` is the top of the file, from the `headerRow` option on if that is given. */
export function findHeader(rows: readonly Row[], context: Context): Row | undefined {
  const { headerRow } = context.options;
  const [top] = rows;
  if (headerRow && top?.number !== headerRow) {
    const message = `The "headerRow" option is ${headerRow}, but that row is empty.`;
    throw new OgiveError("bad-option", message);
  }
  if (!top) throw new OgiveError("unreadable", "The file is empty.");
  if (headerRow !== undefined) return headerRow ? top : undefined;

  const header = guessHeader(rows, context);
  if (header && header !== top) {
    context.warn(
      "rows-skipped",
      `The column names are taken from row ${header.number}. What stands above it, starting with ` +
        `${quote(filled(top).join(" "))}, is left out. The "headerRow" option overrides this.`,
    );
  }
  return header;
}
