import type { StoredVariable } from "../stored-columns.js";
import { attribute, namesOf, numbersOf, type RObject, textsOf } from "./objects.js";

function valueLabelsOf(vector: RObject): Pick<StoredVariable, "valueLabels" | "textLabels"> {
  // haven's name for them, and then foreign's.
  const labels = attribute(vector, vector.attributes?.has("labels") ? "labels" : "value.labels");
  const names = namesOf(labels);
  if (names.length === 0) return {};
  const numbers = numbersOf(labels);
  if (!numbers)
    return {
      textLabels: new Map(textsOf(labels).map((code, at) => [code ?? "", names[at] ?? ""])),
    };
  const pairs = Array.from(numbers, (code, at) => [code, names[at] ?? ""] as const);
  return { valueLabels: new Map(pairs.filter(([code]) => !Number.isNaN(code))) };
}

/** haven keeps the values that SPSS declares missing, and lists them beside the column. */
function withoutDeclared(cells: ArrayLike<unknown>, vector: RObject): ArrayLike<unknown> {
  const declared = attribute(vector, "na_values");
  const listed: unknown[] = [...(numbersOf(declared) ?? textsOf(declared))];
  const [low = Infinity, high = -Infinity] = numbersOf(attribute(vector, "na_range")) ?? [];
  if (listed.length === 0 && low > high) return cells;
  const isMissing = (cell: unknown) =>
    listed.includes(cell) || (typeof cell === "number" && cell >= low && cell <= high);
  return Array.from(cells, (cell) => (isMissing(cell) ? null : cell));
}

/** Adds what haven, Hmisc and foreign record in the attributes of a `vector`. */
export function withAttributes(stored: StoredVariable, vector: RObject): StoredVariable {
  const [label] = textsOf(attribute(vector, "label"));
  const [unit] = stored.duration ? [] : textsOf(attribute(vector, "units"));
  const named = { ...stored, ...(label && { label }), ...(unit && { unit }) };
  if (stored.levels || stored.date) return named;
  const { valueLabels, textLabels } = valueLabelsOf(vector);
  const cells = withoutDeclared(stored.cells, vector);
  const isText = textLabels && Array.prototype.some.call(cells, (cell) => typeof cell === "string");
  return { ...named, cells, valueLabels, textLabels: isText ? textLabels : undefined };
}
