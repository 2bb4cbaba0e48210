import { type Fit, summary } from "ogive";

const WIDTH = 88;
const MOST_ITEMS = 12;
const DEEPEST = 4;

const isFit = (value: object): value is Fit => "formatVersion" in value && "coefficients" in value;

function literal(value: unknown, depth: number): string {
  if (typeof value === "number")
    return String(Number.isInteger(value) ? value : Number(value.toPrecision(5)));
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value !== "object" || value === null) return String(value);
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  if (depth > DEEPEST) return isList ? "[…]" : "{…}";
  const all = isList ? Array.from(value as ArrayLike<unknown>) : [];
  const parts = isList
    ? all.slice(0, MOST_ITEMS).map((item) => literal(item, depth + 1))
    : Object.entries(value).map(([key, item]) => `${key}: ${literal(item, depth + 1)}`);
  if (all.length > MOST_ITEMS) parts.push(`… ${all.length - MOST_ITEMS} more`);
  const [open, close] = isList ? "[]" : "{}";
  const line = isList ? `[${parts.join(", ")}]` : `{ ${parts.join(", ")} }`;
  const isFlat = isList && all.every((item) => typeof item !== "object");
  if (isFlat || (line.length + 2 * depth <= WIDTH && !line.includes("\n"))) return line;
  const indent = "  ".repeat(depth);
  return `${open}\n${parts.map((part) => `${indent}  ${part},\n`).join("")}${indent}${close}`;
}

/** A value as a console would show it, rounded and cut short. A fit is shown by its summary. */
export function printed(value: unknown): string {
  if (typeof value === "string") return value;
  return typeof value === "object" && value !== null && isFit(value)
    ? summary(value)
    : literal(value, 0);
}
