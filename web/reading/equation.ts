import type { Fit } from "ogive";
import { splitFormula } from "../model/formula.js";
import { decimal } from "../text/format.js";
import { isInfinite, isIntercept, isTerm, pieceLabel, piecesOf, slopesOf } from "./terms.js";

const NO_BREAK = "\u00a0";

const factorsOf = (term: string, fit: Fit) =>
  piecesOf(term, fit).map((piece) =>
    piece.level === undefined ? piece.variable : `[${pieceLabel({ ...piece, title: undefined })}]`,
  );

/** A multinomial model names each random effect after its category. */
function randomPart(fit: Fit, category?: string): string[] {
  const prefix = fit.spec.model === "multinomial" ? `${category}/` : "";
  if (!prefix && category !== undefined) return [];
  if (fit.frailty) return ["+ f"];
  return fit.random.flatMap(({ group, terms }) =>
    terms.flatMap((term, i) => {
      if (!term.startsWith(prefix)) return [];
      const name = term.slice(prefix.length);
      const effect = `+ u${terms.length > 1 ? i + 1 : ""}(${group})`;
      return [name === "(Intercept)" ? effect : `${effect} ${factorsOf(name, fit).join(" ")}`];
    }),
  );
}

/** The sum of one part's terms, with each indicator in square brackets. Lines break between terms. */
export function linearPredictor(fit: Fit, part = "location", category?: string): string {
  const terms = fit.coefficients
    .filter((one) => one.part === part && one.category === category && isTerm(one))
    .map((one) => {
      const factors = isIntercept(one) ? [] : factorsOf(one.term, fit);
      return [
        one.estimate < 0 ? "−" : "+",
        isInfinite(one, fit) ? "∞" : decimal(Math.abs(one.estimate)),
        ...factors,
      ].join(" ");
    });
  const offsets = splitFormula(fit.spec.formula).terms.filter((term) => /^offset\s*\(/.test(term));
  // Otherwise a category is a cut or a time, whose terms add to the common ones.
  const { model, nonParallel } = fit.spec;
  const standsAlone = model === "multinomial" || (model === "gee" && !nonParallel);
  if (part === "location" && (category === undefined || standsAlone))
    terms.push(...offsets.map((offset) => `+ ${offset}`));
  if (part === "location") terms.push(...randomPart(fit, category));
  const sum = terms.map((term) => term.replaceAll(" ", NO_BREAK)).join(" ");
  return sum.replace(/^\+\s/, "").replace(/^−\s/, "−") || "0";
}

const MOST_LINES = 12;

/** η, and where some slopes differ between cuts or times, η at each of them. */
export function predictorLines(fit: Fit): string[] {
  const varying = slopesOf(fit).flatMap(({ category }) => category ?? []);
  const places = [...new Set(varying)];
  const common = linearPredictor(fit);
  const hasCommon = common !== "0" || places.length === 0;
  const lines = places.slice(0, MOST_LINES).map((place) => {
    const own = linearPredictor(fit, "location", place);
    const added = own.startsWith("−") ? `−${NO_BREAK}${own.slice(1)}` : `+${NO_BREAK}${own}`;
    return `η(${place}) = ${hasCommon ? `η ${added}` : own}`;
  });
  if (places.length > MOST_LINES) lines.push("and so on, as in the table");
  return hasCommon ? [`η = ${common}`, ...lines] : lines;
}
