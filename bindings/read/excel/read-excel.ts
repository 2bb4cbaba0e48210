import { type CellObject, read, type WorkBook } from "@e965/xlsx";
import type { Context } from "../../data/context.js";
import { quote, quoteSome } from "../../data/text.js";
import { OgiveError } from "../../errors.js";
import { positionOf } from "../choose.js";
import { startsWith } from "../decode.js";
import { type GridRow, isFilled, readGrid } from "../grid.js";
import type { Reading } from "../reading.js";
import { checkParts } from "./check-parts.js";
import { settleSerials } from "./serials.js";
import { gridOf } from "./sheet.js";

function openWorkbook(bytes: Uint8Array, parts: readonly string[], cellText: boolean): WorkBook {
  // Stubs reveal formulas without a value. In OpenDocument they would spell out every empty cell.
  const sheetStubs = parts.includes("xl/workbook.xml");
  try {
    return read(bytes, {
      sheetStubs,
      dense: true,
      nodim: true,
      cellNF: true,
      cellText,
      bookFiles: sheetStubs,
      cellHTML: false,
    });
  } catch (cause) {
    const message = /password|encrypt/i.test(String(cause))
      ? "The workbook has a password. Save a copy without one."
      : "The file is not a workbook that can be read. Save the data as .xlsx or CSV.";
    throw new OgiveError("unreadable", message, { cause });
  }
}

function hasUnknownFormat(book: WorkBook): boolean {
  const isUnknown = (cell: CellObject | undefined) => cell?.t === "n" && cell.z === undefined;
  return Object.values(book.Sheets).some((sheet) =>
    sheet["!data"]?.some((cells: CellObject[] | undefined) => cells?.some(isUnknown)),
  );
}

function findSheet(names: readonly string[], wanted: string | number): string {
  const name = names[positionOf(names, wanted)];
  if (name !== undefined) return name;
  const message = `The workbook has no sheet ${JSON.stringify(wanted)}. Its sheets are ${quoteSome(names, 30)}.`;
  throw new OgiveError("bad-option", message);
}

/** The first visible sheet with a table on it, which passes over a cover or a page of notes. */
function defaultSheet(book: WorkBook, grid: (name: string) => GridRow[], context: Context): string {
  const visible = book.SheetNames.filter((_, at) => !book.Workbook?.Sheets?.[at]?.Hidden);
  const withRowsOf = (width: number) =>
    visible.filter((name) => {
      const isWide = (row: GridRow) => row.cells.filter(isFilled).length >= width;
      const rows = grid(name);
      return rows.findIndex(isWide) < rows.findLastIndex(isWide);
    });
  const used = withRowsOf(1);
  const name = withRowsOf(2)[0] ?? used[0];
  if (name === undefined) {
    const message = `No visible sheet has rows of data. The sheets are ${quoteSome(book.SheetNames)}.`;
    throw new OgiveError("unreadable", message);
  }
  if (used.length > 1) {
    const others = quoteSome(used.filter((other) => other !== name));
    context.warn("assumed", `Sheet ${quote(name)} is read. For ${others}, set the "sheet" option.`);
  }
  return name;
}

/** Reads one sheet of an Excel or OpenDocument workbook. */
export async function readExcel(bytes: Uint8Array, context: Context): Promise<Reading> {
  const parts = startsWith(bytes, "PK") ? await checkParts(bytes) : [];
  let book = openWorkbook(bytes, parts, false);
  // Showing every cell as text is slow, and needed only to tell the kind of an unknown format.
  if (!parts.includes("content.xml") && hasUnknownFormat(book))
    book = openWorkbook(bytes, parts, true);
  const grids = new Map<string, GridRow[]>();
  const grid = (name: string) => {
    const rows = grids.get(name) ?? gridOf(book, name);
    grids.set(name, rows);
    return rows;
  };
  const wanted = context.options.sheet;
  const sheet =
    wanted === undefined ? defaultSheet(book, grid, context) : findSheet(book.SheetNames, wanted);
  const { columns, detected } = readGrid(grid(sheet), "excel", context, settleSerials);
  return { columns, detected: { ...detected, sheet, sheets: book.SheetNames } };
}
