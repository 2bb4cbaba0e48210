import { testAddedTerms } from "ogive";
import { tally } from "../data/columns.js";
import { columnsIn, nameIn, quoteName, splitFormula } from "../model/formula.js";
import { mainEffects } from "../model/predictors.js";
import { termName } from "../reading/terms.js";
import { capitalised } from "../text/format.js";
import type { Exhibit, Picks, Subject } from "./exhibit.js";
import { isImputed } from "./missing.js";
import { testsContent, withWarnings } from "./tests.js";

/** Products of two of the model's columns, and then the columns that it does not use. */
function candidatesOf({ fit: { spec }, table }: Subject): string[] {
  const { terms } = splitFormula(spec.formula);
  const mains = mainEffects(spec).filter((term) => nameIn(term) || term.startsWith("factor("));
  const products = mains.flatMap((second, i) =>
    mains
      .slice(0, i)
      .filter(
        (first) =>
          !terms.some((term) =>
            columnsIn(`${first}:${second}`).every((name) => columnsIn(term).includes(name)),
          ),
      )
      .map((first) => `${first}:${second}`),
  );
  const used = [
    ...columnsIn(spec.formula),
    spec.weights,
    spec.cluster,
    ...Object.values(spec.survey ?? {}),
  ];
  const others = table.columns.filter(
    (column) =>
      !used.includes(column.name) && !column.fault && (column.type === "number" || tally(column)),
  );
  return [...products, ...others.map(({ name }) => quoteName(name))];
}

/** A column that the model lacks is tested, and so named in a report, only if the reader picks it. */
function pickedIn(subject: Subject, picks: Picks): string {
  const candidates = candidatesOf(subject);
  const product = candidates.find((term) => nameIn(term) === undefined);
  return candidates.find((term) => term === picks.term) ?? product ?? "";
}

export const addedTerms: Exhibit = {
  id: "added",
  kind: "table",
  title: "Test of adding a term",
  asks: "Would another column or an interaction help?",
  folded: true,
  applies: (subject) => !isImputed(subject.fit) && candidatesOf(subject).length > 0,
  controls: (subject, picks) => [
    {
      key: "term",
      label: "Term to add",
      value: pickedIn(subject, picks),
      choices: [...new Set([pickedIn(subject, picks), ...candidatesOf(subject)])].map((term) => ({
        value: term,
        label: termName(term, subject.fit) || "Choose…",
      })),
    },
  ],
  async build(subject, picks, call) {
    const { fit, table } = subject;
    const term = pickedIn(subject, picks);
    if (!term) return testsContent([], "No term has been chosen.");
    const { terms, warnings } = await testAddedTerms(table, fit.spec, `~ ${term}`, call);
    const caption = `${capitalised(terms[0]?.method ?? "score")} test. A small p-value says that the term would improve the model.`;
    return testsContent(
      terms.map((one) => ({ ...one, term: termName(one.term, fit) })),
      withWarnings(caption, warnings, fit.warnings),
    );
  },
};
