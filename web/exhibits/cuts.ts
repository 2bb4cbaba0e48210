import type { Fit } from "ogive";
import { nameIn } from "../model/formula.js";
import { categoriesOf, responseOf } from "../reading/outcome.js";
import { piecesOf, slopesOf, termLabel } from "../reading/terms.js";
import type { Exhibit, Picks } from "./exhibit.js";

const MOST_CATEGORIES = 12;

/** The terms of a curve mean nothing one by one. */
function termsOf(fit: Fit): string[] {
  const slopes = slopesOf(fit);
  const hasRatios = slopes.some(({ ratio }) => ratio);
  return [...new Set(slopes.filter(({ ratio }) => ratio ?? !hasRatios).map(({ term }) => term))];
}

function termIn(fit: Fit, picks: Picks): string {
  const terms = termsOf(fit);
  const isArm = (term: string) =>
    piecesOf(term, fit).every((one) => one.level !== undefined || one.spansZeroToOne);
  return terms.find((term) => term === picks.term) ?? terms.find(isArm) ?? terms[0] ?? "";
}

export const effectAtCuts: Exhibit = {
  id: "cuts",
  kind: "figure",
  title: "The effect at each cut",
  titleFor: ({ spec }) =>
    (spec.link ?? "logit") === "logit" ? "The odds ratio at each cut" : undefined,
  step: "model",
  folded: true,
  asks: "What if the outcome were split in two?",
  readsSteps: true,
  applies({ fit }) {
    const size = categoriesOf(fit).length;
    const isCumulative =
      (fit.spec.type ?? "cumulative") === "cumulative" && !fit.spec.scale && !fit.serial;
    const isColumn = nameIn(responseOf(fit)) !== undefined;
    return (
      isCumulative && isColumn && size > 2 && size <= MOST_CATEGORIES && termsOf(fit).length > 0
    );
  },
  controls({ fit }, picks) {
    const choices = termsOf(fit).map((value) => ({ value, label: termLabel(value, fit) }));
    return choices.length > 1
      ? [{ key: "term", label: "Of", value: termIn(fit, picks), choices }]
      : [];
  },
  async build(subject, picks, call) {
    const { cutsContent } = await import("./cuts-content.js");
    return cutsContent(subject, termIn(subject.fit, picks), picks, call);
  },
};
