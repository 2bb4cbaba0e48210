import type { Context } from "../data/context.js";
import { quote } from "../data/text.js";
import { filled, isComment, isValue, type Row } from "./layout.js";

/** How many of a file's last rows are looked at. */
export const FOOTER_ROWS = 30;

const SUMMARY = /^(?:(?:grand )?totals?|sum|mean|average):?$/i;

/**
 * How many of the last rows are no data: notes set apart by an empty row or a #, and a row of totals
 * above them. `rows` is the end of a table that has `width` columns. `isUnique` says whether
 * only one cell of the table has a text, since "average" and "total" can be categories too.
 */
export function countFooter(
  rows: readonly Row[],
  width: number,
  isUnique: (cell: string) => boolean,
  context: Context,
): number {
  if (context.options.lastRow !== undefined || width < 2) return 0;
  let start = rows.length;
  for (let at = rows.length - 1; at > 0; at--) {
    const [row, above] = [rows[at], rows[at - 1]];
    if (!row || !above) break;
    const [first = ""] = row.cells;
    if (filled(row).length > 1 || context.missing.has(first) || isValue(first)) break;
    if (row.number > above.number + 1 || (isComment(row) && start === at + 1)) start = at;
  }
  const lead = rows[start - 1]?.cells.find(Boolean) ?? "";
  if (start > 2 && SUMMARY.test(lead) && isUnique(lead)) start--;

  const first = rows[start];
  if (first) {
    context.warn(
      "rows-skipped",
      `The end of the file, from ${quote(filled(first).join(" "))} on, looks like totals or notes ` +
        'and is left out. The "lastRow" option overrides this.',
    );
  }
  return rows.length - start;
}
