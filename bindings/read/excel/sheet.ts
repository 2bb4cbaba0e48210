import type { CellObject, Range, WorkSheet } from "@e965/xlsx";
import { BadCell } from "../../data/convert.js";
import { SPREADSHEET_DAYS_TO_1970 } from "../../data/dates.js";
import { checkLimit } from "../../data/limits.js";
import type { GridRow } from "../grid.js";

const DAYS_FROM_1904_TO_1970 = 24_107;
const ERRORS: Record<number, string> = {
  0: "#NULL!",
  7: "#DIV/0!",
  15: "#VALUE!",
  23: "#REF!",
  29: "#NAME?",
  36: "#NUM!",
};

const UNCALCULATED = new BadCell(
  "a formula that was never calculated",
  "Open the workbook in a spreadsheet program and save it again.",
);

/** A format shows a date if it has a day or a year outside its literal parts. */
function isDateFormat(format: string): boolean {
  return /[dy]/i.test(format.replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, ""));
}

function dateOf(serial: number, from1904: boolean): Date {
  // Excel counts a 29 February 1900 that never was.
  const offset = from1904
    ? DAYS_FROM_1904_TO_1970
    : SPREADSHEET_DAYS_TO_1970 - (serial < 60 ? 1 : 0);
  return new Date(Math.round((serial - offset) * 86_400) * 1000);
}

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
export function gridOf(sheet: WorkSheet | undefined, from1904: boolean): GridRow[] {
  const dateFormats = new Map<string, boolean>();
  const contentOf = (cell: CellObject | undefined): unknown => {
    // Programs that write formulas without calculating them leave no value to read.
    if (cell?.f && (cell.v === undefined || cell.t === "z")) return UNCALCULATED;
    if (cell?.t === "e") return ERRORS[Number(cell.v)] ?? "#N/A";
    if (cell?.t === "z") return undefined;
    if (typeof cell?.v !== "number" || typeof cell.z !== "string") return cell?.v;
    if (!dateFormats.has(cell.z)) dateFormats.set(cell.z, isDateFormat(cell.z));
    return dateFormats.get(cell.z) ? dateOf(cell.v, from1904) : cell.v;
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
