import type { Context } from "../../data/context.js";
import { Draft } from "../../data/draft.js";
import { checkShape } from "../../data/limits.js";
import { quote, tidy } from "../../data/text.js";
import { ByteReader, untilZero } from "../byte-reader.js";
import { fieldDecoder } from "../field-decoder.js";
import { columnsOfVariables, type Variable } from "../labelled.js";
import { nameColumns } from "../names.js";
import type { Reading } from "../reading.js";
import { caseBytes, forEachCase, SYSTEM_MISSING } from "./cases.js";
import { readDictionary } from "./dictionary.js";
import { declaredEncoding, type Field, fieldsOf } from "./fields.js";

/** DATE, DATETIME, ADATE, JDATE, MOYR, QYR, WKYR, EDATE, SDATE and YMDHMS. */
const DATE_FORMATS = [20, 22, 23, 24, 28, 29, 30, 38, 39, 41];
/** SPSS counts seconds from 14 October 1582. */
const SECONDS_TO_1970 = 12_219_379_200;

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
      draft.setNumber(row, date ? (value - SECONDS_TO_1970) / 86_400 : value);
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
    if (field.record.width > 0) return textReader(field, draft, decode);
    const valueLabels = new Map(
      field.record.valueLabels.map(([code, label]) => [file.over(code).float64(), decode(label)]),
    );
    return { ...numberReader(field, draft, file), valueLabels };
  });
  const found = forEachCase(data, dictionary, (slots, row) => {
    for (const reader of readers) reader.read(slots, row);
  });
  if (found < rowCount) throw file.damaged(`it has ${found} of its ${rowCount} rows`);

  const weight = names[fields.findIndex((field) => field.record === dictionary.weight)];
  if (weight !== undefined) {
    const message = `SPSS weights this file by ${quote(weight)}. A model does so only if its "weights" name that column, which is right for counts of cases and wrong for sampling weights.`;
    context.warn("assumed", message, weight);
  }
  return {
    columns: columnsOfVariables(readers, context),
    detected: { format: "spss", ...(encoding && { encoding }) },
  };
}
