// A table as journals set it: three rules, no grid, and a heading that repeats on each page.
import {
  BorderStyle,
  Paragraph,
  Table,
  TableCell,
  TableLayoutType,
  TableRow,
  WidthType,
} from "docx";
import type { Grid, GridRow } from "../../exhibits/exhibit.js";
import { runs, TEXT_WIDTH } from "./text.js";

const NO_RULE = { style: BorderStyle.NONE, size: 0, color: "auto" };
const rule = (size: number) => ({ style: BorderStyle.SINGLE, size, color: "000000" });

const PADDING = 70;
const INDENT = 200;
/** In half points, from the usual down to the least that can be read. */
const SIZES = [20, 18, 16, 14];
/** A longer table may break between pages. */
const MOST_ROWS_TOGETHER = 25;
/** In letters. A longer name wraps. */
const LONGEST_NAME = 34;

const longest = (texts: string[]) => texts.reduce((most, text) => Math.max(most, text.length), 1);

/** For each column, the letters that it needs to stay on one line, and to break only where it may. */
function lengthsOf({ head, rows }: Grid) {
  const body = rows.filter(({ kind }) => kind !== "heading");
  return head.map((name, k) => {
    const cells = body.map(({ cells, kind }) => (k === 0 && kind ? "  " : "") + (cells[k] ?? ""));
    const words = longest(name.split(/\s/)) * 1.12;
    const whole = Math.max(words, Math.min(longest(cells), LONGEST_NAME));
    const pieces = cells.flatMap((cell) =>
      cell.split(k === 0 || cell.length > LONGEST_NAME ? " " : / (?=\()/),
    );
    return { whole, least: Math.min(whole, Math.max(words, longest(pieces), k === 0 ? 12 : 0)) };
  });
}

function layoutOf(grid: Grid): { size: number; widths: number[] } {
  const lengths = lengthsOf(grid);
  const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);
  // A figure of Times is half as wide as the type is high.
  const widthsAt = (size: number, key: "whole" | "least") =>
    lengths.map((one) => one[key] * size * 5 + 2 * PADDING);
  const size =
    SIZES.slice(0, 2).find((one) => sum(widthsAt(one, "whole")) <= TEXT_WIDTH) ??
    SIZES.slice(1).find((one) => sum(widthsAt(one, "least")) <= TEXT_WIDTH) ??
    (SIZES.at(-1) as number);
  const [whole, least] = [widthsAt(size, "whole"), widthsAt(size, "least")];
  const share = Math.max(
    0,
    Math.min(1, (TEXT_WIDTH - sum(least)) / (sum(whole) - sum(least) || 1)),
  );
  const wanted = least.map((width, k) => width + share * ((whole[k] as number) - width));
  // A table of two short columns would be hard to read across the whole page.
  const total = Math.min(TEXT_WIDTH, Math.max(0.6 * TEXT_WIDTH, 2 * sum(wanted)));
  return { size, widths: wanted.map((width) => Math.floor((width * total) / sum(wanted))) };
}

export function tableOf(grid: Grid): Table {
  const { head, rows } = grid;
  const { size, widths } = layoutOf(grid);
  const total = widths.reduce((a, b) => a + b, 0);
  function rowOf({ cells, kind }: GridRow, place: number): TableRow {
    const isHead = place < 0;
    const isLast = place === rows.length - 1;
    const keepNext = isHead || isLast || kind === "heading" || rows.length <= MOST_ROWS_TOGETHER;
    const children = (kind === "heading" ? [cells[0]] : head.map((_, k) => cells[k])).map(
      (text = "", k) => {
        const paragraph = new Paragraph({
          style: "TableText",
          alignment: k === 0 ? "left" : "right",
          indent: k === 0 && kind === "nested" ? { left: INDENT } : undefined,
          keepNext,
          children: runs(text, { size, bold: isHead }),
        });
        return new TableCell({
          children: [paragraph],
          width: {
            size: kind === "heading" ? total : (widths[k] as number),
            type: WidthType.DXA,
          },
          columnSpan: kind === "heading" ? head.length : undefined,
          verticalAlign: isHead ? "bottom" : "top",
          borders: {
            ...(isHead && { top: rule(8), bottom: rule(4) }),
            ...(isLast && { bottom: rule(8) }),
          },
        });
      },
    );
    return new TableRow({ children, tableHeader: isHead || undefined, cantSplit: true });
  }
  const sides = ["top", "bottom", "left", "right", "insideHorizontal", "insideVertical"];
  return new Table({
    rows: [rowOf({ cells: head }, -1), ...rows.map(rowOf)],
    width: { size: total, type: WidthType.DXA },
    columnWidths: widths,
    layout: TableLayoutType.FIXED,
    borders: Object.fromEntries(sides.map((side) => [side, NO_RULE])),
    margins: { left: PADDING, right: PADDING, top: 25, bottom: 25 },
  });
}
