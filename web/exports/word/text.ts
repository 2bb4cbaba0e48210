import { type IRunOptions, TextRun } from "docx";

/** A4 with margins of an inch, in twentieths of a point. */
export const PAGE = { width: 11906, height: 16838, margin: 1440 };
export const TEXT_WIDTH = PAGE.width - 2 * PAGE.margin;

/** XML has no way to hold these, and Word refuses a file that has one. */
export const legal = (text: string) => text.replace(/[^\P{Cc}\n]|[\p{Cs}\ufffe\uffff]/gu, " ");

export const runs = (text: string, style: Omit<IRunOptions, "text"> = {}) =>
  legal(text)
    .split("\n")
    .map((line, k) => new TextRun({ ...style, text: line, break: k > 0 ? 1 : undefined }));
