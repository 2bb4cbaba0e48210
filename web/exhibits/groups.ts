import type { Column, PredictorSummary } from "ogive";
import { columnOf, isMissing, tally } from "../data/columns.js";
import { MOST_GROUPS } from "../plots/look.js";
import type { Outline } from "../reading/outline.js";
import { brief } from "../text/format.js";
import type { Subject } from "./exhibit.js";
import { freeName, optionalIn } from "./rows.js";
import type { Setting } from "./scenario.js";

/** The rows of the data split by one predictor, for a curve each. */
export interface Groups {
  labels: string[];
  /** The predictor's value at which to draw each group's fitted curve. */
  values: Setting[];
  /** Where a number was cut, if it was. */
  cuts?: number[];
  /** The group of a row; -1 for none. */
  of(row: number): number;
  /** A sentence for the caption, with a space before it, or nothing. */
  note: string;
  /** The part of that which holds for observed groups too. */
  limit?: string;
}

const MOST_SAMPLED = 30_000;

function byLevel(column: Column, levels: string[], note = ""): Groups {
  if (column.type === "number") {
    const numbers = levels.map(Number);
    const of = (row: number) => numbers.indexOf(column.values[row] ?? Number.NaN);
    return { labels: levels, values: levels, of, note };
  }
  const groups = column.labels.map((label) => levels.indexOf(label));
  return {
    labels: levels,
    values: levels,
    of: (row) => groups[column.codes[row] ?? -1] ?? -1,
    note,
  };
}

function byThirds(
  name: string,
  values: Float64Array,
  isFitted: (value: number) => boolean,
): Groups {
  const stride = Math.ceil(values.length / MOST_SAMPLED);
  const sorted = values.filter((value, i) => i % stride === 0 && isFitted(value)).sort();
  const at = (share: number, among = sorted) => among[Math.floor(share * (among.length - 1))] ?? 0;
  // Rounded where that is harmless, so that the legend gives the very cuts that were used.
  const cutAt = (share: number) => {
    const rounded = Number(at(share).toPrecision(3));
    return rounded >= at(share - 0.05) && rounded <= at(share + 0.05) ? rounded : at(share);
  };
  const cuts = [...new Set([cutAt(1 / 3), cutAt(2 / 3)])].filter((cut) => cut < at(1));
  const groupOf = (value: number) => cuts.reduce((sum, cut) => sum + Number(value > cut), 0);
  const labels = [...cuts, Infinity].map((cut, i) => {
    if (i === 0) return cut === Infinity ? "All" : `≤ ${cut}`;
    return cut === Infinity ? `> ${cuts[i - 1]}` : `> ${cuts[i - 1]} to ${cut}`;
  });
  const middles = labels.map((_, i) =>
    at(
      0.5,
      sorted.filter((value) => groupOf(value) === i),
    ),
  );
  return {
    labels,
    values: middles,
    cuts,
    of: (row) => (Number.isNaN(values[row]) ? -1 : groupOf(values[row] ?? 0)),
    note: ` Fitted curves take a central value of ${name} in each group (${middles.map(brief).join(", ")}).`,
  };
}

export function groupsOf(
  { table }: Subject<Outline>,
  predictor: PredictorSummary | undefined,
): Groups {
  const column = columnOf(table, predictor?.name);
  if (!predictor || !column) return { labels: ["All"], values: [0], of: () => 0, note: "" };
  if (predictor.type === "factor") {
    const { levels, counts } = predictor;
    const largest = [...levels.keys()].sort((a, b) => (counts[b] ?? 0) - (counts[a] ?? 0));
    const kept = new Set(largest.slice(0, MOST_GROUPS));
    const shown = levels.filter((_, i) => kept.has(i));
    if (levels.length <= MOST_GROUPS) return byLevel(column, shown);
    const limit = `Only the ${MOST_GROUPS} largest groups are shown.`;
    return { ...byLevel(column, shown, ` ${limit}`), limit };
  }
  // The table also has the rows outside a subset, for which the model says nothing.
  const isFitted = (value: number) => value >= predictor.min && value <= predictor.max;
  const distinct = tally(column)
    ?.map(({ label }) => label)
    .filter((label) => column.type === "text" || isFitted(Number(label)));
  if (column.type === "number" && !(distinct && distinct.length <= 5)) {
    return byThirds(column.name, column.values, isFitted);
  }
  return byLevel(column, distinct ?? []);
}

/** A column of group numbers, which is missing in the rows that the fit left out. */
export function groupColumn(
  { fit, table }: Subject<Outline>,
  groups: Pick<Groups, "labels" | "of">,
): Column {
  const name = freeName(table, "group");
  const optional = optionalIn(fit);
  const needed = fit.predictors
    .filter((predictor) => !optional.includes(predictor.name))
    .flatMap((predictor) => columnOf(table, predictor.name) ?? []);
  const codes = new Int32Array(table.rowCount);
  for (let row = 0; row < codes.length; row++) codes[row] = groups.of(row);
  for (const column of needed) {
    for (let row = 0; row < codes.length; row++) if (isMissing(column, row)) codes[row] = -1;
  }
  return { name, type: "text", codes, labels: groups.labels.map((_, i) => `g${i}`) };
}
