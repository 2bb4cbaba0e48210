import { OgiveError } from "../../errors.js";
import type { Row } from "../layout.js";

const [TAB, LF, CR, SPACE, QUOTE] = [9, 10, 13, 32, 34];

/**
 * Walks delimited text a cell at a time. It marks where each cell lies instead of copying it, so
 * that a number can be read without ever becoming a string.
 */
export class Scanner {
  readonly text: string;
  position = 0;
  /** The current row as a spreadsheet numbers it: a line break inside quotes starts no new row. */
  row = 0;
  /** The current cell, without its quotes. */
  start = 0;
  end = 0;
  /** The current cell is the last of its row. */
  rowEnded = true;
  quoted = false;
  readonly #delimiter: number;
  /** The second delimiter when the first is a space. */
  readonly #alias: number;

  constructor(text: string, delimiter: string) {
    this.text = text;
    this.#delimiter = delimiter.charCodeAt(0);
    this.#alias = delimiter === " " ? TAB : this.#delimiter;
  }

  /** Moves to the next row that has something in it. Returns false at the end of the text. */
  nextRow(): boolean {
    const { text } = this;
    while (this.position < text.length) {
      this.row++;
      let at = this.position;
      for (; at < text.length; at++) {
        const code = text.charCodeAt(at);
        if (code === LF || code === CR) break;
        if (code === QUOTE && text[at + 1] === '"' && text[at + 2] !== '"') at++;
        else if (code !== this.#delimiter && code !== SPACE && code !== TAB) {
          this.rowEnded = false;
          return true;
        }
      }
      this.#endRow(at);
    }
    return false;
  }

  /** Passes over every row before `row`. */
  skipTo(row: number): void {
    while (this.nextRow() && this.row < row) this.readRow();
    if (this.rowEnded) return;
    this.row--;
    this.rowEnded = true;
  }

  nextCell(): void {
    const { text } = this;
    let at = this.#skipPadding(this.position);
    this.quoted = text.charCodeAt(at) === QUOTE;
    if (this.quoted) at = this.#passQuoted(at);
    else {
      this.start = at;
      at = this.#findEnd(at);
      this.end = at;
    }
    const spaced = this.#delimiter === SPACE;
    if (spaced) at = this.#skipPadding(at);
    if (this.#isLineEnd(at)) this.#endRow(at);
    else this.position = spaced ? at : at + 1;
  }

  cell(): string {
    const cell = this.text.slice(this.start, this.end);
    return this.quoted && cell.includes('"') ? cell.replaceAll('""', '"') : cell;
  }

  /** The rest of the current row. */
  readRow(): Row {
    const cells = [];
    while (!this.rowEnded) {
      this.nextCell();
      cells.push(this.cell().trim());
    }
    return { number: this.row, cells };
  }

  #isLineEnd(at: number): boolean {
    if (at >= this.text.length) return true;
    const code = this.text.charCodeAt(at);
    return code === LF || code === CR;
  }

  #endRow(at: number): void {
    const { text } = this;
    this.rowEnded = true;
    // Python on Windows can write CR CR LF for one line end.
    if (text.startsWith("\r\r\n", at)) this.position = at + 3;
    else this.position = at + (text.startsWith("\r\n", at) ? 2 : 1);
  }

  #skipPadding(from: number): number {
    const { text } = this;
    let at = from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code !== SPACE && (code !== TAB || this.#delimiter === TAB)) break;
    }
    return at;
  }

  #findEnd(from: number): number {
    const { text } = this;
    const delimiter = this.#delimiter;
    const alias = this.#alias;
    let at = from;
    for (; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === delimiter || code === alias || code === LF || code === CR) break;
    }
    return at;
  }

  /** Marks the cell that opens with a quote, and returns where its delimiter or line end is. */
  #passQuoted(open: number): number {
    const { text } = this;
    let close = text.indexOf('"', open + 1);
    while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
    if (close >= 0) {
      this.start = open + 1;
      this.end = close;
      const next = this.#delimiter === SPACE ? close + 1 : this.#skipPadding(close + 1);
      if (this.#findEnd(next) === next) return next;
      // In a cell such as "good" enough, the quotes enclose no delimiter and are only punctuation.
      const end = this.#findEnd(open);
      if (end > close) {
        [this.start, this.end, this.quoted] = [open, end, false];
        return end;
      }
    }
    const opening = text.slice(open, Math.min(open + 30, this.#findEnd(open)));
    throw new OgiveError(
      "unreadable",
      `Row ${this.row} opens a quote at ${opening} that is not closed at the end of a cell. ` +
        'Close it or remove it; inside quotes, write a quote as "".',
    );
  }
}
