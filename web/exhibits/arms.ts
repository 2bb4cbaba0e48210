// The predictor by which the data are described: a trial's arm, or a cohort's exposure.
import type { PredictorSummary } from "ogive";
import { columnOf, tally } from "../data/columns.js";
import { strataIn } from "../model/predictors.js";
import type { Outline } from "../reading/outline.js";
import { columnName } from "../reading/titles.js";
import type { Control, Picks, Subject } from "./exhibit.js";

export function levelCount({ table }: Subject<Outline>, predictor: PredictorSummary): number {
  if (predictor.type === "factor") return predictor.levels.length;
  const column = columnOf(table, predictor.name);
  return (column && tally(column)?.length) ?? Infinity;
}

/** The reader's choice, or else the first predictor that has a few categories or two values. */
export function armIn(subject: Subject<Outline>, { by }: Picks, among = subject.fit.predictors) {
  // The form may have lost the column since it was chosen.
  const isKnown = by === "" || subject.fit.predictors.some(({ name }) => name === by);
  if (isKnown) return among.find(({ name }) => name === by);
  const strata = strataIn(subject.fit.spec);
  return among.find((one) => {
    const size = levelCount(subject, one);
    return size > 1 && size <= (one.type === "factor" ? 6 : 2) && !strata.includes(one.name);
  });
}

export function armControl(
  subject: Subject<Outline>,
  picks: Picks,
  among = subject.fit.predictors,
) {
  const choices = [
    ...among.map(({ name }) => ({ value: name, label: columnName(name, subject.fit) })),
    { value: "", label: "Everyone together" },
  ];
  const value = armIn(subject, picks, among)?.name ?? "";
  return (among.length > 0 ? [{ key: "by", label: "By", value, choices }] : []) as Control[];
}
