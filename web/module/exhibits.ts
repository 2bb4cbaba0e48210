// The entry `ogive/exhibits`: the app's tables, figures and sentences, for a program.
// Its declarations are made from this file alone, so its exports name only its own types and the module's.
import {
  type CallOptions,
  type Data,
  type Fit,
  OgiveError,
  type Prediction,
  prepare,
  type Table,
} from "ogive";
import { exhibitsOf, methodsFor } from "../article/contents.js";
import { AS_FOUND } from "../data/recipe.js";
import { stepOf } from "../exhibits/exhibit.js";
import { gridAsHtml } from "../exports/clipboard.js";
import { familyOf } from "../families/index.js";
import { PRINT } from "../plots/look.js";
import { withSettings } from "../plots/settings.js";
import { sentencesOf } from "../reading/sentences.js";
import type { Result } from "../session/state.js";

/** Something that `settings` may hold. */
export interface Setting {
  key: string;
  label: string;
  /** As it stands. */
  value: string;
  choices?: { value: string; label: string }[];
}

export interface ExhibitEntry {
  id: string;
  kind: "table" | "figure";
  title: string;
  /** The page of the app that it is on. */
  step: "describe" | "model" | "check";
  /** It shows single rows of the data, so think before you hand it on. */
  showsRows: boolean;
  settings: Setting[];
}

/** A table as it is printed. */
export interface PrintedTable {
  head: string[];
  /** A heading spans the table, and a nested row belongs to the heading above it. */
  rows: { cells: string[]; kind?: "heading" | "nested" }[];
}

/** The arguments of `Plotly.newPlot`, as plain JSON. Only scatter and bar traces are used. */
export interface PlotSpecification {
  data: Record<string, unknown>[];
  layout: Record<string, unknown>;
}

export type Row = Record<string, string | number | null>;

export type Exhibit = {
  id: string;
  title: string;
  caption: string;
  /** The numbers behind it, unrounded. */
  rows: Row[];
} & ({ kind: "table"; table: PrintedTable } | { kind: "figure"; plot: PlotSpecification });

export interface ExhibitOptions extends CallOptions {
  /** By the keys that `listExhibits` gives, and for a figure those such as `figure.xMax`. */
  settings?: Record<string, string | number>;
  /** Of a figure, in pixels; 720 by default. */
  width?: number;
  dark?: boolean;
}

/** As much of the app's result as the exhibits read. */
async function resultOf(fit: Fit, data: Data): Promise<Result> {
  if (typeof fit?.spec?.formula !== "string")
    throw new OgiveError("bad-value", "Give a fit first, and then the data that it was fitted to.");
  const table: Table = await prepare(data, []);
  if (table.rowCount !== fit.rows.given)
    throw new OgiveError(
      "bad-value",
      `The fit was given ${fit.rows.given} rows, and these data have ${table.rowCount}. Pass the data that it was fitted to.`,
    );
  const dataset = { table, source: table, stages: [table], recipe: AS_FOUND, options: {} };
  return { id: 1, fit, spec: fit.spec, recipe: AS_FOUND, picks: {}, dataset } as Result;
}

/** The tables and figures that suit this fit. */
export async function listExhibits(fit: Fit, data: Data): Promise<ExhibitEntry[]> {
  const result = await resultOf(fit, data);
  return exhibitsOf(result).map(({ exhibit, title }) => {
    const controls = exhibit.controls?.({ fit, table: result.dataset.table }, {}) ?? [];
    const settings = controls.map(({ key, label, value, choices }) => ({
      key,
      label,
      value,
      ...(choices && { choices }),
    }));
    return {
      id: exhibit.id,
      kind: exhibit.kind,
      title,
      step: stepOf(exhibit),
      showsRows: exhibit.showsRows ?? false,
      settings,
    };
  });
}

const quoted = (names: string[]) => names.map((name) => JSON.stringify(name)).join(", ") || "none";

