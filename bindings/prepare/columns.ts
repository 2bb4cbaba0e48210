import { quote } from "../data/text.js";
import type { Column, TextColumn } from "../types/table.js";

export const isMissing = (column: Column, row: number) =>
  column.type === "number" ? Number.isNaN(column.values[row]) : column.codes[row] === -1;

export function isEmpty(column: Column): boolean {
  return column.type === "number"
    ? column.values.every(Number.isNaN)
    : column.codes.every((code) => code < 0);
}

const MS_PER_DAY = 86_400_000;

/** A cell as text that reads back as the same value. */
export function spell(column: Column, row: number): string {
  if (isMissing(column, row)) return "";
  if (column.type === "text") return column.labels[column.codes[row] as number] as string;
  const value = column.values[row] as number;
  const date = column.date && new Date(Math.round(value * MS_PER_DAY)).toJSON();
  return date ? date.replace("T00:00:00.000Z", "") : String(value);
}

/** A cell as a message shows it. */
export const show = (column: Column, row: number) =>
  column.type === "text" ? quote(spell(column, row)) : spell(column, row);

/** The number that a text spells in the usual way, or NaN. "007" is an identifier. */
export const numberIn = (text: string) =>
  /^[+-]?(?!0\d)(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;

/** Equal, or apart only by the error that arithmetic leaves. */
export const isNear = (a: number, b: number) =>
  a === b || Math.abs(a - b) <= 1e-14 * Math.min(Math.abs(a), Math.abs(b));

/** The place of the label that a value names: as the label or else, in a file with codes, as its code. */
export function placeOf(column: TextColumn, value: string | number): number {
  const text = String(value);
  const byLabel = column.labels.indexOf(text);
  if (byLabel >= 0) return byLabel;
  const byCode = (column.numberCodes ?? column.stringCodes)?.map(String).indexOf(text) ?? -1;
  if (byCode >= 0) return byCode;
  const number = numberIn(text);
  return column.labels.findIndex((label) => numberIn(label) === number);
}

/** Without the labels that no row has. It renumbers `column.codes`, which must be its own. */
export function withoutUnusedLabels(column: TextColumn): TextColumn {
  const { codes, labels, numberCodes, stringCodes } = column;
  const used = new Uint8Array(labels.length + 1);
  for (let row = 0; row < codes.length; row++) used[(codes[row] as number) + 1] = 1;
  if (!used.includes(0, 1)) return column;
  const places = new Int32Array(used.length).fill(-1);
  for (let code = 1, next = 0; code < used.length; code++) if (used[code]) places[code] = next++;
  for (let row = 0; row < codes.length; row++)
    codes[row] = places[(codes[row] as number) + 1] as number;
  const isUsed = (_: unknown, code: number) => used[code + 1] === 1;
  return {
    ...column,
    labels: labels.filter(isUsed),
    ...(numberCodes && { numberCodes: numberCodes.filter(isUsed) }),
    ...(stringCodes && { stringCodes: stringCodes.filter(isUsed) }),
  };
}

/** The column in these rows. Row -1 is missing. */
export function gather(column: Column, rows: Int32Array): Column {
  if (column.type === "number") {
    const from = column.values;
    const values = new Float64Array(rows.length);
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i] as number;
      values[i] = row < 0 ? Number.NaN : (from[row] as number);
    }
    return { ...column, values };
  }
  const from = column.codes;
  const codes = new Int32Array(rows.length);
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i] as number;
    codes[i] = row < 0 ? -1 : (from[row] as number);
  }
  return withoutUnusedLabels({ ...column, codes });
}

export function rowsWhere(rowCount: number, test: (row: number) => boolean): Int32Array {
  const rows = new Int32Array(rowCount);
  let count = 0;
  for (let row = 0; row < rowCount; row++) if (test(row)) rows[count++] = row;
  return rows.subarray(0, count);
}
