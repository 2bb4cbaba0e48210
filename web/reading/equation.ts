import type { Fit } from "ogive";
import { splitFormula } from "../model/formula.js";
import { decimal } from "./format.js";
import { isIntercept, pieceLabel, piecesOf } from "./terms.js";

const NO_BREAK = "\u00a0";

/** The sum of one part's terms, with each indicator in square brackets. Lines break between terms. */
export function linearPredictor(fit: Fit, part = "location", category?: string): string {
  const terms = fit.coefficients
    .filter((one) => one.part === part && one.category === category)
    .map((one) => {
      const factors = (isIntercept(one) ? [] : piecesOf(one.term, fit)).map((piece) =>
        piece.level === undefined ? piece.variable : `[${pieceLabel(piece)}]`,
      );
      return [one.estimate < 0 ? "−" : "+", decimal(Math.abs(one.estimate)), ...factors].join(" ");
    });
  const offsets = splitFormula(fit.spec.formula).terms.filter((term) => /^offset\s*\(/.test(term));
  if (part === "location") terms.push(...offsets.map((offset) => `+ ${offset}`));
  const sum = terms.map((term) => term.replaceAll(" ", NO_BREAK)).join(" ");
  return sum.replace(/^\+\s/, "").replace(/^−\s/, "−") || "0";
}
