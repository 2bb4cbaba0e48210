import { checkShape } from "../data/limits.js";
import { quote } from "../data/text.js";
import type { SplitStep } from "../types/steps.js";
import type { Column, NumberColumn } from "../types/table.js";
import { bandLabels } from "./bands.js";
import { gather, isMissing, isNear, numberIn, placeOf, show } from "./columns.js";
import { refuse, rowNumber, type Work } from "./work.js";

/** A cut within rounding error of an end would leave a piece of no length. */
const isBefore = (a: number, b: number) => a < b && !isNear(a, b);

/** The value, or for text the place of the label, that says that a piece had no event. */
function censoredIn(work: Work, event: Column, given: SplitStep["censored"]): number {
  const name = quote(event.name);
  const ask = `Say in "censored" which value of ${name} means that there was no event.`;
  if (event.type === "text") {
    const place =
      given === undefined
        ? event.labels.findIndex(
            (label, i) => /^false$/i.test(label) || event.numberCodes?.[i] === 0,
          )
        : placeOf(event, given);
    if (place >= 0) return place;
    if (given === undefined) refuse("bad-option", ask);
    // Where everyone had an event, the label is new.
    work.warn(`No row of ${name} had the value ${quote(String(given))} before.`, event.name);
    return event.labels.length;
  }
  if (given !== undefined) {
    const value = numberIn(String(given));
    if (Number.isNaN(value)) refuse("bad-option", `${name} holds numbers. ${ask}`);
    return value;
  }
  const isOther = (value: number) => value !== 0 && value !== 1 && !Number.isNaN(value);
  const row = event.values.findIndex(isOther);
  if (row >= 0)
    refuse(
      "bad-option",
      `${name} is ${show(event, row)} in row ${rowNumber(work.table, row)}. ${ask}`,
    );
  return 0;
}

/** A missing status stays missing in every piece, so that a fit leaves the whole row out. */
function statusOfPieces(work: Work, step: SplitStep, rows: Int32Array): Column {
  const event = work.column(step.event);
  const censored = censoredIn(work, event, step.censored);
  const endsEarly = (i: number) => rows[i] === rows[i + 1] && !isMissing(event, rows[i] as number);
  if (event.type === "number") {
    const { values } = gather(event, rows) as NumberColumn;
    return { ...event, values: values.map((value, i) => (endsEarly(i) ? censored : value)) };
  }
  const codes = rows.map((row, i) => (endsEarly(i) ? censored : (event.codes[row] as number)));
  if (censored < event.labels.length) return { ...event, codes };
  const { numberCodes: _, stringCodes: __, ...plain } = event;
  return { ...plain, codes, labels: [...event.labels, String(step.censored)] };
}

function checkTimes(work: Work, stop: NumberColumn, entry?: NumberColumn, onset?: NumberColumn) {
  const odd = [entry, onset].find((column) => column && !column.date !== !stop.date);
  if (odd || (stop.date && !(entry && onset))) {
    refuse(
      "bad-value",
      `${quote((stop.date ? stop : (odd ?? stop)).name)} holds dates. First derive each time as days since the start of follow-up.`,
    );
  }
  const row = stop.values.findIndex((end, i) => isBefore(end, entry?.values[i] ?? 0));
  if (row < 0) return;
  refuse(
    "bad-value",
    `${quote(stop.name)} is ${show(stop, row)} in row ${rowNumber(work.table, row)}, which is before ${entry ? quote(entry.name) : "zero"}. Correct that row, or leave it out in an earlier step.`,
  );
}

export function split(work: Work, step: SplitStep): void {
  const { rowCount, columns } = work.table;
  const stop = work.numbers(step.split);
  const entry = step.entry === undefined ? undefined : work.numbers(step.entry);
  const onset = typeof step.at === "string" ? work.numbers(step.at) : undefined;
  if (new Set([step.split, step.event, step.entry, step.at]).size < 4)
    refuse("bad-option", "The times and the status must be different columns.");
  checkTimes(work, stop, entry, onset);

  // A missing onset is never reached, and a missing time leaves its row whole.
  const cuts = onset ? [0] : (step.at as number[]);
  type Visit = (row: number, from: number, to: number, period: number) => void;
  function eachPiece(visit: Visit): void {
    for (let row = 0; row < rowCount; row++) {
      let from = entry ? (entry.values[row] as number) : 0;
      const to = stop.values[row] as number;
      let period = Number.isNaN(from + to) ? -1 : 0;
      for (; period >= 0 && period < cuts.length; period++) {
        const cut = (onset ? onset.values[row] : cuts[period]) as number;
        if (!isBefore(cut, to)) break;
        if (!isBefore(from, cut)) continue;
        visit(row, from, cut, period);
        from = cut;
      }
      visit(row, from, to, period);
    }
  }
  let size = 0;
  eachPiece(() => size++);
  checkShape(size, columns.length + 2);
  const [rows, periods] = [new Int32Array(size), new Int32Array(size)];
  const [starts, stops] = [new Float64Array(size), new Float64Array(size)];
  let next = 0;
  eachPiece((row, from, to, period) => {
    rows[next] = row;
    starts[next] = from;
    stops[next] = to;
    periods[next++] = period;
  });

  const status = statusOfPieces(work, step, rows);
  work.take(rows, step.id);
  work.put(status);
  work.put({ ...stop, values: stops });
  if (entry) work.put({ ...entry, values: starts });
  else {
    const remedy = 'If follow-up starts there, give it as "entry".';
    work.add({ name: "start", type: "number", values: starts }, remedy);
  }
  const name = step.into;
  work.add(
    onset
      ? { name, type: "number", values: new Float64Array(periods).map((x) => (x < 0 ? NaN : x)) }
      : { name, type: "text", codes: periods, labels: bandLabels(cuts, true), ordered: true },
  );
  if (size === rowCount) work.warn("No row's follow-up spans a cut, so none was split.", name);
}
