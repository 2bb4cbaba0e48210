import type { NumberColumn } from "../types/table.js";
import type { Context } from "./context.js";
import { readBareDate } from "./dates.js";
import { quote } from "./text.js";

/** Incomes and identifiers have the size of day counts too, so a name is part of the evidence. */
const DATE_WORD =
  /^(?:.*date|datum|fecha|dob|dt|birth|born|entry|exit|start|end|visit|admi(?:ssion|tted)|discharged?)\d*$/;
const OTHER_WORD = /^(?:.*id|no|nr|number|zip|.*code|income|salary|wage|pay|cost|price)s?\d*$/;
const [DAY_COUNT_OF_2000, DAY_COUNT_OF_2035] = [36_526, 49_310];
const FEWEST_UNNAMED = 10;
const [DAY_COUNT_OF_1920, DAY_COUNT_OF_2050] = [7306, 54_789];

const isDayCount = (value: number) => value >= DAY_COUNT_OF_1920 && value < DAY_COUNT_OF_2050;
const isRecent = (value: number) => value >= DAY_COUNT_OF_2000 && value < DAY_COUNT_OF_2035;
const isDigitDate = (value: number) =>
  value >= 19e6 && value < 21e6 && !Number.isNaN(readBareDate(String(value)));

/** Warns of numbers that are probably dates which have lost their format. */
export function pointOutBareDates({ name, values }: NumberColumn, context: Context): void {
  const holdsOnly = (test: (value: number) => boolean) =>
    values.every((value) => test(value) || Number.isNaN(value)) && values.some(test);
  const words = name.replace(/(?<=[a-z])(?=[A-Z])/g, " ").toLowerCase();
  const isNamed = (pattern: RegExp) => words.split(/[^a-z\d]/).some((word) => pattern.test(word));
  const namesDate = isNamed(DATE_WORD);
  if (!namesDate && (isNamed(OTHER_WORD) || values.length < FEWEST_UNNAMED)) return;
  const kind = holdsOnly(namesDate ? isDayCount : isRecent)
    ? "a spreadsheet's counts of days since 1900"
    : holdsOnly(isDigitDate) && "a year, month and day run together";
  if (!kind) return;
  const doubt = `Column ${quote(name)} is read as numbers, but they look like dates: ${kind}. If so,`;
  const shareable = `${doubt} pass them as dates.`;
  context.warn("assumed", `${doubt} set the column's type to date.`, name, shareable);
}
