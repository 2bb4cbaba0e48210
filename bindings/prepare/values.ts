// The steps that change one column's values, or its name in print.

import { wordsOf } from "../data/column-labels.js";
import { checkLimit } from "../data/limits.js";
import { quote } from "../data/text.js";
import type { LabelStep, MissingStep, RecodeStep } from "../types/steps.js";
import type { Column, NumberColumn, TextColumn } from "../types/table.js";
import { isNear, numberIn, placeOf, withoutUnusedLabels } from "./columns.js";
import { refuse, type Work } from "./work.js";

type NewValue = string | number | null;
type Changes = [old: string, next: NewValue][];

interface Changed {
  column: Column;
  /** For each change, how many cells it met. */
  hits: number[];
}

const MS_PER_DAY = 86_400_000;

/** The number that a typed value stands for in this column, or NaN. */
function numberFor({ date }: NumberColumn, text: string): number {
  return date && /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) / MS_PER_DAY : numberIn(text);
}

function refuseTwice(column: Column, changes: Changes, meanings: number[]): void {
  meanings.forEach((meaning, i) => {
    const first = meanings.indexOf(meaning);
    if (first < 0 || changes[first]?.[1] === changes[i]?.[1]) return;
    const [a, b] = [first, i].map((at) => quote(changes[at]?.[0] ?? ""));
    refuse("ambiguous", `${a} and ${b} are one value of ${quote(column.name)}. List it once.`);
  });
}

function changeNumbers(column: NumberColumn, changes: Changes): Changed {
  const olds = changes.map(([old]) => numberFor(column, old));
  refuseTwice(column, changes, olds);
  const news = changes.map(([, next]) => (next === null ? Number.NaN : Number(next)));
  const hits = changes.map(() => 0);
  const values = column.values.slice();
  for (let row = 0; row < values.length; row++) {
    for (let i = 0; i < olds.length; i++) {
      if (!isNear(values[row] as number, olds[i] as number)) continue;
      values[row] = news[i] as number;
      (hits[i] as number)++;
      break;
    }
  }
  return { column: { ...column, values }, hits };
}

function asCategories(column: NumberColumn): TextColumn {
  const sorted = [...new Set(column.values)].filter((x) => !Number.isNaN(x)).sort((a, b) => a - b);
  checkLimit("different labels in one column", sorted.length);
  const labels: string[] = [];
  const places = new Map<number, number>();
  for (const value of sorted) {
    const label = String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
    if (label !== labels.at(-1)) labels.push(label);
    places.set(value, labels.length - 1);
  }
  const codes = new Int32Array(column.values.length);
  for (let row = 0; row < codes.length; row++)
    codes[row] = places.get(column.values[row] as number) ?? -1;
  return { name: column.name, type: "text", codes, labels, ordered: true, ...wordsOf(column) };
}

/** Labels that are all numbers make a column of numbers, as they would in a file. */
function asNumbersIfAll(column: TextColumn): Column {
  const numbers = column.labels.map(numberIn);
  if (!numbers.every((x) => Math.abs(x) <= Number.MAX_SAFE_INTEGER)) return column;
  const values = new Float64Array(column.codes.length);
  for (let row = 0; row < values.length; row++)
    values[row] = numbers[column.codes[row] as number] ?? Number.NaN;
  return { name: column.name, type: "number", values, ...wordsOf(column) };
}

/** A merged level stands where the first of its parts did. */
function changeLabels(column: TextColumn, changes: Changes): Changed {
  const olds = changes.map(([old]) => placeOf(column, old));
  refuseTwice(
    column,
    changes,
    olds.map((place) => (place < 0 ? Number.NaN : place)),
  );
  const newOf = new Map(olds.map((place, i) => [place, changes[i]?.[1]]));
  const newPlaces = new Map<string, number>();
  const places = column.labels.map((label, code) => {
    const next = newOf.has(code) ? newOf.get(code) : label;
    if (next == null) return -1;
    if (!newPlaces.has(String(next))) newPlaces.set(String(next), newPlaces.size);
    return newPlaces.get(String(next)) as number;
  });
  const counts = new Int32Array(places.length);
  const codes = new Int32Array(column.codes.length).fill(-1);
  for (let row = 0; row < codes.length; row++) {
    const code = column.codes[row] as number;
    if (code < 0) continue;
    codes[row] = places[code] as number;
    (counts[code] as number)++;
  }
  // The file's codes hold only while each label has one, and no label could be taken for one.
  const { numberCodes, stringCodes, ...rest } = column;
  const stays = (_: unknown, code: number) => places[code] !== -1;
  const keepsCodes =
    places.filter(stays).length === newPlaces.size &&
    changes.every(([, next]) => next === null || Number.isNaN(numberIn(String(next))));
  const changed = withoutUnusedLabels({
    ...rest,
    codes,
    labels: [...newPlaces.keys()],
    ...(keepsCodes && numberCodes && { numberCodes: numberCodes.filter(stays) }),
    ...(keepsCodes && stringCodes && { stringCodes: stringCodes.filter(stays) }),
  });
  const isCoded = changed.numberCodes ?? changed.stringCodes;
  const wereNumbers = column.labels.every((label) => !Number.isNaN(numberIn(label)));
  // Numbers that were read as categories on purpose stay so, unless numbers are asked for.
  const staysText = isCoded || (wereNumbers && !changes.some(([, to]) => typeof to === "number"));
  return {
    column: staysText ? changed : asNumbersIfAll(changed),
    hits: olds.map((place) => counts[place] ?? 0),
  };
}

function change(work: Work, name: string, changes: Changes, into: string): void {
  const source = work.column(name);
  const makesText = changes.some(([, next]) => typeof next === "string");
  if (source.type === "number" && source.date && makesText)
    refuse("bad-value", `${quote(name)} holds dates, which cannot be recoded as categories.`);
  const { column, hits } =
    source.type === "number" && !makesText
      ? changeNumbers(source, changes)
      : changeLabels(source.type === "text" ? source : asCategories(source), changes);
  const absent = changes.filter((_, i) => hits[i] === 0).map(([old]) => quote(old));
  if (absent.length > 0)
    work.warn(`${quote(name)} has no value ${absent.join(" or ")}. Check the spelling.`, into);
  work.counts.changed = hits.reduce((sum, count) => sum + count, 0);
  work.put({ ...column, name: into });
}

export function recode(work: Work, { recode: name, to, into = name }: RecodeStep): void {
  change(work, name, Object.entries(to), into);
}

export function markMissing(work: Work, { missing: name, codes }: MissingStep): void {
  const changes: Changes = [...new Set(codes.map(String))].map((code) => [code, null]);
  change(work, name, changes, name);
}

export function label(work: Work, { label: name, as, unit }: LabelStep): void {
  if (as === undefined && unit === undefined)
    refuse("bad-option", 'Give the label in "as", a "unit", or both.');
  work.put({ ...work.column(name), ...(as && { label: as }), ...(unit && { unit }) });
}
