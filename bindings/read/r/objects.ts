import { checkLimit } from "../../data/limits.js";
import { NA_INTEGER } from "./source.js";

type Contents =
  | { kind: "logical" | "integer"; values: Int32Array }
  | { kind: "double"; values: Float64Array }
  | { kind: "raw"; values: Uint8Array }
  | { kind: "text"; values: (string | null)[] }
  | { kind: "list"; values: RObject[] }
  | { kind: "pairs"; values: RObject[]; tags: string[] }
  /** A vector that R wrote as the way to make it, such as 1:1e9. `unfold` makes it. */
  | { kind: "folded"; method: string; state: RObject }
  /** A function, an environment or anything else that holds no data. */
  | { kind: "other" };

export type RObject = Contents & { attributes?: Map<string, RObject> | undefined };

export const OTHER: RObject = { kind: "other" };

function sequence(state: RObject): RObject {
  const [length = 0, first = 0, step = 0] = state.kind === "double" ? state.values : [];
  checkLimit("rows", length);
  return { kind: "double", values: Float64Array.from({ length }, (_, at) => first + at * step) };
}

/** Numbers that R had yet to turn into text, which it does with 15 digits. */
function spelled(numbers: RObject): RObject {
  const spell = (value: number) =>
    Number.isNaN(value) ? null : String(Number(value.toPrecision(15)));
  return { kind: "text", values: Array.from(numbersOf(numbers) ?? [], spell) };
}

export function unfold(object: RObject = OTHER): RObject {
  if (object.kind !== "folded") return object;
  const { method, state, attributes } = object;
  const inner = state.kind === "pairs" || state.kind === "list" ? unfold(state.values[0]) : OTHER;
  if (method.startsWith("compact_")) return { ...sequence(state), attributes };
  if (method === "deferred_string") return { ...spelled(inner), attributes };
  return { ...(method.startsWith("wrap_") ? inner : OTHER), attributes };
}

export const attribute = (object: RObject, name: string) => unfold(object.attributes?.get(name));

/** A copy, with NaN for NA. */
export function numbersOf(object: RObject): Float64Array | undefined {
  if (object.kind === "double") return object.values.slice();
  if (object.kind !== "integer" && object.kind !== "logical") return undefined;
  return new Float64Array(object.values).map((value) => (value === NA_INTEGER ? NaN : value));
}

export const textsOf = (object: RObject) => (object.kind === "text" ? object.values : []);

export const namesOf = (object: RObject) =>
  object.kind === "pairs"
    ? object.tags
    : textsOf(attribute(object, "names")).map((name) => name ?? "");

/** The items of a list, with their names. */
export function entriesOf(object: RObject): [name: string, item: RObject][] {
  if (object.kind !== "list" && object.kind !== "pairs") return [];
  const names = namesOf(object);
  return object.values.map((item, at) => [names[at] ?? "", item]);
}

export const inherits = (object: RObject, name: string) =>
  textsOf(attribute(object, "class")).includes(name);
