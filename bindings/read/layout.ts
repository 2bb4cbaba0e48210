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

const MOST_CAPTIONS = 3;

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
const recursBelow = (row: Row, at: number, rows: readonly Row[]) =>
  rows.some((other) => other.number > row.number && other.cells[at] === row.cells[at]);
export const isComment = (row: Row) => /^#(?!\w*$)/.test(row.cells[0] ?? "");

/** The positions of the columns that hold numbers or dates, judged away from the top. */
function valueColumns(rows: readonly Row[], context: Context): number[] {
  const balance: number[] = [];
  for (const { cells } of rows.slice(rows.length >> 1).slice(-30)) {
    for (const [at, cell] of cells.entries()) {
      if (!context.missing.has(cell)) balance[at] = (balance[at] ?? 0) + (isValue(cell) ? 1 : -1);
    }
  }
  return [...balance.keys()].filter((at) => (balance[at] ?? 0) > 0);
}

/** The row of names among titles, notes and data, or undefined if the data start without one. */
function guessHeader(rows: readonly Row[], context: Context): Row | undefined {
  const numeric = valueColumns(rows, context);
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

/** The first row of data: past any units or question texts that stand under the names. */
export function findFirstRow(rows: readonly Row[], headerRow: number, context: Context): number {
  const { firstRow } = context.options;
  if (firstRow !== undefined) {
    if (firstRow > headerRow) return firstRow;
    const message = `The "firstRow" option must be past the column names, which are in row ${headerRow}.`;
    throw new OgiveError("bad-option", message);
  }
  if (headerRow === 0) return 1;
  const body = rows.filter((row) => row.number > headerRow);
  const numeric = valueColumns(body, context);
  const isCaption = (row: Row) => {
    const given = numeric.filter((at) => !context.missing.has(row.cells[at] ?? ""));
    const isWord = (at: number) =>
      !/^[-+<>≤≥]?\d/.test(row.cells[at] ?? "") && !isValue(row.cells[at] ?? "");
    return given.length > 1 && given.every((at) => isWord(at) && !recursBelow(row, at, body));
  };
  const captions = body.findIndex((row) => !isCaption(row));
  const [top, last] = [body[0], body[captions - 1]];
  if (!top || !last || captions > MOST_CAPTIONS) return headerRow + 1;
  context.warn(
    "rows-skipped",
    `The data are read from row ${last.number + 1} on. ${quote(filled(top).join(" "))} looks like ` +
      'units or descriptions and is left out. The "firstRow" option overrides this.',
  );
  return last.number + 1;
}
