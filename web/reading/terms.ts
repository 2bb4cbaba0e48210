import type { Coefficient, Fit } from "ogive";
import {
  columnsIn,
  nameIn,
  quoteName,
  splitCall,
  splitFormula,
  splitOn,
  tokensOf,
} from "../model/formula.js";
import { entryOf } from "../model/spec.js";
import { listed } from "../text/format.js";
import { amountOf, columnName, columnTitle } from "./titles.js";

/** One factor of a coefficient's term. An interaction has several. */
export interface Piece {
  /** A column's name, or an expression such as `log(dose + 1)`. */
  variable: string;
  /** How the reader is to see it, if its column has a label or a unit. */
  title?: string;
  columns: string[];
  level?: string;
  reference?: string;
  /** One unit is then the whole range, as for a column that codes no and yes. */
  spansZeroToOne?: boolean;
}

/** A fit whose slopes are for a step of `per` in these columns, and not of 1. */
export type Rescaled = Fit & { per?: Record<string, number> };
export type RescaledSlope = Coefficient & { per?: number };

function titleIn(name: string, fit: Rescaled) {
  const per = entryOf(fit.per, name);
  const title = per
    ? `${columnName(name, fit)}, per ${amountOf(per, name, fit)}`
    : columnTitle(name, fit);
  return title === name ? {} : { title };
}

/** Names and labels may hold `=` and `:`, so a term is matched against the fit's own predictors. */
function knownPiece(text: string, fit: Fit): Piece | undefined {
  for (const predictor of fit.predictors) {
    const { name } = predictor;
    const piece = { variable: name, columns: [name], ...titleIn(name, fit) };
    if (predictor.type === "number") {
      if (text === name)
        return { ...piece, spansZeroToOne: predictor.min === 0 && predictor.max === 1 };
      continue;
    }
    for (const spelt of [name, quoteName(name)].flatMap((one) => [one, `factor(${one})`])) {
      const level = text.slice(spelt.length + 1);
      if (text.startsWith(`${spelt}=`) && predictor.levels.includes(level)) {
        return { ...piece, level, reference: predictor.levels[0] };
      }
    }
  }
  return undefined;
}

/** An expression with each column's label in place of its name. */
export const withLabels = (expression: string, fit: Pick<Fit, "columnLabels">) =>
  tokensOf(expression)
    .map(
      (token, i, all) =>
        (all[i + 1] !== "(" && entryOf(fit.columnLabels, nameIn(token) ?? "")?.label) || token,
    )
    .join("");

function expressionTitle(variable: string, fit: Fit) {
  const [, inside = "", place] =
    /^(?:\w+::)?(?:ns|bs|s|rcs|poly)\((.*)\)(\d+)$/s.exec(variable) ?? [];
  const [of = ""] = splitOn(inside, ",");
  const title = place
    ? `${withLabels(of, fit)}, term ${place} of its curve`
    : withLabels(variable, fit);
  return title === variable ? {} : { title };
}

export function piecesOf(term: string, fit: Fit): Piece[] {
  const whole = knownPiece(term, fit);
  if (whole) return [whole];
  for (const { index } of term.matchAll(/:/g)) {
    const first = knownPiece(term.slice(0, index), fit);
    if (first) return [first, ...piecesOf(term.slice(index + 1), fit)];
  }
  const [first = term, ...rest] = splitOn(term, ":");
  const [variable = first, level] = splitOn(first, "=");
  const reference = level === undefined ? undefined : "the first level";
  const piece = {
    variable: nameIn(variable) ?? variable,
    columns: columnsIn(variable),
    ...expressionTitle(variable, fit),
    level,
    reference,
  };
  return rest.length > 0 ? [piece, ...piecesOf(rest.join(":"), fit)] : [piece];
}

export const pieceLabel = ({ variable, title = variable, level }: Piece) =>
  level === undefined ? title : `${title} = ${level}`;

export const termLabel = (term: string, fit: Fit) =>
  piecesOf(term, fit).map(pieceLabel).join(" × ");

/** The parts of a model whose coefficients are effects of predictors. */
export const EFFECT_PARTS = ["location", "scale", "cure", "random"];

export const isIntercept = ({ term }: Coefficient) => term === "(Intercept)";

