import type { ArrowTable } from "../types/table.js";
import { BadCell } from "./bad-cell.js";
import { MS_PER_DAY } from "./dates.js";
import { areArranged, type Stored } from "./stored.js";

// apache-arrow and flechette hand out cells in different forms, which their options change again.
// Both keep a column as batches of the format's own buffers, so numbers are read from those.

export interface ArrowType {
  typeId: number;
  bitWidth?: number;
  precision?: number;
  scale?: number;
  unit?: number;
  indices?: ArrowType;
  /** flechette's name, and then apache-arrow's. */
  signed?: boolean;
  isSigned?: boolean;
  ordered?: boolean;
  isOrdered?: boolean;
}

interface Batch {
  length: number;
  nullCount: number;
  values: ArrayBufferView;
  dictionary?: Iterable<unknown>;
  isValid?(row: number): boolean;
  getValid?(row: number): boolean;
}

interface Vector extends Iterable<unknown> {
  length: number;
  type: ArrowType;
  data: readonly Batch[];
}

export const ARROW = {
  dictionary: -1,
  int: 2,
  float: 3,
  decimal: 7,
  date: 8,
  time: 9,
  timestamp: 10,
  duration: 18,
};
/** Null, half-precision numbers, the three kinds of text, booleans, and runs of values. */
const PLAIN_CELLS = [1, 3, 5, 20, 24, 6, 22];

export const NO_SINGLE_VALUE = new BadCell(
  "a list, a record or another value that is no number, text or date",
  "Make plain columns of it first.",
);

/** How many seconds, milliseconds, microseconds or nanoseconds make a day. */
export const unitsPerDay = (unit = 0) => 86_400 * 1000 ** unit;

export function isArrowTable(data: unknown): data is ArrowTable {
  const { schema, getChildAt } = (data ?? {}) as Partial<ArrowTable>;
  return typeof getChildAt === "function" && Array.isArray(schema?.fields);
}

type Getter = (view: DataView, row: number) => number;

function wideInteger(view: DataView, row: number, bits: number): bigint {
  let value = 0n;
  for (let at = bits / 8 - 4; at >= 0; at -= 4)
    value = (value << 32n) + BigInt(view.getUint32((row * bits) / 8 + at, true));
  return BigInt.asIntN(bits, value);
}

function integers(bits = 32, signed = true): Getter {
  if (bits === 8) return (view, row) => (signed ? view.getInt8(row) : view.getUint8(row));
  if (bits === 16) return (view, row) => view[signed ? "getInt16" : "getUint16"](2 * row, true);
  if (bits > 64) return (view, row) => Number(wideInteger(view, row, bits));
  const word = (view: DataView, at: number) => view[signed ? "getInt32" : "getUint32"](at, true);
  if (bits === 32) return (view, row) => word(view, 4 * row);
  return (view, row) => word(view, 8 * row + 4) * 2 ** 32 + view.getUint32(8 * row, true);
}

const integersOf = (type?: ArrowType) => integers(type?.bitWidth, type?.signed ?? type?.isSigned);

function readCells<Cells extends { [row: number]: unknown }>(
  { data }: Vector,
  cells: Cells,
  get: (view: DataView, row: number, batch: Batch) => Cells[number],
): Cells {
  let at = 0;
  for (const batch of data) {
    const { values, length, nullCount } = batch;
    const view = new DataView(values.buffer, values.byteOffset, values.byteLength);
    for (let row = 0; row < length; row++) {
      const isNull = nullCount !== 0 && !(batch.isValid?.(row) ?? batch.getValid?.(row));
      cells[at++] = isNull ? NaN : get(view, row, batch);
    }
  }
  return cells;
}

function numbers(vector: Vector, get: Getter, divisor = 1): Float64Array {
  const values = readCells(vector, new Float64Array(vector.length), get);
  return divisor === 1 ? values : values.map((value) => value / divisor);
}

