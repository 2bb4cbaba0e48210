import type { MissingByColumn, MissingMark, ReadOptions } from "../types/table.js";
import { readDate } from "./dates.js";
import { tidy } from "./text.js";

const USUAL = "NA N/A n/a #N/A #NA . NaN nan NULL null #NULL! <NA> \\N".split(" ");

/** Dashes, Stata's .a to .z, spreadsheet errors and the like. Among labels, they can be real. */
const AMONG_NUMBERS =
  /^(?:[-–—?]+|\.{2,}|\.[a-z]|n\.?[ad]\.?|n\/a|na[nt]|null|missing|#[a-z/0]+[!?]|#n\/?[avd])$/i;

/** The marks that the options give for every column. */
export function generalMarks({ missing }: ReadOptions): readonly MissingMark[] {
  return Array.isArray(missing) ? missing : [];
}

/** The marks that the options give for single columns. */
export function marksByColumn({ missing, missingByColumn }: ReadOptions) {
  const marks = new Map<string, MissingMark[]>();
  for (const given of [Array.isArray(missing) ? undefined : missing, missingByColumn]) {
    for (const [name, more] of Object.entries((given ?? {}) as MissingByColumn)) {
      marks.set(name, [...(marks.get(name) ?? []), ...more]);
    }
  }
  return marks;
}

/** Decides which cells stand for a missing value. */
export class MissingMarks {
  readonly #marks: Set<string>;
  readonly #real: Set<string>;
  /** The user's own marks. */
  readonly added: string[];
  /** The user's numeric codes, such as -99. They match however the number is written. */
  readonly numbers: number[];
  /** The user's placeholder dates, such as 1900-01-01, as days. They too match in any spelling. */
  readonly dates: number[];

  constructor(marks: readonly MissingMark[], notMissing: readonly string[] = []) {
    const added = marks.map((mark) => tidy(String(mark))).filter((mark) => mark !== "");
    this.added = added;
    this.#real = new Set(notMissing);
    this.#marks = new Set(["", ...USUAL.filter((mark) => !this.#real.has(mark)), ...added]);
    this.numbers = added
      .map((mark) => Number(mark.replace("−", "-")))
      .filter((code) => !Number.isNaN(code));
    this.dates = added.flatMap((mark) => {
      const reading = readDate(mark);
      return reading && reading.dmy === reading.mdy ? [reading.dmy] : [];
    });
  }

  has(text: string): boolean {
    return this.#marks.has(text);
  }

  hasAmongNumbers(text: string): boolean {
    return AMONG_NUMBERS.test(text) && !this.#real.has(text);
  }
}

export function blankCodes(values: Float64Array, codes: Iterable<number>): void {
  for (const code of codes) {
    for (let row = 0; row < values.length; row++) if (values[row] === code) values[row] = NaN;
  }
}
