import type { DecimalMark } from "../types/table.js";

/** What a text is worth under each decimal mark: NaN where it is no number under that mark. */
export type NumberReading = Record<DecimalMark, number> & {
  /** A percent or currency sign, or "". */
  unit: string;
};

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const INFINITE = /^([+-]?)(?:inf|infinity|∞)$/i;
const FULL_WIDTH = /[\uff01-\uff5e]/g;
const UNIT = /^([+-]?)([$€£¥₹]) ?(.+)$|^(.+?) ?([%$€£¥₹])$/;

/** Thousands in threes, or in the Indian manner (12,34,567), before an optional fraction. */
function groupedPattern(separator: string, decimal: string): RegExp {
  const groups = `[1-9]\\d{0,2}(?:${separator}\\d{3})+|[1-9]\\d?(?:${separator}\\d{2})+${separator}\\d{3}`;
  return new RegExp(`^[+-]?(?:${groups})(?:${decimal}\\d*)?$`);
}

const GROUPED = { ".": groupedPattern("[, '’]", "\\."), ",": groupedPattern("[. '’]", ",") };

function valueUnder(text: string, decimal: DecimalMark): number {
  const other = decimal === "." ? "," : ".";
  const bare = GROUPED[decimal].test(text)
    ? text.replaceAll(other, "").replace(/[ '’]/g, "")
    : text;
  if (bare.includes(other)) return Number.NaN;
  const pointed = bare.replace(",", ".");
  return PLAIN.test(pointed) ? Number(pointed) : Number.NaN;
}

/** Reads a number as people write it: 1.5, "1,5", "1 234", −2, 1E-3, 12%, $40 or Inf. */
export function readNumber(written: string): NumberReading | undefined {
  const cell = written.replace(FULL_WIDTH, (character) => character.normalize("NFKC"));
  const infinite = INFINITE.exec(cell.replace("−", "-"));
  if (infinite) {
    const value = infinite[1] === "-" ? -Infinity : Infinity;
    return { ".": value, ",": value, unit: "" };
  }
  if (cell.length > 400 || !/^[-+−–.,$€£¥₹\d]/.test(cell)) return undefined;
  let text = cell.replace(/[−–]/g, "-").replace(/\s/g, " ");
  const signed = UNIT.exec(text);
  const unit = signed?.[2] ?? signed?.[5] ?? "";
  if (signed) text = signed[4] ?? `${signed[1]}${signed[3]}`;
  // Moving the exponent rounds once, so 0.7% is exactly the number that 0.007 is.
  const scale = (value: number) => (unit === "%" ? Number(`${value}e-2`) || value / 100 : value);
  const reading = { ".": scale(valueUnder(text, ".")), ",": scale(valueUnder(text, ",")), unit };
  return Number.isNaN(reading["."]) && Number.isNaN(reading[","]) ? undefined : reading;
}

/** The only decimal mark under which the text is a number, if there is just one. */
export function provenMark(reading: NumberReading): DecimalMark | undefined {
  if (Number.isNaN(reading[","])) return ".";
  return Number.isNaN(reading["."]) ? "," : undefined;
}

/** Whether the text is one number with a decimal point and another with a decimal comma: 1,234. */
export function isDoubtful(reading: NumberReading): boolean {
  return provenMark(reading) === undefined && reading["."] !== reading[","];
}
