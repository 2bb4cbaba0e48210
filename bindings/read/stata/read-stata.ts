import type { Context } from "../../data/context.js";
import { MS_PER_DAY } from "../../data/dates.js";
import { Draft } from "../../data/draft.js";
import { pointOutDurations } from "../../data/stored.js";
import { ByteReader, untilZero } from "../byte-reader.js";
import { fieldDecoder } from "../field-decoder.js";
import { columnsOfVariables } from "../labelled.js";
import { nameColumns } from "../names.js";
import type { Reading } from "../reading.js";
import { type NumberType, readHeader, type StorageType } from "./header.js";
import { readTrailer } from "./trailer.js";

const SIZES = { byte: 1, int: 2, long: 4, float: 4, double: 8, strL: 8 };
/** Stata counts dates from 1 January 1960. */
const DAYS_TO_1970 = 3653;

const sizeOf = (type: StorageType) => (typeof type === "number" ? type : SIZES[type]);

/** The decimal that was typed, where one fits: the float nearest to 0.1 is read as 0.1. */
function widen(float: number): number {
  if (Number.isInteger(float)) return float;
  const typed = Number(float.toPrecision(7));
  return Math.fround(typed) === float ? typed : float;
}

/** The top of each type's range means missing: "." alone at first, then also ".a" to ".z". */
function readNumber(file: ByteReader, type: NumberType, release: number): number {
  const below = (value: number, limit: number) => (value < limit ? value : Number.NaN);
  const lettered = release < 113 ? 0 : 26;
  if (type === "byte") return below(file.int8(), 0x7f - lettered);
  if (type === "int") return below(file.int16(), 0x7fff - lettered);
  if (type === "long") return below(file.int32(), 0x7fffffff - lettered);
  return type === "float"
    ? widen(below(file.float32(), 2 ** 127))
    : below(file.float64(), 2 ** 1023);
}

/** How many of a variable's units make a day, if its format is that of a date or a clock time. */
function unitsPerDay(format: string): number | undefined {
  if (/^%-?t?d/.test(format)) return 1;
  return /^%-?t[cC]/.test(format) ? MS_PER_DAY : undefined;
}

/** A clock format without a date shows a duration or a time of day, unless the values are late dates. */
function holdsDurations(format: string, { numbers }: Draft): boolean {
  const isShort = (time: number) => !(Math.abs(time) >= DAYS_TO_1970 * MS_PER_DAY);
  return /^%-?t[cC]_*[Hh][HhMmSs:._aApP]*$/.test(format) && Boolean(numbers?.every(isShort));
}

/** Reads a Stata .dta file. */
export function readStata(bytes: Uint8Array, context: Context): Reading {
  const file = new ByteReader(bytes, "Stata");
  const header = readHeader(file);
  const { release, rowCount, types } = header;
  const encoding = context.options.encoding ?? (release > 117 ? "utf-8" : undefined);
  const decode = fieldDecoder(encoding, context);
  const rowSize = types.reduce<number>((sum, type) => sum + sizeOf(type), 0);
  let columnStart = file.skip(rowSize * rowCount);
  const { longTexts, labelSets } = readTrailer(file, header, decode);

  /** A strL cell is a variable's number in two to four bytes, then a row's number in the rest. */
  const readLongTexts = (draft: Draft, start: number) => {
    // ReadStat, and so haven, writes format 119 with the two bytes of format 118.
    for (const size of { 117: [4], 118: [2] }[release] ?? [3, 2]) {
      const texts = Array.from({ length: rowCount }, (_, row) => {
        file.position = start + row * rowSize;
        const key = `${file.unsigned(size)},${file.unsigned(8 - size)}`;
        return key === "0,0" ? "" : longTexts.get(key);
      });
      if (texts.includes(undefined)) continue;
      for (const [row, text = ""] of texts.entries()) draft.setText(row, text);
      return;
    }
    throw file.damaged("a long text is missing");
  };
  const names = nameColumns(header.names.map(decode), context);
  const [formats, setNames] = [header.formats.map(decode), header.labelSets.map(decode)];
  const variables = types.map((type, at) => {
    const name = names[at] ?? "";
    const draft = new Draft(name, rowCount, context.missingIn(name));
    const perDay = unitsPerDay(formats[at] ?? "");
    if (type === "strL") readLongTexts(draft, columnStart);
    else {
      for (let row = 0; row < rowCount; row++) {
        file.position = columnStart + row * rowSize;
        if (typeof type === "number") draft.setText(row, decode(untilZero(file.take(type))));
        else draft.setNumber(row, readNumber(file, type, release));
      }
    }
    columnStart += sizeOf(type);
    const date = perDay !== undefined && !holdsDurations(formats[at] ?? "", draft);
    if (perDay) {
      const origin = date ? DAYS_TO_1970 * perDay : 0;
      draft.numbers = draft.numbers?.map((value) => (value - origin) / perDay);
      if (!date) pointOutDurations(name, context);
    }
    const label = decode(header.labels[at] ?? new Uint8Array());
    return { draft, date, label, valueLabels: labelSets.get(setNames[at] ?? "") };
  });
  return {
    columns: columnsOfVariables(variables, context),
    detected: { format: "stata", ...(encoding && { encoding }) },
  };
}
