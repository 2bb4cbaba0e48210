import type { Numbers } from "../exhibits/exhibit.js";

/** A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first. */
export function asInertText(text: string): string {
  const isNumber = /^[+-]?\d+(\.\d+)?(e[+-]?\d+)?$/.test(text);
  return /^\s*[=+\-@]|^[\t\r]/.test(text) && !isNumber ? `'${text}` : text;
}

function field(value: Numbers[number][number]): string {
  if (typeof value !== "string") return Number.isFinite(value) ? String(value) : "";
  const text = asInertText(value);
  // Where the semicolon separates fields, Excel would start a new cell after one, quoted or not.
  const guarded = text.replace(/([;\t\n\r])(?=[\s"]*[=+\-@])/g, "$1'");
  return /[",;\t\n\r]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** The byte-order mark tells Excel that the file is UTF-8. */
export const toCsv = (rows: Numbers) =>
  `\ufeff${rows.map((row) => `${row.map(field).join(",")}\r\n`).join("")}`;
