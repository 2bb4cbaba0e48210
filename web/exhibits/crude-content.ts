// The table that a paper prints: each predictor's effect by itself, beside its effect in the model.
import type { CallOptions, Coefficient, Fit } from "ogive";
import { columnOf, tally } from "../data/columns.js";
import { isGrouped } from "../model/grouping.js";
import { strataIn } from "../model/predictors.js";
import { shownAs } from "../reading/estimates.js";
import { categoriesOf, outcomeOf } from "../reading/outcome.js";
import {
  isInfinite,
  type Piece,
  piecesOf,
  sharedRatio,
  slopeLabel,
  slopesOf,
} from "../reading/terms.js";
import { columnName } from "../reading/titles.js";
import { needsCalibration } from "../reading/trust.js";
import { capitalised, count, listed, percent, pValue } from "../text/format.js";
import type { Content, Picks, Subject } from "./exhibit.js";
import { eventKind, type LevelCount, levelCounts } from "./level-counts.js";
import { asPicked } from "./per.js";
import { crudeSpec, refit } from "./refits.js";
import { sameRows } from "./rows.js";
import { slopeRows } from "./slope-rows.js";

/** A slope's only piece. An interaction has no effect by itself. */
function mainPiece({ term }: Coefficient, fit: Fit): Piece | undefined {
  const [piece, ...others] = piecesOf(term, fit);
  return others.length === 0 && piece?.columns.length === 1 ? piece : undefined;
}

function isBinary({ table }: Subject, name: string): boolean {
  const column = columnOf(table, name);
  return column !== undefined && tally(column)?.length === 2;
}

/** A fit that stopped short has no estimate, unless it says which ones are infinite. */
export function effectIn(
  fit: Fit | undefined,
  { term, category }: Pick<Coefficient, "term" | "category">,
  wantsRatio: boolean,
) {
  const slope = fit && slopesOf(fit).find((one) => one.term === term && one.category === category);
  const isSound = fit?.converged || fit?.warnings.some(({ code }) => code === "separation");
  if (!fit || !slope || !isSound)
    return { estimate: null, low: null, high: null, text: "not estimable" };
  if (wantsRatio && !slope.ratio) return { estimate: null, low: null, high: null, text: "–" };
  return shownAs(slope, fit, wantsRatio);
}

