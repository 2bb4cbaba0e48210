import type { ReadOptions } from "../types/table.js";

const USUAL = "NA N/A n/a #N/A #NA . NaN nan NULL null #NULL! <NA> \\N".split(" ");

/** Dashes, Stata's .a to .z, spreadsheet errors and the like. Among labels, they can be real. */
const AMONG_NUMBERS =
  /^(?:[-–—?]+|\.{2,}|\.[a-z]|n\.?[ad]\.?|n\/a|na[nt]|null|missing|#[a-z/0]+[!?]|#n\/?[avd])$/i;

/** Decides which cells stand for a missing value. */
export class MissingMarks {
  readonly #marks: Set<string>;
  readonly #real: Set<string>;
  /** The user's numeric codes, such as -99. They match however the number is written. */
  readonly numbers: number[];

  constructor({ missing = [], notMissing = [] }: ReadOptions = {}) {
    const added = missing.map((mark) => String(mark).trim()).filter((mark) => mark !== "");
    this.#real = new Set(notMissing);
    this.#marks = new Set(["", ...USUAL.filter((mark) => !this.#real.has(mark)), ...added]);
    this.numbers = added.map(Number).filter((code) => !Number.isNaN(code));
  }

  has(text: string): boolean {
    return this.#marks.has(text);
  }

  hasAmongNumbers(text: string): boolean {
    return AMONG_NUMBERS.test(text) && !this.#real.has(text);
  }
}
