import type { Coefficient, Fit } from "ogive";
import { decimal, intervalText, listed, percent, ratioText } from "../text/format.js";
import {
  EFFECT_PARTS,
  inPart,
  isInfinite,
  type Piece,
  pieceLabel,
  piecesOf,
  slopeLabel,
  slopesOf,
} from "./terms.js";
import { needsCalibration } from "./trust.js";

/** The words that turn a coefficient into a sentence. */
export interface Direction {
  /** What a positive coefficient goes with, such as "earlier events". */
  up: string;
  down: string;
  /** What the coefficient's ratio multiplies, such as "the hazard". */
  ratioOf: string;
}

export interface Sentence {
  /** The term that it is about. */
  subject: string;
  text: string;
}

type Wording = (slope: Coefficient) => Direction;

/** A term with more slopes than this, one for each cut or time, is not described slope by slope. */
const MOST_SLOPES = 12;

interface Effect {
  slope: Coefficient;
  pieces: Piece[];
  words: Direction;
  /** Such as "95% CI". */
  level: string;
}

const isClear = ({ low, high }: Coefficient) =>
  low !== null && high !== null && (low > 0 || high < 0);

const lean = ({ slope, words }: Effect) => (slope.estimate > 0 ? words.up : words.down);

function size({ slope, words, level }: Effect, per = ""): string {
  if (!slope.ratio)
    return `a coefficient of ${decimal(slope.estimate)}${per} (${level} ${intervalText(slope)})`;
  const [ratio, interval] = ratioText(slope.ratio);
  return `${ratio} times ${words.ratioOf}${per} (${level} ${interval})`;
}

function doubt({ slope }: Effect): string {
  if (slope.low === null || slope.high === null) return " Its precision could not be estimated.";
  return isClear(slope) ? "" : " The data also allow no effect, or the opposite one.";
}

/** In an interaction, a main effect holds only where its partners are zero or at their reference. */
function mainEffect(effect: Effect, piece: Piece, partners: Piece[]): string {
  const origins = new Set(
    partners.map(({ variable, reference }) => `${variable} is ${reference ?? 0}`),
  );
  const condition = origins.size > 0 ? ` and ${listed([...origins])}` : "";
  const isNumber = piece.level === undefined && !piece.spansZeroToOne;
  const change = isNumber
    ? `As ${piece.variable} rises`
    : `Where ${piece.variable} is ${piece.level ?? 1} rather than ${piece.reference ?? 0}`;
  const verb = isClear(effect.slope) ? "expect" : "the estimate leans towards";
  return `${change}${condition}, ${verb} ${lean(effect)}: ${size(effect, isNumber ? ", per unit" : "")}.`;
}

function interaction(effect: Effect, first: Piece, others: Piece[]): string {
  const { slope, level } = effect;
  const where = others.map((one) => `${one.variable} is ${one.level ?? "one unit higher"}`);
  const amount = slope.ratio
    ? `its ${slope.ratio.name} is multiplied by ${ratioText(slope.ratio).join(` (${level} `)})`
    : size(effect);
  const beyond = others.length > 1 ? ", beyond the simpler interactions," : "";
  return `Where ${listed(where)}, the effect of ${pieceLabel(first)} shifts${beyond} towards ${lean(effect)}: ${amount}.`;
}

/** A plain sentence for each slope. A column that enters as a curve gets one for all its terms. */
function sentencesFor(part: string, fit: Fit, direction: Wording): Sentence[] {
  const level = `${percent(fit.level)} CI`;
  const effects = slopesOf(fit, part).map(
    (slope): Effect => ({
      slope,
      level,
      pieces: piecesOf(slope.term, fit),
      words: direction(slope),
    }),
  );
  const mains = effects.flatMap(({ pieces }) => (pieces.length === 1 ? pieces : []));
  const curvedColumn = ({ variable, columns }: Piece) =>
    columns.find((column) =>
      mains.some((main) => main.variable !== variable && main.columns.includes(column)),
    );
  const partnersOf = ({ variable }: Piece) =>
    effects
      .filter(({ pieces }) => pieces.some((one) => one.variable === variable))
      .flatMap(({ pieces }) => pieces.filter((one) => one.variable !== variable));

  function describe(effect: Effect): string {
    const [first, ...others] = effect.pieces;
    if (first && others.length === 0) return mainEffect(effect, first, partnersOf(first));
    const hasMains = effect.pieces.every((one) =>
      mains.some((main) => main.variable === one.variable),
    );
    if (first && hasMains) return interaction(effect, first, others);
    return `This product of terms leans towards ${lean(effect)}: ${size(effect, ", per unit")}.`;
  }

  const sentences = effects.map((effect): Sentence => {
    const curved = effect.pieces.map(curvedColumn).find(Boolean);
    if (curved) {
      const text = `${curved} enters through several terms, so no single coefficient gives its direction. Read its effect from the figures.`;
      return { subject: inPart(curved, part, fit), text };
    }
    if (effects.filter(({ slope }) => slope.term === effect.slope.term).length > MOST_SLOPES) {
      const subject = inPart(effect.pieces.map(pieceLabel).join(" × "), part, fit);
      return { subject, text: "Its effect has many values, which the table and the figures give." };
    }
    const subject = slopeLabel(effect.slope, fit);
    if (isInfinite(effect.slope, fit)) {
      const text = `This term predicts some outcomes perfectly, in the direction of ${lean(effect)}. The data set no limit to its effect, so there is no estimate to report.`;
      return { subject, text };
    }
    if (needsCalibration(fit)) {
      const text = `The estimate leans towards ${lean(effect)}. The calibrated intervals say how sure that is.`;
      return { subject, text };
    }
    return { subject, text: describe(effect) + doubt(effect) };
  });
  return [...new Map(sentences.map((one) => [one.subject + one.text, one])).values()];
}

export const sentencesOf = (fit: Fit, direction: Wording) =>
  EFFECT_PARTS.flatMap((part) => sentencesFor(part, fit, direction));
