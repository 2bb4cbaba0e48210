import type { CallOptions, Fit } from "ogive";
import { lineageOf } from "../data/lineage.js";
import { PER } from "../exhibits/controls.js";
import {
  type Content,
  type Exhibit,
  type Picks,
  STEPS,
  type Subject,
  stepOf,
} from "../exhibits/exhibit.js";
import { asPicked } from "../exhibits/per.js";
import { DESCRIPTIONS, EXHIBITS } from "../families/exhibit-lists.js";
import { inFormWords } from "../families/form-words.js";
import { methodsOf } from "../families/methods.js";
import { columnsUsed } from "../model/columns-used.js";
import { SETTING, settingIn, withSettings } from "../plots/settings.js";
import { stepSentence } from "../reading/steps.js";
import { type Note, warningsToHandOn } from "../reading/warnings.js";
import { hasOtherData } from "../session/handing-on.js";
import type { Result } from "../session/state.js";
import { capitalised } from "../text/format.js";

export const subjectOf = <F>({ fit, dataset }: Result<F>): Subject<F> => ({
  fit,
  table: dataset.table,
});

/** The fit with its effects for the steps that the reader has set, for sentences. */
export const asRead = ({ fit, picks }: Result) => asPicked(fit, picks.coefficients);

export interface Entry<F = Fit> {
  exhibit: Exhibit<F>;
  /** Such as "Table 2". A folded exhibit has none. */
  label: string;
  title: string;
}

/** Those that suit a result, step by step. Those that are not folded are numbered, as in a paper. */
export function entriesOf<F>(all: Exhibit<F>[], result: Result<F>): Entry<F>[] {
  const counts = { table: 0, figure: 0 };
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

export const exhibitsOf = (result: Result) => entriesOf(EXHIBITS[result.spec.model], result);

/**
 * An exhibit's own settings, over those that it shares. The descriptions follow one another's
 * groups, and effects are for the steps that their first table has.
 */
export function picksOf<F>(exhibit: Exhibit<F>, { spec, picks }: Result<F>): Picks {
  const leaders = stepOf(exhibit) === "describe" ? DESCRIPTIONS[spec.model] : [];
  const by = leaders.map(({ id }) => picks[id]?.by).find((name) => name !== undefined);
  const steps = Object.entries(picks.coefficients ?? {}).filter(
    ([key]) => exhibit.readsSteps && key.startsWith(PER),
  );
  return { ...(by !== undefined && { by }), ...Object.fromEntries(steps), ...picks[exhibit.id] };
}

/** Equal for picks that differ only in how a figure is drawn. */
export function buildKey({ readsLimits }: Pick<Exhibit, "readsLimits">, picks: Picks): string {
  const matters = (key: string) =>
    !key.startsWith(SETTING) || (readsLimits && /(Min|Max)$/.test(key));
  return JSON.stringify(Object.entries(picks).filter(([key]) => matters(key)));
}

const latest = new WeakMap<object, Map<unknown, { key: string; content: Content }>>();

/** Keeps each exhibit's latest content, so that changing tab or writing a report computes nothing. */
export async function builtContent<F extends object>(
  exhibit: Exhibit<F>,
  result: Result<F>,
  call?: CallOptions,
) {
  const picks = picksOf(exhibit, result);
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
export const contentOf = async <F extends object>(
  exhibit: Exhibit<F>,
  result: Result<F>,
  call?: CallOptions,
) => asEdited(await builtContent(exhibit, result, call), result.picks[exhibit.id]);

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
