import type { Coefficient, Fit } from "ogive";
import { entryOf } from "../model/spec.js";
import { capitalised, decimal, intervalText, listed, percent, ratioText } from "../text/format.js";
import {
  EFFECT_PARTS,
  inPart,
  isInfinite,
  type Piece,
  pieceLabel,
  piecesOf,
  type Rescaled,
  slopeLabel,
  slopesOf,
} from "./terms.js";
import { amountOf, columnName } from "./titles.js";
import { needsCalibration } from "./trust.js";

/** The words that turn a coefficient into a sentence. */
export interface Direction {
  /** What a positive coefficient goes with, such as "earlier events". */
  up: string;
  down: string;
  /** What the coefficient's ratio multiplies, such as "the hazard". */
  ratioOf: string;
  /** What the coefficient itself adds to, where that is on the outcome's own scale. */
  shiftOf?: string;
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
  fit: Rescaled;
}

const isClear = ({ low, high }: Coefficient) =>
  low !== null && high !== null && (low > 0 || high < 0);

const lean = ({ slope, words }: Effect) => (slope.estimate > 0 ? words.up : words.down);

const nameOf = ({ variable, columns, title }: Piece, { fit }: Effect) =>
  columns.includes(variable) ? columnName(variable, fit) : (title ?? variable);

const stepOf = ({ variable }: Piece, { fit }: Effect) =>
  amountOf(entryOf(fit.per, variable) ?? 1, variable, fit);

/** The size of an effect, as a clause. `ratioOf` is what its ratio multiplies. */
function size({ slope, words, level }: Effect, ratioOf = words.ratioOf): string {
  const interval = `(${level} ${intervalText(slope)})`;
  if (slope.ratio) {
    const [ratio, limits] = ratioText(slope.ratio);
    const verb = /^the [\w -]*?odds(?! ratio)/.test(ratioOf) ? "are" : "is";
    return `${ratioOf} ${verb} multiplied by ${ratio} (${level} ${limits})`;
  }
  return `${words.shiftOf && ratioOf === words.ratioOf ? `${words.shiftOf} changes by` : "the coefficient is"} ${decimal(slope.estimate)} ${interval}`;
}

/** How a sentence about an effect's size ends. */
function doubt({ slope }: Effect): string {
  if (slope.low === null || slope.high === null)
    return ", but its precision could not be estimated.";
  return isClear(slope) ? "." : ", so the data also allow no effect.";
}

/** In an interaction, a main effect holds only where its partners are zero or at their reference. */
function mainEffect(effect: Effect, piece: Piece, partners: Piece[]): string {
  const origins = new Set(partners.map((one) => `${nameOf(one, effect)} is ${one.reference ?? 0}`));
  const condition = origins.size > 0 ? ` and ${listed([...origins])}` : "";
  const isNumber = piece.level === undefined && !piece.spansZeroToOne;
  const name = nameOf(piece, effect);
  const change = isNumber
    ? `As ${name} rises`
    : `Where ${name} is ${piece.level ?? 1} rather than ${piece.reference ?? 0}`;
  const verdict = isClear(effect.slope) ? `expect ${lean(effect)}` : "the direction is unclear";
  const amount = isNumber
    ? `for each rise of ${stepOf(piece, effect)}, ${size(effect)}`
    : size(effect);
  return `${change}${condition}, ${verdict}. ${capitalised(amount)}`;
}

function interaction(effect: Effect, first: Piece, others: Piece[]): string {
  const where = others.map((one) => {
    const level = one.level ?? (one.spansZeroToOne ? "1" : `higher by ${stepOf(one, effect)}`);
    return `${nameOf(one, effect)} is ${level}`;
  });
  const beyond = others.length > 1 ? ", beyond the simpler interactions," : "";
  const verdict = isClear(effect.slope)
    ? `shifts${beyond} towards ${lean(effect)}`
    : `may shift${beyond} either way`;
  const amount = size(effect, `its ${effect.slope.ratio?.name}`);
  return `Where ${listed(where)}, the effect of ${pieceLabel(first)} ${verdict}. ${capitalised(amount)}`;
}

/** A plain sentence for each slope. A column that enters as a curve gets one for all its terms. */
function sentencesFor(part: string, fit: Fit, direction: Wording): Sentence[] {
  const level = `${percent(fit.level)} CI`;
  const effects = slopesOf(fit, part).map(
    (slope): Effect => ({
      slope,
      level,
      fit,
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
    return `For each rise of 1 in this product of terms, ${size(effect)}`;
  }

  const sentences = effects.map((effect): Sentence => {
    const curved = effect.pieces.map(curvedColumn).find(Boolean);
    if (curved) {
      const name = columnName(curved, fit);
      const text = `The effect of ${name} is a curve, so no single coefficient gives its direction. Read it from the figures.`;
      return { subject: inPart(name, part, fit), text };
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
