import type { CellObject, Range, WorkBook } from "@e965/xlsx";
import { BadCell } from "../../data/bad-cell.js";
import { checkLimit } from "../../data/limits.js";
import type { GridRow } from "../grid.js";
import { uncalculatedCells } from "./formulas.js";
import { formatLike, type Shown, shownBy } from "./number-format.js";
import { Serial } from "./serials.js";

const ERRORS: Record<number, string> = {
  0: "#NULL!",
  7: "#DIV/0!",
  15: "#VALUE!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
  42: "#N/A",
};

const UNCALCULATED = new BadCell(
  "a formula that was never calculated",
  "Open the workbook in a spreadsheet program, have it recalculate, and save it again.",
);

/** A merged cell shows its value beside each of the rows that it spans. */
function fillMerged(rows: (unknown[] | undefined)[], merges: readonly Range[]): void {
  let filled = 0;
  for (const { s: start, e: end } of merges) {
    const last = Math.min(end.r, rows.length - 1);
    filled += Math.max(0, last - start.r);
    checkLimit("cells", filled);
    for (let row = start.r + 1; row <= last && start.c === end.c; row++) {
      const cells = rows[row];
      if (cells) cells[start.c] = rows[start.r]?.[start.c];
    }
  }
}

/** The stored values of a sheet, which are not rounded as its formats show them. */
export function gridOf(book: WorkBook, name: string): GridRow[] {
  const sheet = book.Sheets[name];
  const from1904 = Boolean(book.Workbook?.WBProps?.date1904);
  const uncalculated = uncalculatedCells(book, name);
  const formats = new Map<string, Shown>();
  const contentOf = (cell: CellObject | undefined): unknown => {
    if (cell && uncalculated.has(cell)) return UNCALCULATED;
    if (cell?.t === "e") return ERRORS[Number(cell.v)] ?? "#ERROR!";
    if (cell?.t === "z") return undefined;
    if (typeof cell?.v !== "number") return cell?.v;
    const format = typeof cell.z === "string" ? cell.z : formatLike(cell);
    const shown = formats.get(format) ?? shownBy(format);
    formats.set(format, shown);
    return shown === "number" ? cell.v : new Serial(cell.v, shown, from1904);
  };
  const stored: (CellObject[] | undefined)[] = sheet?.["!data"] ?? [];
  checkLimit("rows", stored.length);
  const rows = stored.map((cells) => {
    checkLimit("columns", cells?.length ?? 0);
    return cells?.map(contentOf);
  });
  fillMerged(rows, sheet?.["!merges"] ?? []);
  return rows.flatMap((cells, index) => (cells ? [{ number: index + 1, cells }] : []));
}
