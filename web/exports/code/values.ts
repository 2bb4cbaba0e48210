// What is computed in each row, in terms that R and Stata can both be written from.
import type { TextColumn } from "ogive";

/** Null is missing. */
export type Constant = string | number | null;

export interface Value {
  /**
   * A function or operator of R, or `constant`, `column`, `lookup`, `list`, `band`, `complete` (no
   * argument is missing) or `holds` (a test is true, and not false or missing).
   */
  op: string;
  type: "number" | "text" | "test";
  args: Value[];
  /** Of a constant, itself. Of a column, its name in the script. */
  value?: Constant;
  /** Of a lookup: where `args[0]` equals a first, the second. Elsewhere, `args[1]`. */
  pairs?: [Constant, Constant][];
  keyword?: string;
  /** Of text: the labels and codes that it is known to have. */
  coding?: Pick<TextColumn, "labels" | "numberCodes" | "stringCodes">;
}

/** Says what a language cannot do, in words that follow "has no equivalent of". */
export class NoEquivalent extends Error {}

export function lacks(what: string): never {
  throw new NoEquivalent(what);
}

export function constant(value: Constant, type?: Value["type"]): Value {
  return {
    op: "constant",
    type: type ?? (typeof value === "string" ? "text" : "number"),
    args: [],
    value,
  };
}

export const column = (name: string, type: Value["type"] = "number"): Value => ({
  op: "column",
  type,
  args: [],
  value: name,
});

const TESTS = [
  "==",
  "!=",
  "<",
  ">",
  "<=",
  ">=",
  "&",
  "|",
  "!",
  "%in%",
  "is.na",
  "is.infinite",
  "complete",
  "holds",
];

export function apply(op: string, ...given: (Value | Constant)[]): Value {
  const args = given.map((arg) => (arg !== null && typeof arg === "object" ? arg : constant(arg)));
  return { op, args, type: TESTS.includes(op) ? "test" : "number" };
}

export const allOf = (tests: Value[]) =>
  tests.length > 0 ? tests.reduce((a, b) => apply("&", a, b)) : apply("==", 1, 1);

export const isKnown = (value: Value) => apply("!", apply("is.na", value));

export const asTest = (value: Value) => (value.type === "test" ? value : apply("!=", value, 0));

/** A test as 1 or 0. Anything else stays as it is. */
export const stored = (value: Value) =>
  value.type === "test" ? apply("as.numeric", value) : value;

export function asText(value: Value): Value {
  if (value.type === "text") return value;
  if (value.op !== "constant") return { ...apply("as.character", stored(value)), type: "text" };
  return constant(value.value === null ? null : String(value.value), "text");
}

/** Missing where the test is. */
export function choice(test: Value, yes: Value | Constant, no: Value | Constant): Value {
  const branches = apply("ifelse", yes, no).args;
  const isText = branches.some(({ type }) => type === "text");
  const args = [asTest(test), ...branches.map(isText ? asText : stored)];
  return { op: "ifelse", type: isText ? "text" : "number", args };
}

export function lookup(
  key: Value,
  given: [Constant, Constant][],
  otherwise = constant(null),
): Value {
  const isText = otherwise.type === "text" || given.some(([, to]) => typeof to === "string");
  const pairs = given.map(([from, to]): [Constant, Constant] => [
    from,
    isText && to !== null ? String(to) : to,
  ]);
  const args = [stored(key), isText ? asText(otherwise) : otherwise];
  return { op: "lookup", type: isText ? "text" : "number", args, pairs };
}

/** The first for 1, the second for 2, and so on. */
export const byPlace = (place: Value, items: readonly Constant[]) =>
  lookup(
    place,
    items.map((item, k) => [k + 1, item]),
  );

/** The label or number that a user means by `given`, which may be a file's code for a label. */
export function meaning({ type, coding }: Value, given: Constant): Constant {
  if (given === null) return null;
  if (type !== "text") return Number.isNaN(Number(given)) ? null : Number(given);
  const text = String(given);
  if (!coding || coding.labels.includes(text)) return text;
  const place = (coding.numberCodes ?? coding.stringCodes)?.map(String).indexOf(text) ?? -1;
  const isSameNumber = (label: string) => label.trim() !== "" && Number(label) === Number(text);
  return coding.labels[place] ?? coding.labels.find(isSameNumber) ?? text;
}

/** Labels give their codes, and true and false give 1 and 0. */
export function asNumber(value: Value): Value {
  if (value.type !== "text") return value;
  const { labels = [], numberCodes } = value.coding ?? {};
  if (numberCodes)
    return lookup(
      value,
      labels.map((label, k) => [label, numberCodes[k] as number]),
    );
  return isLogical(labels) ? apply("==", value, "true") : apply("as.numeric", value);
}

export const isLogical = (labels: string[]) =>
  labels.length > 0 && labels.every((label) => label === "true" || label === "false");

/** The band that each number is in, counting from 1. The outer limits are infinite. */
export function bandOf(number: Value, cuts: readonly number[], right: boolean): Value {
  return apply("band", number, apply("list", ...cuts), Number(right));
}
