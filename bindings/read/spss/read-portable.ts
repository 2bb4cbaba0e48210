import type { Context } from "../../data/context.js";
import { checkShape } from "../../data/limits.js";
import { fieldDecoder } from "../field-decoder.js";
import type { Reading } from "../reading.js";
import { type StoredVariable, storedColumns } from "../stored-columns.js";
import { DATE_FORMATS, daysOf, pointOutWeight } from "./conventions.js";
import { PortableFields } from "./portable-fields.js";

type Value = number | string;

interface PortableVariable {
  name: string;
  label: string;
  isText: boolean;
  date: boolean;
  readValue(): Value;
  /** Ranges, ends included. */
  missing: [low: Value, high: Value][];
  labels: Map<Value, string>;
  cells: Value[];
}

/** Later releases of SPSS add this to the number of a date format. */
const FORMAT_SHIFT = 82;

function readVariable(fields: PortableFields, text: () => string): PortableVariable {
  const { file } = fields;
  const isText = fields.count() > 0;
  const name = text();
  const [format = 0] = file.repeat(6, () => fields.count());
  const date = !isText && DATE_FORMATS.includes(format % FORMAT_SHIFT);
  const readValue = isText ? text : () => fields.number();
  const missing: PortableVariable["missing"] = [];
  let label = "";
  for (;;) {
    if (file.accept("8")) {
      const value = readValue();
      missing.push([value, value]);
    } else if (file.accept("9")) missing.push([-Infinity, readValue()]);
    else if (file.accept("A")) missing.push([readValue(), Infinity]);
    else if (file.accept("B")) missing.push([readValue(), readValue()]);
    else if (file.accept("C")) label = text();
    else return { name, label, isText, date, readValue, missing, labels: new Map(), cells: [] };
    if (missing.length > 4) throw file.damaged("a variable's description is invalid");
  }
}

function readValueLabels(
  fields: PortableFields,
  variables: PortableVariable[],
  text: () => string,
) {
  const { file } = fields;
  const owners = file.repeat(fields.count(), () => {
    const wanted = text().toUpperCase();
    const owner = variables.find(({ name }) => name.toUpperCase() === wanted);
    if (!owner) throw file.damaged("value labels name an unknown variable");
    return owner;
  });
  const [first] = owners;
  if (!first) throw file.damaged("value labels name no variable");
  const labels = new Map(file.repeat(fields.count(), () => [first.readValue(), text()] as const));
  for (const owner of owners)
    owner.labels = owner.labels.size ? new Map([...owner.labels, ...labels]) : labels;
}

function stored({ isText, date, label, missing, labels, cells }: PortableVariable): StoredVariable {
  const isMissing = (value: Value) => missing.some(([low, high]) => value >= low && value <= high);
  if (isText) {
    const texts = cells.map((value) => (isMissing(value) ? null : value));
    return {
      cells: texts,
      label,
      textLabels: new Map([...labels].map(([code, name]) => [String(code), name])),
    };
  }
  const convert = date ? daysOf : Number;
  const numbers = Float64Array.from(cells, (value) =>
    isMissing(value) ? NaN : convert(Number(value)),
  );
  return { cells: numbers, label, date, valueLabels: labels as Map<number, string> };
}

/** Reads an SPSS portable file (.por). */
export function readPortable(bytes: Uint8Array, context: Context): Reading {
  const fields = new PortableFields(bytes);
  const { file } = fields;
  const { encoding } = context.options;
  const decode = fieldDecoder(encoding, context);
  const text = () => decode(fields.text()).trimEnd();
  // The version, and the date and time of writing.
  file.skip(1);
  file.repeat(2, () => fields.text());
  const variables: PortableVariable[] = [];
  let weight: string | undefined;
  while (!file.accept("F")) {
    if (["1", "2", "3"].some((tag) => file.accept(tag))) fields.text();
    else if (file.accept("4") || file.accept("5")) fields.count();
    else if (file.accept("6")) weight = text();
    else if (file.accept("7")) checkShape(0, variables.push(readVariable(fields, text)));
    else if (file.accept("D")) readValueLabels(fields, variables, text);
    else if (file.accept("E")) file.repeat(fields.count(), () => fields.text());
    else
      throw file.damaged(file.remaining > 0 ? "a record is of an unknown kind" : "it ends early");
  }
  if (variables.length === 0) throw file.damaged("it has no variables");

  let rowCount = 0;
  while (!fields.atEnd()) {
    checkShape(++rowCount, variables.length);
    for (const { cells, readValue } of variables) cells.push(readValue());
  }
  const names = variables.map(({ name }) => name);
  const columns = storedColumns(
    names,
    rowCount,
    (at) => stored(variables[at] as PortableVariable),
    context,
  );
  pointOutWeight(columns[names.indexOf(weight ?? "")]?.name, context);
  return { columns, detected: { format: "spss", ...(encoding && { encoding }) } };
}
