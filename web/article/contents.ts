import type { CallOptions, Fit } from "ogive";
import { lineageOf } from "../data/lineage.js";
import type { Content, Exhibit, Subject } from "../exhibits/exhibit.js";
import { EXHIBITS } from "../families/exhibit-lists.js";
import { inFormWords } from "../families/form-words.js";
import { methodsOf } from "../families/methods.js";
import { columnsUsed } from "../model/columns-used.js";
import { stepSentence } from "../reading/steps.js";
import { type Note, warningsToHandOn } from "../reading/warnings.js";
import { hasOtherData } from "../session/handing-on.js";
import type { Result } from "../session/state.js";
import { capitalised } from "../text/format.js";

export const subjectOf = ({ fit, dataset }: Result): Subject => ({ fit, table: dataset.table });

/** The exhibits that suit a result. Those that are not folded are numbered, as in a paper. */
export function exhibitsOf(result: Result): { exhibit: Exhibit; label: string; title: string }[] {
  const counts = { table: 0, figure: 0 };
  return EXHIBITS[result.spec.model]
    .filter((exhibit) => exhibit.applies?.(subjectOf(result)) ?? true)
    .map((exhibit) => ({
      exhibit,
      title: exhibit.titleFor?.(result.fit) ?? exhibit.title,
      label: exhibit.folded ? "" : `${capitalised(exhibit.kind)} ${++counts[exhibit.kind]}`,
    }));
}

const latest = new WeakMap<Fit, Map<Exhibit, { picks: string; content: Content }>>();

/** Keeps each exhibit's latest content, so that changing tab or writing a report computes nothing. */
export async function contentOf(
  exhibit: Exhibit,
  result: Result,
  call?: CallOptions,
): Promise<Content> {
  const picks = result.picks[exhibit.id] ?? {};
  const known = latest.get(result.fit) ?? new Map();
  latest.set(result.fit, known);
  if (known.get(exhibit)?.picks === JSON.stringify(picks)) return known.get(exhibit).content;
  const content = await exhibit.build(subjectOf(result), picks, call);
  known.set(exhibit, { picks: JSON.stringify(picks), content });
  return content;
}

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
