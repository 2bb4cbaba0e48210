import type { Context } from "../data/context.js";
import { convert } from "../data/convert.js";
import { MS_PER_DAY, writeDate } from "../data/dates.js";
import { checkShape } from "../data/limits.js";
import type { FileFormat } from "../types/table.js";
import { findFirstRow } from "./captions.js";
import { countFooter, FOOTER_ROWS } from "./footer.js";
import { findHeader, type Row, SAMPLE_ROWS } from "./layout.js";
import { nameColumns } from "./names.js";
import type { Reading } from "./reading.js";

export interface GridRow {
  number: number;
  cells: readonly unknown[];
}

function textOf(cell: unknown): string {
  if (cell instanceof Date) return writeDate(cell.getTime() / MS_PER_DAY);
  return typeof cell === "object" || cell === undefined ? "" : String(cell).trim();
}

export function isFilled(cell: unknown): boolean {
  return typeof cell === "string" ? cell.trim() !== "" : cell !== null && cell !== undefined;
}

/**
 * Reads rows of cells that already have types, with the titles, margins and notes of a sheet.
 * `settle` may change the cells of a column, once it is known which they are.
 */
export function readGrid(
  grid: readonly GridRow[],
  format: FileFormat,
  context: Context,
  settle?: (name: string, cells: unknown[], context: Context) => unknown[],
): Reading {
  const { headerRow: topRow = 0, lastRow = Infinity } = context.options;
  const rows = grid.filter(
    ({ number, cells }) => number >= topRow && number <= lastRow && cells.some(isFilled),
  );
  const used = new Set<number>();
  for (const { cells } of rows) {
    cells.forEach((cell, at) => {
      if (isFilled(cell)) used.add(at);
    });
  }
  checkShape(rows.length, used.size);
  const positions = [...used].sort((a, b) => a - b);
  const asText = ({ number, cells }: GridRow): Row => ({
    number,
    cells: positions.map((at) => textOf(cells[at])),
  });

  const sample = rows.slice(0, SAMPLE_ROWS).map(asText);
  const headerRow = findHeader(sample, context)?.number ?? 0;
  const firstRow = findFirstRow(sample, headerRow, context);
  const header = rows.find((row) => row.number === headerRow)?.cells ?? [];
  const body = rows.filter((row) => row.number >= firstRow);
  const isUnique = (text: string) => body.filter((row) => row.cells.includes(text)).length <= 1;
  const tail = body.slice(-FOOTER_ROWS).map(asText);
  body.length -= countFooter(tail, positions.length, isUnique, context);
  context.rowNumbers = Uint32Array.from(body, (row) => row.number);

  const kept = positions.filter(
    (at) => isFilled(header[at]) || body.some((row) => isFilled(row.cells[at])),
  );
  const names = nameColumns(
    kept.map((at) => textOf(header[at])),
    context,
  );
  const positionOf = new Map(names.map((name, index) => [name, kept[index] ?? 0]));
  const cellsOf = (name: string) => {
    const at = positionOf.get(name) ?? 0;
    const cells = body.map((row) => row.cells[at]);
    return settle?.(name, cells, context) ?? cells;
  };
  const { columns, conventions } = convert({ names, rowCount: body.length, cellsOf }, context);
  return { columns, detected: { format, headerRow, ...conventions } };
}
