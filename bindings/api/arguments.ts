import { describe, isRecord } from "../data/shape.js";
import { OgiveError } from "../errors.js";
import type { CallOptions } from "../types/spec.js";

/** Far deeper than any spec or fit; reached only by a value that contains itself. */
const MAX_DEPTH = 32;

/**
 * Copies a request as plain data. The call then runs on what was passed even if the caller goes on
 * to change it, and both routes refuse the same values.
 */
export function plainCopy<Value>(value: Value, path: string[] = []): Value {
  const refuse = (problem: string) =>
    new OgiveError("bad-option", `${path.slice(0, 4).join(".")} ${problem}.`);
  if (value == null || ["number", "string", "boolean"].includes(typeof value)) return value;
  if (path.length > MAX_DEPTH) throw refuse("contains itself or is nested too deeply");
  if (Array.isArray(value)) {
    if (holdsOnlyNumbers(value)) return value.slice() as Value;
    const itemPath = [...path, "item"];
    return Array.from(value, (item) => plainCopy(item, itemPath)) as Value;
  }
  if (ArrayBuffer.isView(value) && "length" in value) {
    return Array.from(value as ArrayLike<unknown>, Number) as Value;
  }
  if (value instanceof Promise) throw refuse("is a Promise. Await it first");
  if (!isRecord(value)) {
    throw refuse(`is ${describe(value)}. Use numbers, text, booleans, arrays or objects`);
  }
  const entries = Object.entries(value).map(([key, item]) => [
    key,
    plainCopy(item, [...path, key]),
  ]);
  return Object.fromEntries(entries) as Value;
}

/** A fit can hold a million numbers in one array, which need no visit one by one. */
export function holdsOnlyNumbers(items: unknown[]): boolean {
  for (let i = 0; i < items.length; i++) {
    if (typeof items[i] !== "number" && items[i] !== null) return false;
  }
  return true;
}

export function checkCallOptions(options: CallOptions | undefined): CallOptions {
  const refuse = (problem: string) => new OgiveError("bad-option", problem);
  if (options == null) return {};
  if (!isRecord(options as unknown)) {
    throw refuse("The last argument must be an object such as { signal, onProgress }.");
  }
  const { signal, onProgress, ...others } = options;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined) {
    throw refuse(
      `The last argument takes only signal and onProgress. Put ${unknown} in the spec or options before it.`,
    );
  }
  if (signal != null && typeof signal.throwIfAborted !== "function") {
    throw refuse("signal must be an AbortSignal, such as new AbortController().signal.");
  }
  if (onProgress != null && typeof onProgress !== "function") {
    throw refuse("onProgress must be a function.");
  }
  return { signal, onProgress };
}