/** The sizes and cuts of a frailty's classes are listed with its law, but are no terms of it. */
export const isTerm = ({ part, term }: Coefficient) =>
  part !== "random" || !/^\((Size|Cut)( \d)?\)$/.test(term);

/** A term's slopes for several categories come together. */
export function slopesOf(fit: Fit, part = "location"): Coefficient[] {
  if (part === "random" && !fit.frailty) return [];
  const slopes = fit.coefficients.filter(
    (one) => one.part === part && isTerm(one) && !isIntercept(one),
  );
  const order = new Map([...new Set(slopes.map(({ term }) => term))].map((term, i) => [term, i]));
  return slopes.sort((a, b) => (order.get(a.term) ?? 0) - (order.get(b.term) ?? 0));
}

/** The slopes that act on the outcome itself. A cure model has two sets. */
export const mainSlopes = (fit: Fit) => [...slopesOf(fit), ...slopesOf(fit, "cure")];

export const allSlopes = (fit: Fit) => EFFECT_PARTS.flatMap((part) => slopesOf(fit, part));

/** The name that the ratios of these coefficients share, if they do. The terms of a curve have none. */
export function sharedRatio(coefficients: Pick<Coefficient, "ratio">[]): string | undefined {
  const names = coefficients.flatMap(({ ratio }) => ratio?.name ?? []);
  const kinds = names.map((name) => name.replace(/^(short|long)-term /, ""));
  return [names, kinds].find((all) => new Set(all).size === 1)?.[0];
}

const PART_NAMES: Record<string, string> = {
  cure: "long term",
  scale: "spread",
  random: "frailty",
};

/** A label that says in which part of the model a term acts, where there is a choice. */
export function inPart(label: string, part: string, { spec }: Pick<Fit, "spec">): string {
  const name = part === "location" ? spec.cure && "short term" : (PART_NAMES[part] ?? part);
  return name ? `${label} (${name})` : label;
}

/** Under separation, the number that the fit stopped at stands for an infinite one. */
export function isInfinite(slope: RescaledSlope, fit: Fit): boolean {
  const { term, statistic } = slope;
  const estimate = slope.estimate / (slope.per ?? 1);
  const warning = fit.warnings.find(({ code }) => code === "separation");
  if (!warning) return false;
  // The warning names only the first few.
  const hasRunAway = Math.abs(estimate) > 10 && Math.abs(statistic ?? 0) < 0.1;
  const isDetermined = Math.abs(statistic ?? 0) >= 0.1 || Math.abs(estimate) < 1e-3;
  const sharesTerm = fit.coefficients.filter((one) => one.term === term).length > 1;
  return hasRunAway || (warning.message.includes(`"${term}"`) && !(sharesTerm && isDetermined));
}

/** A one-sided formula, for prose. */
export const termsText = (formula: string, fit?: Fit) =>
  listed(splitFormula(formula).terms.map((term) => (fit ? termName(term, fit) : term))) ||
  "no predictor";

/** A term of a formula, with labels in place of names. */
export function termName(term: string, fit: Pick<Fit, "columnLabels">): string {
  const named = splitOn(term, ":").map((factor) => {
    const call = splitCall(factor);
    const name = nameIn(
      call?.name === "factor" && call.args.length === 1 ? (call.args[0] ?? "") : factor,
    );
    return name === undefined ? withLabels(factor, fit) : columnName(name, fit);
  });
  return named.join(" × ");
}

/** The category, cut or time to which a slope belongs. */
export function placeOf({ category }: Coefficient, fit: Fit): string | undefined {
  return category !== undefined && fit.events !== undefined ? `time ${category}` : category;
}

export const slopeLabel = (slope: Coefficient, fit: Fit) =>
  inPart(
    [termLabel(slope.term, fit), placeOf(slope, fit)].filter(Boolean).join(", "),
    slope.part,
    fit,
  );

/** The levels that a slope's own are set against, such as `against cold`. */
export function againstText({ term }: Coefficient, fit: Fit): string | undefined {
  const levels = piecesOf(term, fit).flatMap(({ reference }) => reference ?? []);
  const outcome = fit.spec.model === "multinomial" ? [String(fit.response.levels?.[0])] : [];
  return [...levels, ...outcome].length > 0
    ? `against ${listed([...levels, ...outcome])}`
    : undefined;
}
