import { readTable } from "../api/read.js";
import { checkShape } from "../data/limits.js";
import { isForeignTable, isRecord } from "../data/shape.js";
import { quote } from "../data/text.js";
import { toTable } from "../data/to-table.js";
import type { JoinStep } from "../types/steps.js";
import type { Column, Data, ReadInput, Table } from "../types/table.js";
import { gather, show } from "./columns.js";
import { columnIn, refuse, rowNumber, type Work } from "./work.js";

async function secondTable({ setting }: Work, { join, read }: JoinStep): Promise<Table> {
  const { tables, call } = setting;
  if (!isRecord(tables) || !Object.hasOwn(tables, join))
    refuse("bad-option", `The table ${quote(join)} was not given. Pass it in "tables".`);
  const given = tables[join];
  if (!isRecord(given) && !Array.isArray(given) && !isForeignTable(given))
    return readTable(given as ReadInput, { name: join, ...read }, call);
  if (read) refuse("bad-option", `"read" is for a file, and ${quote(join)} is a table already.`);
  return toTable(given as Data);
}

/** Numbers the keys of two tables alike. -1 is missing. */
type Keys = [left: Int32Array, right: Int32Array];

function numberKeys(sizes: number[], keyAt: (side: number, row: number) => unknown): Keys {
  const known = new Map<unknown, number>();
  const [left, right] = sizes.map((size) => new Int32Array(size)) as Keys;
  for (let row = 0; row < right.length; row++) {
    const key = keyAt(1, row);
    let place = key === undefined ? -1 : known.get(key);
    if (place === undefined) {
      place = known.size;
      known.set(key, place);
    }
    right[row] = place;
  }
  for (let row = 0; row < left.length; row++) left[row] = known.get(keyAt(0, row)) ?? -1;
  return [left, right];
}

/** One file may have read an identifier as text, and the other as a number. */
function keyReader(column: Column, other: Column): (row: number) => unknown {
  if (column.type === "number")
    return (row) => (Number.isNaN(column.values[row]) ? undefined : column.values[row]);
  const asNumber = (label: string) =>
    /\d/.test(label) && Math.abs(Number(label)) <= Number.MAX_SAFE_INTEGER ? Number(label) : label;
  const keys =
    other.type === "text" ? column.labels : (column.numberCodes ?? column.labels.map(asNumber));
  return (row) => keys[column.codes[row] as number];
}

function keysOf(pairs: [Column, Column][], sizes: number[]): Keys {
  const each = pairs.map(([left, right]) => {
    const readers = [keyReader(left, right), keyReader(right, left)];
    return numberKeys(sizes, (side, row) => readers[side]?.(row));
  });
  return each.reduce((first, second) =>
    numberKeys(sizes, (side, row) => {
      const [a, b] = [first[side]?.[row] ?? -1, second[side]?.[row] ?? -1];
      return a < 0 || b < 0 ? undefined : a * (sizes[1] as number) + b;
    }),
  );
}

/** For each key the first row that has it, and for each row the next with the same key. */
function chainsOf(keys: Int32Array) {
  const first = new Int32Array(keys.length).fill(-1);
  const next = first.slice();
  const lengths = new Int32Array(keys.length);
  for (let row = keys.length - 1; row >= 0; row--) {
    const key = keys[row] as number;
    if (key < 0) continue;
    next[row] = first[key] as number;
    first[key] = row;
    (lengths[key] as number)++;
  }
  return { first, next, lengths };
}

export async function join(work: Work, step: JoinStep): Promise<void> {
  const { table } = work;
  const second = await secondTable(work, step);
  const [by, on] = [[step.by].flat(), [step.on ?? step.by].flat()];
  if (by.length !== on.length) refuse("bad-option", '"on" must name as many columns as "by".');
  const pairs = by.map((name, i): [Column, Column] => [
    work.column(name),
    columnIn(second, on[i] as string, step.join),
  ]);
  const [left, right] = keysOf(pairs, [table.rowCount, second.rowCount]);
  const { first, next, lengths } = chainsOf(right);
  const keyIn = (row: number) =>
    `row ${rowNumber(table, row)}, where ${pairs.map(([key]) => `${quote(key.name)} is ${show(key, row) || "missing"}`).join(" and ")}`;

  const keeps = step.unmatched !== "drop";
  let [size, unmatched] = [0, 0];
  left.forEach((key, row) => {
    const matches = lengths[key] ?? 0;
    if (matches > 1 && !step.many) {
      const match = first[key] as number;
      refuse(
        "bad-value",
        `The join would repeat ${keyIn(row)}: ${quote(step.join)} has that key ${matches} times, as in its rows ${rowNumber(second, match)} and ${rowNumber(second, next[match] as number)}. Add a column to the key, or set "many" to true to get a row for each match.`,
      );
    }
    if (matches === 0) unmatched++;
    size += matches || Number(keeps);
  });
  if (unmatched === table.rowCount) {
    refuse(
      "bad-value",
      `No row has a match in ${quote(step.join)}, from ${keyIn(0)}, on. Check that the key is written alike in both.`,
    );
  }
  const added =
    step.columns?.map(
      (name) =>
        second.columns.find((one) => one.name === name) ?? columnIn(second, name, step.join),
    ) ?? second.columns.filter(({ name }) => !on.includes(name));
  checkShape(size, table.columns.length + added.length);

  const [rows, matches] = [new Int32Array(size), new Int32Array(size)];
  let at = 0;
  left.forEach((key, row) => {
    let match = first[key] ?? -1;
    if (match < 0 && !keeps) return;
    do {
      rows[at] = row;
      matches[at++] = match;
      match = next[match] ?? -1;
    } while (match >= 0);
  });
  Object.assign(work.counts, { unmatched, removed: keeps ? 0 : unmatched });
  if (size !== table.rowCount || work.counts.removed > 0) work.take(rows);
  const named = (name: string) => (step.prefix ?? "") + name;
  for (const column of added) {
    const { fault } = column;
    work.add(
      {
        ...gather(column, matches),
        name: named(column.name),
        ...(fault && { fault: { ...fault, message: `In ${quote(step.join)}: ${fault.message}` } }),
      },
      'Give the added columns a "prefix", or list those that are wanted in "columns".',
    );
  }
  for (const { column, message, ...rest } of second.warnings ?? []) {
    if (column !== undefined && !added.some(({ name }) => name === column)) continue;
    const owner = column === undefined ? {} : { column: named(column) };
    work.warnings.push({ ...rest, ...owner, message: `In ${quote(step.join)}: ${message}` });
  }
  if (unmatched > 0 && keeps) {
    // A fit that uses those columns has its own warning of the rows that it drops.
    const message = `${unmatched} of ${table.rowCount} rows found no match in ${quote(step.join)}, so its columns are missing there.`;
    work.warnings.push({ code: "assumed", message });
  }
}
