import type { Context } from "../data/context.js";
import { convert } from "../data/convert.js";
import { checkShape } from "../data/limits.js";
import { isRecord, shapeOf } from "../data/shape.js";
import { countOf } from "../data/text.js";
import { OgiveError } from "../errors.js";
import { readGrid } from "./grid.js";
import { nameColumns } from "./names.js";
import type { Reading } from "./reading.js";

/** Python's NaN and Infinity are not JSON, and long identifiers would be rounded. */
const NEEDS_QUOTES = /NaN|-?Infinity|(?<![\d.eE+-])\d{16,}(?![\d.eE])/;
const STRING_OR_UNQUOTED = new RegExp(
  `"[^"\\\\]*(?:\\\\.[^"\\\\]*)*"?|(${NEEDS_QUOTES.source})`,
  "g",
);

function parse(text: string, where: string): unknown {
  const quoted = NEEDS_QUOTES.test(text)
    ? text.replace(STRING_OR_UNQUOTED, (match, bare) => (bare ? `"${bare}"` : match))
    : text;
  try {
    return JSON.parse(quoted);
  } catch (cause) {
    const reason = String(cause instanceof Error ? cause.message : cause).replace(/\s+/g, " ");
    const message = `${where} is not valid JSON: ${reason}`;
    throw new OgiveError("unreadable", message, { cause });
  }
}

/** One value, or one to a line, in which case the rows are numbered by their lines. */
function parseDocument(text: string, context: Context): unknown {
  if (!/^\s*\{.*\}[ \t]*[\r\n]\s*\{/.test(text)) return parse(text, "The file");
  const lines = [...text.split(/\r{0,2}\n|\r/).entries()].filter(([, line]) => line.trim() !== "");
  context.rowNumbers = Uint32Array.from(lines, ([index]) => index + 1);
  return lines.map(([index, line]) => parse(line, `Line ${index + 1}`));
}

const isListOf = <T>(value: unknown, test: (item: unknown) => item is T): value is T[] =>
  Array.isArray(value) && value.length > 0 && value.every(test);

/** Brings the layouts that pandas and web services write down to rows or columns. */
function unwrap(value: unknown): unknown {
  if (!isRecord(value)) return value;
  const { columns, data } = value;
  if (Array.isArray(columns) && isListOf(data, Array.isArray)) return [columns, ...data];
  const members = Object.values(value);
  const lists = members.filter(Array.isArray);
  if (lists.length === 1 && isListOf(lists[0], isRecord)) return lists[0];
  if (!isListOf(members, isRecord)) return value;

  // Either { column: { row: cell } } or { row: { column: cell } }; rows are the numbered ones.
  if (Object.keys(value).every((key) => /^\d+$/.test(key))) return members;
  const rows = [...new Set(members.flatMap(Object.keys))];
  checkShape(rows.length, members.length);
  const cellsOf = (column: Record<string, unknown> = {}) =>
    rows.map((row) => (Object.hasOwn(column, row) ? column[row] : null));
  return Object.fromEntries(Object.keys(value).map((name, at) => [name, cellsOf(members[at])]));
}

function readArrays(rows: unknown[][], context: Context): Reading {
  const width = rows[0]?.length ?? 0;
  const grid = rows.map((cells, index) => ({ number: index + 1, cells }));
  const ragged = grid.find(({ cells }) => cells.length !== width);
  if (!ragged) return readGrid(grid, "json", context);
  const message = `Row ${ragged.number} has ${countOf(ragged.cells.length, "cell")}, but row 1 has ${width}.`;
  throw new OgiveError("unreadable", message);
}

function shapeOfDocument(value: unknown) {
  try {
    return shapeOf(value);
  } catch (error) {
    if (!(error instanceof OgiveError) || error.code !== "bad-value") throw error;
    throw new OgiveError("unreadable", `The JSON is not a table. ${error.message}`);
  }
}

export function readJson(text: string, context: Context): Reading {
  const value = unwrap(parseDocument(text, context));
  if (isListOf(value, Array.isArray)) return readArrays(value, context);
  const shape = shapeOfDocument(value);
  const names = nameColumns(shape.names, context);
  const keyOf = new Map(names.map((name, at) => [name, shape.names[at] ?? name]));
  const cellsOf = (name: string) => shape.cellsOf(keyOf.get(name) ?? name);
  const { columns, conventions } = convert({ ...shape, names, cellsOf }, context);
  return { columns, detected: { format: "json", ...conventions } };
}
