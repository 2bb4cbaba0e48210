import { checkLimit } from "./limits.js";
import type { MissingMarks } from "./missing.js";
import { tidy } from "./text.js";

/**
 * A column's cells before its type is known. A cell is a number, a text or missing. Each different
 * text is kept once, so inference looks at a label once however many rows hold it.
 */
export class Draft {
  readonly name: string;
  /** NaN where the cell is not a number. Absent until a number is set. */
  numbers: Float64Array | undefined;
  /** Indices into `labels`, or -1 where the cell is not a text. Absent until a text is set. */
  codes: Int32Array | undefined;
  readonly labels: string[] = [];
  /** How many cells hold each label. */
  readonly counts: number[] = [];
  length: number;
  readonly missing: MissingMarks;
  readonly #codeOfText = new Map<string, number>();

  constructor(name: string, length: number, missing: MissingMarks) {
    this.name = name;
    this.length = length;
    this.missing = missing;
  }

  setNumber(row: number, value: number): void {
    this.numbers ??= new Float64Array(this.length).fill(Number.NaN);
    this.numbers[row] = value;
  }

  setText(row: number, text: string): void {
    const code = this.#codeOfText.get(text) ?? this.#learn(text);
    if (code < 0) return;
    this.codes ??= new Int32Array(this.length).fill(-1);
    this.codes[row] = code;
    this.counts[code] = (this.counts[code] ?? 0) + 1;
  }

  /** Takes any `Cell`, and returns false for anything else. */
  setCell(row: number, cell: unknown): boolean {
    if (typeof cell === "number") this.setNumber(row, cell);
    else if (typeof cell === "string") this.setText(row, cell);
    else if (typeof cell === "boolean" || typeof cell === "bigint") this.setText(row, String(cell));
    else if (cell instanceof Date) this.setText(row, cell.toJSON() ?? "");
    else return cell === null || cell === undefined;
    return true;
  }

  /** Turns every number into a text. */
  spellNumbers(spell: (value: number) => string = String): void {
    this.numbers?.forEach((value, row) => {
      if (!Number.isNaN(value)) this.setText(row, spell(value));
    });
    this.numbers = undefined;
  }

  /** Gives back the room that was set aside for rows that never came. */
  truncate(length: number): void {
    if (length === this.length) return;
    const method = length < 0.9 * this.length ? "slice" : "subarray";
    this.numbers = this.numbers?.[method](0, length);
    this.codes = this.codes?.[method](0, length);
    this.length = length;
  }

  #learn(text: string): number {
    const label = tidy(text);
    let code = this.missing.has(label) ? -1 : this.#codeOfText.get(label);
    if (code === undefined) {
      code = this.labels.push(label) - 1;
      this.counts.push(0);
      this.#codeOfText.set(label, code);
    }
    if (code < 0 || text !== label) this.#codeOfText.set(text, code);
    checkLimit("different labels in one column", this.#codeOfText.size);
    return code;
  }
}
