import type { Context } from "../../data/context.js";
import { Draft } from "../../data/draft.js";
import { checkShape } from "../../data/limits.js";
import { tidy } from "../../data/text.js";
import { ByteReader, untilZero } from "../byte-reader.js";
import { fieldDecoder } from "../field-decoder.js";
import { columnsOfVariables, type Variable } from "../labelled.js";
import { nameColumns } from "../names.js";
import type { Reading } from "../reading.js";
import { caseBytes, forEachCase, SYSTEM_MISSING } from "./cases.js";
import { DATE_FORMATS, daysOf, pointOutWeight } from "./conventions.js";
import { readDictionary } from "./dictionary.js";
import { declaredEncoding, type Field, fieldsOf } from "./fields.js";

interface FieldReader extends Variable {
  read(slots: ByteReader, row: number): void;
}

function numberReader({ record }: Field, draft: Draft, file: ByteReader): FieldReader {
  const numberIn = (bytes: Uint8Array) => file.over(bytes).float64();
  const missing = [SYSTEM_MISSING, ...record.missingValues.map(numberIn)];
  const [low, high] = record.missingRange ?? [Infinity, -Infinity];
  const date = DATE_FORMATS.includes(record.formatType);
  return {
    draft,
    date,
    read(slots, row) {
      slots.position = 8 * record.slot;
      const value = slots.float64();
      if (missing.includes(value) || (value >= low && value <= high)) return;
      draft.setNumber(row, date ? daysOf(value) : value);
    },
  };
}

function textReader(
  field: Field,
  draft: Draft,
  decode: (bytes: Uint8Array) => string,
): FieldReader {
  const textIn = (bytes: Uint8Array) => decode(untilZero(bytes)).trimEnd();
  const { missingValues, valueLabels } = field.record;
  const missing = missingValues.map(textIn);
  const labels = new Map(valueLabels.map(([value, label]) => [tidy(textIn(value)), textIn(label)]));
  const cells: (string | undefined)[] = [];
  const joined = new Uint8Array(field.segments.reduce((sum, { width }) => sum + width, 0));
  return {
    draft,
    ...(labels.size > 0 && { coded: { cells, labels } }),
    read(slots, row) {
      let at = 0;
      for (const { slot, width } of field.segments) {
        joined.set(slots.bytes.subarray(8 * slot, 8 * slot + width), at);
        at += width;
      }
      const text = textIn(joined);
      const isMissing = missing.includes(text);
      if (labels.size > 0) cells[row] = isMissing ? undefined : tidy(text);
      else if (!isMissing) draft.setText(row, text);
    },
  };
}

/** Reads an SPSS system file: .sav, with or without compression, or .zsav. */
export async function readSpss(bytes: Uint8Array, context: Context): Promise<Reading> {
  const file = new ByteReader(bytes, "SPSS");
  const dictionary = readDictionary(file);
  const encoding = context.options.encoding ?? declaredEncoding(file, dictionary);
  const decode = fieldDecoder(encoding, context);
  const fields = fieldsOf(file, dictionary, decode);
  checkShape(dictionary.caseCount, fields.length);

  const data = await caseBytes(file, dictionary);
  const rowCount =
    dictionary.caseCount < 0 ? forEachCase(data, dictionary, () => {}) : dictionary.caseCount;
  checkShape(rowCount, fields.length);
  if (rowCount * dictionary.slotCount > data.bytes.length) throw file.damaged("it ends early");

  const names = nameColumns(
    fields.map((field) => field.name),
    context,
  );
  const readers = fields.map((field, at) => {
    const name = names[at] ?? "";
    const draft = new Draft(name, rowCount, context.missingIn(name));
    const label = decode(field.record.label);
    if (field.record.width > 0) return { ...textReader(field, draft, decode), label };
    const valueLabels = new Map(
      field.record.valueLabels.map(([code, label]) => [file.over(code).float64(), decode(label)]),
    );
    return { ...numberReader(field, draft, file), label, valueLabels };
  });
  const found = forEachCase(data, dictionary, (slots, row) => {
    for (const reader of readers) reader.read(slots, row);
  });
  if (found < rowCount) throw file.damaged(`it has ${found} of its ${rowCount} rows`);

  const weight = names[fields.findIndex((field) => field.record === dictionary.weight)];
  pointOutWeight(weight, context);
  return {
    columns: columnsOfVariables(readers, context),
    detected: { format: "spss", ...(encoding && { encoding }) },
  };
}
