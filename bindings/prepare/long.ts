import { checkShape } from "../data/limits.js";
import { quote } from "../data/text.js";
import type { LongStep } from "../types/steps.js";
import type { Column, NumberColumn, TextColumn } from "../types/table.js";
import { isEmpty, isMissing, show } from "./columns.js";
import { refuse, rowNumber, type Work } from "./work.js";

const kindOf = (column: Column) =>
  column.type === "text" ? "categories" : column.date ? "dates" : "numbers";

/** One order that agrees with each list's own, if they leave no doubt of it. */
function commonOrder(lists: string[][]): string[] | undefined {
  const order: string[] = [];
  for (let rest = lists.filter((list) => list.length > 0); rest.length > 0; ) {
    const heads = new Set(rest.map((list) => list[0] as string));
    const [next, ...rivals] = [...heads].filter((head) =>
      rest.every((list) => !list.includes(head, 1)),
    );
    if (next === undefined || rivals.length > 0) return undefined;
    order.push(next);
    rest = rest.map((list) => list.slice(list[0] === next ? 1 : 0)).filter((list) => list.length);
  }
  return order;
}

/** By label, the files' numeric codes, if every part has them and they agree. */
function commonCodes(parts: TextColumn[]): Map<string, number> | undefined {
  const codes = new Map<string, number>();
  for (const { labels, numberCodes } of parts) {
    if (!numberCodes) return undefined;
    for (const [i, label] of labels.entries()) {
      if ((codes.get(label) ?? numberCodes[i]) !== numberCodes[i]) return undefined;
      codes.set(label, numberCodes[i] as number);
    }
  }
  return new Set(codes.values()).size === codes.size ? codes : undefined;
}

function stackText(name: string, parts: Column[], rowCount: number): TextColumn {
  const texts = parts.filter((part) => part.type === "text");
  const fileCodes = commonCodes(texts);
  const order = fileCodes
    ? [...fileCodes].sort((a, b) => a[1] - b[1]).map(([label]) => label)
    : texts.every(({ ordered }) => ordered) && commonOrder(texts.map(({ labels }) => labels));
  const labels = order || [...new Set(texts.flatMap((part) => part.labels))];
  const placeOf = new Map(labels.map((label, place) => [label, place]));
  const codes = new Int32Array(rowCount * parts.length).fill(-1);
  parts.forEach((part, k) => {
    if (part.type !== "text") return;
    const places = part.labels.map((label) => placeOf.get(label));
    for (let row = 0; row < rowCount; row++)
      codes[row * parts.length + k] = places[part.codes[row] as number] ?? -1;
  });
  return {
    name,
    type: "text",
    codes,
    labels,
    ...(order && { ordered: true }),
    ...(fileCodes && { numberCodes: labels.map((label) => fileCodes.get(label) as number) }),
  };
}

function stackNumbers(name: string, parts: Column[], rowCount: number): NumberColumn {
  const values = new Float64Array(rowCount * parts.length).fill(Number.NaN);
  parts.forEach((part, k) => {
    if (part.type !== "number") return;
    for (let row = 0; row < rowCount; row++)
      values[row * parts.length + k] = part.values[row] as number;
  });
  const date = parts.some((part) => kindOf(part) === "dates");
  return { name, type: "number", values, ...(date && { date }) };
}

function stack(work: Work, name: string, sources: string[]): Column {
  const { table } = work;
  const parts = sources.map((source) => work.column(source));
  const [first, ...others] = parts.filter((part) => !isEmpty(part));
  const odd = first && others.find((part) => kindOf(part) !== kindOf(first));
  if (first && odd) {
    const holds = (column: Column) => {
      let row = 0;
      while (isMissing(column, row)) row++;
      return `${quote(column.name)} holds ${kindOf(column)} (${show(column, row)} in row ${rowNumber(table, row)})`;
    };
    refuse(
      "bad-value",
      `${holds(first)} and ${holds(odd)}, so they cannot be stacked. Mark any codes for missing, or give them one type when reading the file.`,
    );
  }
  const stacked = (first?.type === "text" ? stackText : stackNumbers)(name, parts, table.rowCount);
  const unit = parts[0]?.unit;
  return unit && parts.every((part) => part.unit === unit) ? { ...stacked, unit } : stacked;
}

function occasions(name: string, times: number[] | string[], size: number): Column {
  const codes = new Int32Array(size).map((_, i) => i % times.length);
  return typeof times[0] === "string"
    ? { name, type: "text", codes, labels: times as string[], ordered: true }
    : { name, type: "number", values: new Float64Array(codes).map((k) => times[k] as number) };
}

export function long(work: Work, step: LongStep): void {
  const groups = Object.entries(step.long);
  const times = step.times ?? groups[0]?.[1].map((_, k) => k + 1) ?? [];
  for (const [name, sources] of groups) {
    if (name.trim() === "") refuse("bad-option", "Give each stacked column a name.");
    if (sources.length === times.length) continue;
    refuse(
      "bad-option",
      `There are ${times.length} occasions, but ${quote(name)} stacks ${sources.length} columns. Give one column for each occasion.`,
    );
  }
  const size = work.table.rowCount * times.length;
  const stackedNames = groups.flatMap(([, sources]) => sources);
  checkShape(size, work.table.columns.length - stackedNames.length + groups.length + 1);
  const stacked = groups.map(([name, sources]) => stack(work, name, sources));
  work.remove(stackedNames);
  work.take(
    new Int32Array(size).map((_, i) => Math.floor(i / times.length)),
    step.id,
  );
  for (const column of [occasions(step.time, times, size), ...stacked]) work.add(column);
  // A doubt about the cells of a part is one about the whole.
  const warnings = work.table.warnings?.map((warning) => {
    const whole = groups.find(([, sources]) => sources.includes(warning.column ?? ""))?.[0];
    return whole === undefined ? warning : { ...warning, column: whole };
  });
  work.table = { ...work.table, warnings };
}