/** Whole numbers past 2^53 are identifiers, which must not be rounded. */
function wholeNumbers(vector: Vector, bits: number, signed: boolean): Stored {
  const cells = numbers(vector, integers(bits, signed));
  if (bits < 64 || !cells.some((value) => Math.abs(value) >= 2 ** 53)) return { cells };
  const exact = (view: DataView, row: number) =>
    signed ? wideInteger(view, row, bits) : view.getBigUint64(8 * row, true);
  return { cells: readCells<unknown[]>(vector, [], exact) };
}

function factor(vector: Vector, holdsFactors: boolean): Stored {
  // Each batch may bring its own dictionary.
  const levelOf = new Map<unknown, number>();
  const recodings = new Map<Batch["dictionary"], number[]>();
  for (const { dictionary } of vector.data) {
    if (recodings.has(dictionary)) continue;
    const learn = (value: unknown) =>
      levelOf.get(value) ?? levelOf.set(value, levelOf.size).size - 1;
    recodings.set(dictionary, Array.from(dictionary ?? [], learn));
  }
  const { indices, ordered, isOrdered } = vector.type;
  const index = integersOf(indices);
  const cells = readCells(
    vector,
    new Float64Array(vector.length),
    (view, row, batch) => recodings.get(batch.dictionary)?.[index(view, row)] ?? NaN,
  );
  const labels = [...levelOf.keys()].map((value) => (value === null ? null : String(value)));
  const isChosen = Boolean(ordered ?? isOrdered) || (holdsFactors && areArranged(labels));
  // Elsewhere a dictionary only saves space, and its texts are read as any others.
  if (!isChosen && !holdsFactors) return { cells: Array.from(cells, (level) => labels[level]) };
  return { cells, levels: { labels, ordered: isChosen } };
}

/** A dictionary of numbers or dates stands for its values. */
function expand(vector: Vector): Stored {
  const known = new Map<unknown, Stored>();
  for (const { dictionary } of vector.data)
    if (!known.has(dictionary)) known.set(dictionary, storedVector(dictionary as Vector, false));
  const index = integersOf(vector.type.indices);
  const cells = readCells<unknown[]>(
    vector,
    [],
    (view, row, batch) => known.get(batch.dictionary)?.cells[index(view, row)],
  );
  return { ...[...known.values()][0], cells };
}

function storedVector(vector: Vector, holdsFactors: boolean): Stored {
  const { typeId, bitWidth, precision, scale = 0, unit, signed, isSigned } = vector.type;
  switch (typeId) {
    case ARROW.dictionary: {
      const values = (vector.data[0]?.dictionary as Vector | undefined)?.type.typeId ?? 5;
      return [5, 20, 24].includes(values) ? factor(vector, holdsFactors) : expand(vector);
    }
    case ARROW.int:
      return wholeNumbers(vector, bitWidth ?? 32, signed ?? isSigned ?? true);
    case ARROW.decimal:
      if (scale === 0) return wholeNumbers(vector, bitWidth ?? 128, true);
      return { cells: numbers(vector, integers(bitWidth ?? 128), 10 ** scale) };
    case ARROW.date:
      return {
        cells: numbers(vector, integers(unit ? 64 : 32), unit ? MS_PER_DAY : 1),
        date: true,
      };
    case ARROW.timestamp:
      return { cells: numbers(vector, integers(64), unitsPerDay(unit)), date: true };
    case ARROW.time:
    case ARROW.duration: {
      const bits = typeId === ARROW.time ? bitWidth : 64;
      return { cells: numbers(vector, integers(bits), unitsPerDay(unit)), duration: true };
    }
    case ARROW.float:
      if (precision === 2)
        return { cells: numbers(vector, (v, row) => v.getFloat64(8 * row, true)) };
      if (precision === 1)
        return { cells: numbers(vector, (v, row) => v.getFloat32(4 * row, true)) };
  }
  return { cells: PLAIN_CELLS.includes(typeId) ? [...vector] : [NO_SINGLE_VALUE] };
}

/** R and pandas make a dictionary of a factor, whose order may have been chosen. */
export const comesFromFactors = ({ schema }: ArrowTable) =>
  ["r", "pandas"].some((key) => schema.metadata?.has(key));

export function arrowColumn(table: ArrowTable, at: number, holdsFactors = comesFromFactors(table)) {
  return storedVector(table.getChildAt(at) as Vector, holdsFactors);
}
