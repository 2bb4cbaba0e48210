import type { Coefficient, Fit } from "ogive";
import { limitText } from "../reading/estimates.js";
import { categoriesOf } from "../reading/outcome.js";
import {
  allSlopes,
  isInfinite,
  piecesOf,
  placeOf,
  sharedRatio,
  slopesOf,
  termLabel,
} from "../reading/terms.js";
import { needsCalibration } from "../reading/trust.js";
import { capitalised, decimal, intervalText, percent, pValue, ratioText } from "../text/format.js";
import type { Exhibit, GridRow, Numbers } from "./exhibit.js";

const PARTS: Record<string, string> = { threshold: "Thresholds", location: "Intercepts" };

function numbersOf(coefficients: Coefficient[]): Numbers {
  const names = new Set(coefficients.flatMap(({ ratio }) => ratio?.name ?? []));
  // Ratios of several kinds share columns, and each row then names its own.
  const isMixed = names.size > 1;
  const ratio = isMixed ? "ratio" : [...names][0]?.replace(/[ -]/g, "_");
  return [
    [
      ...["part", "category", "term", "estimate", "std_error", "z", "p_value", "low", "high"],
      ...(ratio ? [ratio, `${ratio}_low`, `${ratio}_high`] : []),
      ...(isMixed ? ["ratio_name"] : []),
    ],
    ...coefficients.map((one) => [
      ...[one.part, one.category, one.term, one.estimate, one.stdError],
      ...[one.statistic, one.pValue, one.low, one.high],
      ...(ratio ? [one.ratio?.estimate, one.ratio?.low, one.ratio?.high] : []),
      ...(isMixed ? [one.ratio?.name] : []),
    ]),
  ];
}

function cellsOf(one: Coefficient, fit: Fit, withRatio: boolean): string[] {
  if (isInfinite(one, fit)) {
    const ratio = withRatio ? [limitText(one, true)] : [];
    return [limitText(one, false), "–", ...ratio, "not estimable", "–"];
  }
  const interval = withRatio && one.ratio ? ratioText(one.ratio) : [intervalText(one)];
  return [decimal(one.estimate), decimal(one.stdError), ...interval, pValue(one.pValue)];
}

/** As journals print them: a factor heads its levels, and the reference comes first. */
function slopeRows(fit: Fit, slopes: Coefficient[], withRatio: boolean): GridRow[] {
  let heading: string | undefined;
  return slopes.flatMap((slope): GridRow[] => {
    const cells = cellsOf(slope, fit, withRatio);
    const [piece, ...others] = piecesOf(slope.term, fit);
    const previous = heading;
    const isLevel = piece?.level !== undefined && others.length === 0;
    const label = termLabel(slope.term, fit);
    heading =
      slope.category === undefined
        ? isLevel
          ? (piece.title ?? piece.variable)
          : undefined
        : label;
    if (heading === undefined) return [{ cells: [label, ...cells] }];
    const row: GridRow = {
      kind: "nested",
      cells: [placeOf(slope, fit) ?? piece?.level ?? "", ...cells],
    };
    if (heading === previous) return [row];
    const reference: GridRow = {
      kind: "nested",
      cells: [piece?.reference ?? "", "0", "", ...(withRatio ? ["1"] : []), "reference", ""],
    };
    const hasReference = slope.category === undefined && piece?.level !== piece?.reference;
    const against = isLevel && !hasReference ? ` (against ${piece.reference})` : "";
    return [
      { kind: "heading", cells: [heading + against] },
      ...(hasReference ? [reference] : []),
      row,
    ];
  });
}

const effectsOn = (part: string, id: string, title: string): Exhibit => ({
  id,
  kind: "table",
  title,
  applies: ({ fit }) => slopesOf(fit, part).length > 0,
  build({ fit }) {
    const slopes = slopesOf(fit, part);
    const ratio = sharedRatio(slopes);
    const interval = `${percent(fit.level)} CI`;
    const pairs =
      fit.spec.model === "multinomial"
        ? `Each category is set against “${categoriesOf(fit)[0]}”. `
        : "";
    return {
      caption: `${pairs}SE, ${fit.variance === "sandwich" ? "robust " : ""}standard error; CI, Wald confidence interval for the ${ratio ?? "estimate"}.${needsCalibration(fit) ? " Here these are too narrow: report the calibrated intervals." : ""}`,
      numbers: numbersOf(
        fit.coefficients.filter((one) => part === "location" || one.part === part),
      ),
      grid: {
        head: ["Term", "Estimate", "SE", ...(ratio ? [capitalised(ratio)] : []), interval, "p"],
        rows: slopeRows(fit, slopes, ratio !== undefined),
      },
    };
  },
});

export const coefficients: Exhibit = {
  ...effectsOn("location", "coefficients", "Effects"),
  titleFor: ({ spec }) => spec.cure && "Short-term effects",
};

/** The fit, with the coefficients and warnings of the competing events' model for its own. */
const rivalOf = (fit: Fit): Fit => ({
  ...fit,
  coefficients: fit.competing?.coefficients ?? [],
  warnings: fit.warnings
    .filter(({ code, message }) => code === "competing" && message.includes("predicted perfectly"))
    .map((warning) => ({ ...warning, code: "separation" })),
});

export const competingEffects: Exhibit = {
  id: "competing",
  kind: "table",
  title: "Effects on the competing events",
  applies: ({ fit }) => slopesOf(rivalOf(fit)).length > 0,
  build: ({ fit, table }, picks) => coefficients.build({ fit: rivalOf(fit), table }, picks),
};

export const cureEffects = effectsOn("cure", "cure", "Long-term effects");
export const frailtyEffects = effectsOn("random", "frailty-law", "Effects on the frailty");
export const scaleEffects = effectsOn("scale", "scale", "Effects on the log of the spread");

function othersOf(fit: Fit): Coefficient[] {
  const slopes = new Set(allSlopes(fit));
  return fit.coefficients.filter((one) => !slopes.has(one));
}

export const otherParameters: Exhibit = {
  id: "parameters",
  kind: "table",
  title: "Other parameters",
  step: "model",
  asks: "Thresholds, intercepts and the like",
  folded: true,
  applies: ({ fit }) => othersOf(fit).length > 0,
  build({ fit }) {
    const others = othersOf(fit);
    const rows = [...new Set(others.map((one) => one.part))].flatMap((part): GridRow[] => [
      { kind: "heading", cells: [PARTS[part] ?? capitalised(part)] },
      ...others
        .filter((one) => one.part === part)
        .map((one): GridRow => {
          const label = [one.category, part === "threshold" ? one.term : termLabel(one.term, fit)];
          return {
            kind: "nested",
            cells: [label.filter(Boolean).join(": "), ...cellsOf(one, fit, false)],
          };
        }),
    ]);
    return {
      caption: "On the scale of the fitted equation.",
      numbers: numbersOf(others),
      grid: { head: ["Parameter", "Estimate", "SE", `${percent(fit.level)} CI`, "p"], rows },
    };
  },
};
