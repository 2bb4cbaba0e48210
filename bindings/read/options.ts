import { DATE_ORDERS } from "../data/dates.js";
import { isRecord } from "../data/shape.js";
import { quote, quoteSome } from "../data/text.js";
import { OgiveError } from "../errors.js";
import type { ReadOptions, Table } from "../types/table.js";
import { decoderFor } from "./decode.js";

type Test = (value: unknown) => boolean;

const isText = (value: unknown) => typeof value === "string";
const isAtLeast = (least: number) => (value: unknown) =>
  Number.isInteger(value) && (value as number) >= least;
const isOneOf = (choices: readonly unknown[]) => (value: unknown) => choices.includes(value);
const isListOf = (test: Test) => (value: unknown) => Array.isArray(value) && value.every(test);
const areMarks = isListOf((mark) => isText(mark) || typeof mark === "number");
const areMarksByColumn = (value: unknown) =>
  isRecord(value) && Object.values(value).every(areMarks);

const RULES: Record<keyof ReadOptions, [test: Test, expected: string]> = {
  name: [isText, "a file name"],
  member: [isText, "the name of a file in the archive"],
  sheet: [(value) => isText(value) || isAtLeast(1)(value), "a name, or a position counting from 1"],
  delimiter: [
    (value) => isText(value) && /^[^"\r\n]$/.test(value),
    'one character, such as "," or ";" or "\\t"',
  ],
  decimal: [isOneOf([".", ","]), '"." or ","'],
  encoding: [
    (value) => isText(value) && decoderFor(value) !== undefined,
    'an encoding such as "utf-8", "windows-1252" or "shift_jis"',
  ],
  missing: [
    (value) => areMarks(value) || areMarksByColumn(value),
    'a list such as ["unknown", -99], or lists by column such as { age: [999] }',
  ],
  missingByColumn: [areMarksByColumn, "lists by column, such as { age: [999] }"],
  notMissing: [isListOf(isText), 'a list such as ["NA"]'],
  headerRow: [isAtLeast(0), "a row number, or 0 for a file without column names"],
  firstRow: [isAtLeast(1), "a row number"],
  lastRow: [isAtLeast(1), "a row number"],
  dateOrder: [isOneOf(DATE_ORDERS), '"dmy", "mdy" or "ymd"'],
  swappedDates: [isOneOf([true, false]), "true or false"],
  types: [
    (value) => isRecord(value) && Object.values(value).every(isOneOf(["number", "text", "date"])),
    'an object that gives columns the type "number", "text" or "date"',
  ],
};

export function checkOptions(options: unknown): void {
  if (!isRecord(options)) {
    throw new OgiveError("bad-option", 'The options must be an object, such as { sheet: "Data" }.');
  }
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, key)) {
      const known = Object.keys(RULES).join(", ");
      throw new OgiveError("bad-option", `${quote(key)} is not a reading option. Use ${known}.`);
    }
    const [test, expected] = RULES[key as keyof ReadOptions];
    if (value !== undefined && !test(value)) {
      throw new OgiveError("bad-option", `The "${key}" option must be ${expected}.`);
    }
  }
}

/** An option that picks out a part of the file must have found that part. */
export function checkOptionsApplied(options: ReadOptions, table: Table): void {
  const { member, sheet, headerRow, delimiter } = table.detected ?? {};
  const found = { member, sheet, headerRow, firstRow: headerRow, lastRow: headerRow, delimiter };
  for (const key of Object.keys(found) as (keyof typeof found)[]) {
    if (options[key] === undefined || found[key] !== undefined) continue;
    const message = `The "${key}" option does not apply to this file, whose format is ${table.detected?.format}.`;
    throw new OgiveError("bad-option", message);
  }
  const names = table.columns.map((column) => column.name);
  for (const key of ["types", "missing", "missingByColumn"] as const) {
    const byColumn: unknown = options[key];
    const unknown = Object.keys(isRecord(byColumn) ? byColumn : {}).find(
      (name) => !names.includes(name),
    );
    if (unknown === undefined) continue;
    throw new OgiveError(
      "unknown-column",
      `The "${key}" option names ${quote(unknown)}, but the columns are ${quoteSome(names, 20)}.`,
    );
  }
}