/** One table or figure. `data` are those that the model was fitted to. */
export async function exhibit(
  fit: Fit,
  data: Data,
  id: string,
  options: ExhibitOptions = {},
): Promise<Exhibit> {
  const { settings = {}, width = PRINT.width, dark = false, ...call } = options;
  const picks = Object.fromEntries(
    Object.entries(settings).map(([key, value]) => [key, String(value)]),
  );
  const result = { ...(await resultOf(fit, data)), picks: { [id]: picks } };
  const entries = exhibitsOf(result);
  const entry = entries.find((one) => one.exhibit.id === id);
  if (!entry)
    throw new OgiveError(
      "bad-option",
      `This fit has no exhibit "${id}". It has ${quoted(entries.map((one) => one.exhibit.id))}.`,
    );
  const subject = { fit, table: result.dataset.table };
  const controls = entry.exhibit.controls?.(subject, picks) ?? [];
  for (const [key, value] of Object.entries(picks)) {
    if (
      entry.exhibit.kind === "figure" &&
      /^figure\.(title|width|height|[xy](Title|Min|Max))$/.test(key)
    )
      continue;
    const control = controls.find((one) => one.key === key);
    if (!control)
      throw new OgiveError(
        "bad-option",
        `"${id}" has no setting "${key}". It has ${quoted(controls.map((one) => one.key))}.`,
      );
    const choices = control.kind ? undefined : control.choices?.map((one) => one.value);
    if (choices && !choices.includes(value))
      throw new OgiveError(
        "bad-option",
        `The setting "${key}" takes ${quoted(choices)}, and not "${value}".`,
      );
  }
  const content = await entry.exhibit.build(subject, picks, call);
  const [names = [], ...numbers] = content.numbers;
  const rows = numbers.map((row) =>
    Object.fromEntries(names.map((name, k) => [String(name), plain(row[k])])),
  );
  const common = { id, title: entry.title, caption: content.caption, rows };
  if ("grid" in content) return { ...common, kind: "table", table: content.grid };
  const plot = withSettings(content.plot, picks)({ dark, width, isPrint: true, standsAlone: true });
  const asLists = (_: string, value: unknown) =>
    ArrayBuffer.isView(value) ? [...(value as Float64Array)] : value;
  return { ...common, kind: "figure", plot: JSON.parse(JSON.stringify(plot, asLists)) };
}

const plain = (value: string | number | null | undefined) =>
  value === undefined || Number.isNaN(value) ? null : value;

/** A table with a journal's three rules, in which all text is escaped. */
export function tableHtml(table: PrintedTable): string {
  return gridAsHtml(table);
}

/** Each effect in words. */
export function sentences(fit: Fit): { subject: string; text: string }[] {
  return sentencesOf(fit, (slope) => familyOf(fit.spec).direction(fit, slope));
}

/** The paragraph for a paper's methods, with any steps that prepared the data. */
export async function methods(fit: Fit, data: Data): Promise<string> {
  return methodsFor(await resultOf(fit, data));
}

/** The fitted equation, a line at a time, and what its symbols mean. */
export function equation(fit: Fit): { lines: string[]; note: string } {
  return familyOf(fit.spec).equation(fit);
}

export interface CoefficientRow {
  /** With `competing`, the competing events' model has the part `competing`. */
  part: string;
  category: string | null;
  term: string;
  estimate: number | null;
  stdError: number | null;
  statistic: number | null;
  pValue: number | null;
  low: number | null;
  high: number | null;
  /** Such as "odds ratio". It and the next three are null where exp(estimate) means nothing. */
  ratioName: string | null;
  ratio: number | null;
  ratioLow: number | null;
  ratioHigh: number | null;
}

/** A flat row for each coefficient. All have the same keys. */
export function coefficientRows({ coefficients, competing }: Fit): CoefficientRow[] {
  const rivals =
    competing?.coefficients.map((one) => ({
      ...one,
      part: one.part === "location" ? "competing" : `competing ${one.part}`,
    })) ?? [];
  return [...coefficients, ...rivals].map(
    ({ part, category = null, term, estimate, stdError, statistic, pValue, low, high, ratio }) => ({
      ...{ part, category, term, estimate, stdError, statistic, pValue, low, high },
      ratioName: ratio?.name ?? null,
      ratio: ratio?.estimate ?? null,
      ratioLow: ratio?.low ?? null,
      ratioHigh: ratio?.high ?? null,
    }),
  );
}

export interface PredictionRow {
  /** The row of the data that was predicted for, counting from 0. */
  row: number;
  type: string;
  /** The category, time or other column of the prediction. */
  at: string | number;
  estimate: number | null;
  stdError: number | null;
  low: number | null;
  high: number | null;
}

/** A row for each row and column of a prediction. What is not known is null. */
export function predictionRows({ type, columns, ...bands }: Prediction): PredictionRow[] {
  return bands.estimate.flatMap((_, row) =>
    columns.map((at, k) => {
      const cell = (key: "estimate" | "stdError" | "low" | "high") =>
        plain(bands[key][row]?.[k]) as number | null;
      return {
        row,
        type,
        at,
        estimate: cell("estimate"),
        stdError: cell("stdError"),
        low: cell("low"),
        high: cell("high"),
      };
    }),
  );
}
