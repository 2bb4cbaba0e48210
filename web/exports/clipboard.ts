import type { Grid } from "../exhibits/exhibit.js";
import { asInertText } from "./csv.js";

const escaped = (text: string) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const cellText = (text: string) => asInertText(text.replace(/\s+/g, " "));

/** Word keeps only inline styles. These give the three rules of a journal's table. */
export function gridAsHtml({ head, rows }: Grid): string {
  const rule = (side: string) => `border-${side}:1px solid #000;`;
  const line = (tag: string, cells: string[], style: string, firstStyle = "") => {
    const filled = head.map((_, i) => {
      const own = i === 0 ? `text-align:left;${firstStyle}` : "text-align:right;";
      return `<${tag} style="padding:2px 8px;${style}${own}">${escaped(cellText(cells[i] ?? ""))}</${tag}>`;
    });
    return `<tr>${filled.join("")}</tr>`;
  };
  const body = rows.map(({ cells, kind }, i) =>
    line(
      "td",
      cells,
      i === rows.length - 1 ? rule("bottom") : "",
      kind === "nested" ? "padding-left:24px;" : "",
    ),
  );
  return `<table style="border-collapse:collapse">${line("th", head, rule("top") + rule("bottom"))}${body.join("")}</table>`;
}

/** A cell that opens with a quotation mark would lose it to the spreadsheet, and with it its guard. */
export const gridAsText = ({ head, rows }: Grid) =>
  [head, ...rows.map((row) => row.cells)]
    .map((cells) => cells.map((cell) => cellText(cell).replace(/^"/, "'\"")).join("\t"))
    .join("\n");

export async function copy(text: string, html?: string): Promise<void> {
  if (!navigator.clipboard) {
    throw new Error(
      "The browser allows copying only on a secure (https) page. Download the file instead.",
    );
  }
  const parts = Object.entries({ "text/plain": text, ...(html && { "text/html": html }) });
  const blobs = parts.map(([type, content]) => [type, new Blob([content], { type })]);
  await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
}
