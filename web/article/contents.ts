import type { CallOptions, Fit } from "ogive";
import { lineageOf } from "../data/lineage.js";
import {
  type Content,
  type Exhibit,
  type Picks,
  STEPS,
  type Subject,
  stepOf,
} from "../exhibits/exhibit.js";
import { EXHIBITS } from "../families/exhibit-lists.js";
import { inFormWords } from "../families/form-words.js";
import { methodsOf } from "../families/methods.js";
import { columnsUsed } from "../model/columns-used.js";
import { SETTING, settingIn, withSettings } from "../plots/settings.js";
import { stepSentence } from "../reading/steps.js";
import { type Note, warningsToHandOn } from "../reading/warnings.js";
import { hasOtherData } from "../session/handing-on.js";
import type { Result } from "../session/state.js";
import { capitalised } from "../text/format.js";

export const subjectOf = ({ fit, dataset }: Result): Subject => ({ fit, table: dataset.table });

export interface Entry {
  exhibit: Exhibit;
  /** Such as "Table 2". A folded exhibit has none. */
  label: string;
  title: string;
}

/** The exhibits that suit a result, step by step. Those that are not folded are numbered, as in a paper. */
export function exhibitsOf(result: Result): Entry[] {
  const counts = { table: 0, figure: 0 };
  const all = EXHIBITS[result.spec.model];
  return STEPS.flatMap((step) => all.filter((exhibit) => stepOf(exhibit) === step))
    .filter((exhibit) => exhibit.applies?.(subjectOf(result)) ?? true)
    .map((exhibit) => ({
      exhibit,
      title:
        settingIn(result.picks[exhibit.id] ?? {}, "title") ??
        exhibit.titleFor?.(result.fit) ??
        exhibit.title,
      label: exhibit.folded ? "" : `${capitalised(exhibit.kind)} ${++counts[exhibit.kind]}`,
    }));
}

const latest = new WeakMap<Fit, Map<Exhibit, { key: string; content: Content }>>();

/** Equal for picks that differ only in how a figure is drawn. */
export function buildKey({ readsLimits }: Exhibit, picks: Picks = {}): string {
  const matters = (key: string) =>
    !key.startsWith(SETTING) || (readsLimits && /(Min|Max)$/.test(key));
  return JSON.stringify(Object.entries(picks).filter(([key]) => matters(key)));
}

/** Keeps each exhibit's latest content, so that changing tab or writing a report computes nothing. */
export async function builtContent(exhibit: Exhibit, result: Result, call?: CallOptions) {
  const picks = result.picks[exhibit.id] ?? {};
  const key = buildKey(exhibit, picks);
  const known = latest.get(result.fit) ?? new Map();
  latest.set(result.fit, known);
  if (known.get(exhibit)?.key === key) return known.get(exhibit).content as Content;
  const content = await exhibit.build(subjectOf(result), picks, call);
  known.set(exhibit, { key, content });
  return content;
}

export const asEdited = (content: Content, picks: Picks = {}): Content =>
  "plot" in content ? { ...content, plot: withSettings(content.plot, picks) } : content;

/** An exhibit as the reader has set it: a figure has their titles, limits and size. */
export const contentOf = async (exhibit: Exhibit, result: Result, call?: CallOptions) =>
  asEdited(await builtContent(exhibit, result, call), result.picks[exhibit.id]);

const OTHER_DATA: Note = {
  code: "other-data",
  message:
    "This model came without its data, and this file differs from the one that it was made with, in its rows or in the columns that the model uses. The numbers below may not be its author’s.",
};

/** A result's warnings in the app's words. They quote no cell and no row, so they can be handed on. */
export function warningsOf(result: Result): Note[] {
  const { fit, spec, dataset } = result;
  return [
    ...(hasOtherData(result) ? [OTHER_DATA] : []),
    ...warningsToHandOn(fit, dataset.table).map(({ code, message }) => ({
      code,
      message: inFormWords(message, spec, dataset.table),
    })),
  ];
}

/** The steps that a fit depends on. */
export const stepsBehind = ({ spec, dataset: { table } }: Result) =>
  lineageOf(table, columnsUsed(spec, table)).reports;

/** The methods paragraph, with what was done to the data before the fit. */
export const methodsFor = (result: Result) =>
  [...stepsBehind(result).flatMap((one) => stepSentence(one) ?? []), methodsOf(result.fit)].join(
    " ",
  );