export async function crudeContent(
  subject: Subject,
  picks: Picks,
  call?: CallOptions,
): Promise<Content> {
  const fit = asPicked(subject.fit, picks);
  const slopes = slopesOf(fit);
  const ratio = sharedRatio(slopes);
  const rows = await sameRows(subject, call);
  const mains = slopes.flatMap((slope) => mainPiece(slope, fit) ?? []);
  const strata = strataIn(fit.spec);
  const adjusting = fit.predictors.map(({ name }) => name).filter((name) => !strata.includes(name));
  const hasCrude = adjusting.length > 1;

  const crudeFits = new Map<string, Fit | undefined>();
  const counts = new Map<string, LevelCount[]>();
  const [all] = await levelCounts(subject.fit, rows, undefined, call);
  for (const { variable, columns, level, spansZeroToOne } of mains) {
    const [column = ""] = columns;
    if (hasCrude && !crudeFits.has(column)) {
      const crude = await refit(
        rows.table,
        { ...crudeSpec(subject.fit, column), subset: rows.subset },
        call,
      );
      crudeFits.set(column, crude && asPicked(crude, picks));
    }
    const isYesOrNo = spansZeroToOne && isBinary(subject, column);
    if ((level !== undefined || isYesOrNo) && !counts.has(variable))
      counts.set(variable, await levelCounts(subject.fit, rows, variable, call));
  }

  const hasEvents = all?.events !== undefined;
  const countOf = (piece?: Piece) =>
    piece &&
    (counts.has(piece.variable)
      ? counts.get(piece.variable)?.find(({ level }) => level === (piece.level ?? "1"))
      : all);
  const countCells = (one?: LevelCount) =>
    [one?.n, ...(hasEvents ? [one?.events] : [])].map((value) =>
      value === undefined ? "" : count(value),
    );
  /** The level that has no slope of its own. */
  const referenceOf = ({ variable }: Piece) =>
    counts
      .get(variable)
      ?.find(
        ({ level }) =>
          !mains.some((one) => one.variable === variable && (one.level ?? "1") === level),
      );
  const lineOf = (slope: Coefficient) => {
    const piece = mainPiece(slope, fit);
    return {
      counted: countOf(piece),
      crude:
        piece && hasCrude
          ? effectIn(crudeFits.get(piece.columns[0] ?? ""), slope, Boolean(ratio))
          : undefined,
      adjusted:
        ratio && !slope.ratio ? effectIn(fit, slope, true) : shownAs(slope, fit, Boolean(ratio)),
      p: isInfinite(slope, fit) ? null : slope.pValue,
    };
  };
  function cellsOf(slope: Coefficient): string[] {
    const { counted, crude, adjusted, p } = lineOf(slope);
    return [
      ...countCells(counted),
      ...(hasCrude ? [crude?.text ?? ""] : []),
      adjusted.text,
      pValue(p),
    ];
  }
  function referenceRow(piece: Piece): string[] {
    const reference = referenceOf(piece);
    const neutral = `${ratio ? 1 : 0} (reference)`;
    return [
      reference?.level ?? piece.reference ?? "",
      ...countCells(reference),
      ...(hasCrude ? [neutral] : []),
      neutral,
      "",
    ];
  }

  // A column of noughts and ones is shown as two levels, each with its counts.
  const asLevels = (slope: Coefficient): Coefficient => {
    const piece = mainPiece(slope, fit);
    return piece && piece.level === undefined && counts.has(piece.variable)
      ? { ...slope, term: `${slope.term}=1` }
      : slope;
  };
  const originals = new Map(slopes.map((slope) => [asLevels(slope), slope]));
  const predictors = fit.predictors.map((one) =>
    one.type === "number" && counts.has(one.name)
      ? { name: one.name, type: "factor" as const, levels: ["0", "1"], counts: [] }
      : one,
  );
  const body = slopeRows(
    { ...fit, predictors },
    [...originals.keys()],
    (slope) => cellsOf(originals.get(slope) ?? slope),
    referenceRow,
  );

  const measure = `${ratio ?? "estimate"}\n(${percent(fit.level)} CI)`;
  const kept = [strata.length > 0 && "strata", isGrouped(fit.spec) && "grouping"].filter(
    (one) => one !== false,
  );
  const caption = [
    hasCrude &&
      `A crude effect is from the same kind of model, on the same rows, with that predictor alone${kept.length > 0 ? ` and the same ${listed(kept)}` : ""}. Adjusted effects are from one model with ${listed(adjusting.map((name) => columnName(name, fit)))}.`,
    `CI, Wald confidence interval${hasCrude ? "; p is for the adjusted effect" : ""}.`,
    hasEvents &&
      eventKind(fit) === "category" &&
      `An event is ${outcomeOf(fit)} = ${categoriesOf(fit)[1]}.`,
    fit.spec.model === "multinomial" && `Each category is set against “${categoriesOf(fit)[0]}”.`,
    fit.spec.survey?.weights && "The effects are weighted, and the counts are not.",
    (fit.missing ?? fit.imputation) && "A level’s counts are of the rows in which it was recorded.",
    mains.length < slopes.length &&
      "Where a predictor is in an interaction, its adjusted effect holds with its partner at zero or at the reference.",
    ratio && slopes.some((slope) => !slope.ratio) && "The terms of a curve have no ratio.",
    needsCalibration(fit) && "Here these intervals are too narrow: report the calibrated ones.",
  ];
  const ends = (one?: { estimate: number | null; low: number | null; high: number | null }) => [
    one?.estimate,
    one?.low,
    one?.high,
  ];
  const references = [...new Map(mains.map((one) => [one.variable, one])).values()].flatMap(
    (piece) => {
      const one = referenceOf(piece);
      return one
        ? [[`${piece.title ?? piece.variable} = ${one.level} (reference)`, one.n, one.events]]
        : [];
    },
  );
  return {
    caption: caption.filter(Boolean).join(" "),
    numbers: [
      [
        "term",
        "n",
        "events",
        "crude",
        "crude_low",
        "crude_high",
        "adjusted",
        "adjusted_low",
        "adjusted_high",
        "p_value",
      ],
      ...slopes.map((slope) => {
        const { counted, crude, adjusted, p } = lineOf(slope);
        return [
          slopeLabel(slope, fit),
          counted?.n,
          counted?.events,
          ...ends(crude),
          ...ends(adjusted),
          p,
        ];
      }),
      ...references,
    ],
    grid: {
      head: [
        "Term",
        "n",
        ...(hasEvents ? ["Events"] : []),
        ...(hasCrude ? [`Crude ${measure}`, `Adjusted ${measure}`] : [capitalised(measure)]),
        "p",
      ],
      rows: body,
    },
  };
}
