import type { Grid } from "../exhibits/exhibit.js";
import { asInertText } from "./csv.js";

const escaped = (text: string) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
const oneLine = (text: string) => text.replace(/\s+/g, " ");

/** Excel keeps a cell in this format as text. Word ignores it, and would print an apostrophe. */
const AS_TEXT = "mso-number-format:'\\@';";

/** Word keeps only inline styles. These give the three rules of a journal's table. */
export function gridAsHtml({ head, rows }: Grid): string {
  const rule = (side: string) => `border-${side}:1px solid #000;`;
  const line = (tag: string, cells: string[], style: string, firstStyle = "") => {
    const filled = head.map((_, i) => {
      const own = i === 0 ? `text-align:left;${firstStyle}` : "text-align:right;";
      const text = oneLine(cells[i] ?? "");
      const guard = asInertText(text) === text ? "" : AS_TEXT;
      return `<${tag} style="padding:2px 8px;${style}${own}${guard}">${escaped(text)}</${tag}>`;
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
    .map((cells) => cells.map((cell) => asInertText(oneLine(cell)).replace(/^"/, "'\"")).join("\t"))
    .join("\n");

/** The way for Firefox before 127, and for a page that is not secure. */
function copyByCommand(parts: [type: string, content: string][]): void {
  const fill = (event: ClipboardEvent) => {
    event.preventDefault();
    for (const [type, content] of parts) event.clipboardData?.setData(type, content);
  };
  addEventListener("copy", fill);
  const isCopied = document.execCommand("copy");
  removeEventListener("copy", fill);
  if (!isCopied) throw new Error("The browser did not allow copying. Press the button again.");
}

export async function copy(text: string, html?: string): Promise<void> {
  const parts = Object.entries({ "text/plain": text, ...(html && { "text/html": html }) });
  if (!navigator.clipboard?.write || typeof ClipboardItem === "undefined")
    return copyByCommand(parts);
  const blobs = parts.map(([type, content]) => [type, new Blob([content], { type })]);
  await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
}
