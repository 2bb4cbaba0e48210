// A fit or prediction can hold millions of numbers in plain arrays, which `postMessage` clones one
// by one, freezing a page for seconds. They cross between threads as typed arrays instead.

import type { Column } from "../types/table.js";
import type { ComputeTask } from "./protocol.js";

const SHORTEST_PACKED = 1000;

/** A packed array's first element says what NaN stands for in the rest. */
const NAN_IS_NULL = 1;

/** Copies a JSON-like value with its long number arrays packed; adds their buffers to `transfer`. */
export function pack<Value>(value: Value, transfer: ArrayBuffer[]): Value {
  const packed = Array.isArray(value) && value.length >= SHORTEST_PACKED && packNumbers(value);
  if (!packed) return mapParts(value, (part) => pack(part, transfer));
  transfer.push(packed.buffer);
  return packed as Value;
}

/** Copying a column and moving the copy is much quicker than letting `postMessage` clone it. */
export function packTask(task: ComputeTask, transfer: ArrayBuffer[]): ComputeTask {
  const moved = <Values extends { buffer: ArrayBuffer }>(copy: Values): Values => {
    transfer.push(copy.buffer);
    return copy;
  };
  const copyOf = (column: Column): Column =>
    column.type === "number"
      ? { ...column, values: moved(new Float64Array(column.values)) }
      : { ...column, codes: moved(new Int32Array(column.codes)) };
  const { data } = task;
  return {
    ...task,
    request: pack(task.request, transfer),
    data: data && { ...data, table: { ...data.table, columns: data.table.columns.map(copyOf) } },
  };
}

export function unpack<Value>(value: Value): Value {
  if (!(value instanceof Float64Array)) return mapParts(value, unpack);
  if (value[0] === NAN_IS_NULL) {
    return Array.from(value.subarray(1), (item) => (Number.isNaN(item) ? null : item)) as Value;
  }
  // V8 learns from each literal what its arrays hold. This one only ever holds doubles, so they are
  // stored flat and not as an object each.
  const numbers = [0.5];
  numbers.length = value.length - 1;
  for (let i = 0; i < numbers.length; i++) numbers[i] = value[i + 1] as number;
  return numbers as Value;
}

function packNumbers(items: unknown[]): Float64Array<ArrayBuffer> | undefined {
  const packed = new Float64Array(items.length + 1);
  let hasNaN = false;
  for (let i = 0; i < items.length; i++) {
    const item = items[i];
    if (item === null) packed[0] = NAN_IS_NULL;
    else if (typeof item !== "number") return undefined;
    else if (Number.isNaN(item)) hasNaN = true;
    packed[i + 1] = item ?? Number.NaN;
  }
  return hasNaN && packed[0] === NAN_IS_NULL ? undefined : packed;
}

function mapParts<Value>(value: Value, change: (part: unknown) => unknown): Value {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(change) as Value;
  const entries = Object.entries(value).map(([key, part]) => [key, change(part)]);
  return Object.fromEntries(entries) as Value;
}
