import type { Coefficient, Fit } from "ogive";
import { limitText } from "../reading/estimates.js";
import { categoriesOf } from "../reading/outcome.js";
import {
  allSlopes,
  isInfinite,
  type Rescaled,
  type RescaledSlope,
  sharedRatio,
  slopesOf,
  termLabel,
} from "../reading/terms.js";
import { needsCalibration } from "../reading/trust.js";
import { capitalised, decimal, intervalText, percent, pValue, ratioText } from "../text/format.js";
import { severalIn } from "./controls.js";
import type { Content, Exhibit, GridRow, Numbers, Picks } from "./exhibit.js";
import { asPicked, perControls } from "./per.js";
import { slopeRows } from "./slope-rows.js";

const PARTS: Record<string, string> = { threshold: "Thresholds", location: "Intercepts" };

function numbersOf(coefficients: RescaledSlope[]): Numbers {
  const hasSteps = coefficients.some(({ per }) => per);
  const names = new Set(coefficients.flatMap(({ ratio }) => ratio?.name ?? []));
  // Ratios of several kinds share columns, and each row then names its own.
  const isMixed = names.size > 1;
  const ratio = isMixed ? "ratio" : [...names][0]?.replace(/[ -]/g, "_");
  return [
    [
      ...["part", "category", "term", "estimate", "std_error", "z", "p_value", "low", "high"],
      ...(ratio ? [ratio, `${ratio}_low`, `${ratio}_high`] : []),
      ...(isMixed ? ["ratio_name"] : []),
      ...(hasSteps ? ["per"] : []),
    ],
    ...coefficients.map((one) => [
      ...[one.part, one.category, one.term, one.estimate, one.stdError],
      ...[one.statistic, one.pValue, one.low, one.high],
      ...(ratio ? [one.ratio?.estimate, one.ratio?.low, one.ratio?.high] : []),
      ...(isMixed ? [one.ratio?.name] : []),
      ...(hasSteps ? [one.per] : []),
    ]),
  ];
}

function cellsOf(one: Coefficient, fit: Fit, withRatio: boolean): string[] {
  if (isInfinite(one, fit)) {
    const ratio = withRatio ? [limitText(one, true)] : [];
    return [limitText(one, false), "–", ...ratio, "not estimable", "–"];
  }
  const interval = withRatio
    ? one.ratio
      ? ratioText(one.ratio)
      : ["–", "–"]
    : [intervalText(one)];
  return [decimal(one.estimate), decimal(one.stdError), ...interval, pValue(one.pValue)];
}

function effectsContent(fit: Rescaled, part: string): Content {
  const slopes = slopesOf(fit, part);
  const ratio = sharedRatio(slopes);
  const caption = [
    fit.spec.model === "multinomial" && `Each category is set against “${categoriesOf(fit)[0]}”.`,
    `SE, ${fit.variance === "sandwich" ? "robust " : ""}standard error; CI, Wald confidence interval for the ${ratio ?? "estimate"}.`,
    ratio && slopes.some((slope) => !slope.ratio) && "The terms of a curve have no ratio.",
    needsCalibration(fit) && "Here these intervals are too narrow: report the calibrated ones.",
  ];
  return {
    caption: caption.filter(Boolean).join(" "),
    numbers: numbersOf(fit.coefficients.filter((one) => part === "location" || one.part === part)),
    grid: {
      head: [
        "Term",
        "Estimate",
        "SE",
        ...(ratio ? [capitalised(ratio)] : []),
        `${percent(fit.level)} CI`,
        "p",
      ],
      rows: slopeRows(
        fit,
        slopes,
        (slope) => cellsOf(slope, fit, ratio !== undefined),
        ({ reference = "" }) => [reference, "0", "", ...(ratio ? ["1"] : []), "reference", ""],
      ),
    },
  };
}

const effectsOn = (part: string, id: string, title: string): Exhibit => ({
  id,
  kind: "table",
  title,
  readsSteps: true,
  applies: ({ fit }) => slopesOf(fit, part).length > 0,
  build: ({ fit }, picks) => effectsContent(asPicked(fit, picks), part),
});

const wantsCrude = (picks: Picks = {}) => Boolean(severalIn(picks.add)?.includes("crude"));

export const coefficients: Exhibit = {
  ...effectsOn("location", "coefficients", "Effects"),
  titleFor: ({ spec }) => spec.cure && "Short-term effects",
  controls({ fit }, picks) {
    const label = fit.predictors.length > 1 ? "Counts and crude effects" : "Counts";
    const choices = [{ value: "crude", label }];
    return [
      { key: "add", kind: "several", label: "Show", value: picks.add ?? "", choices },
      ...perControls(fit, picks),
    ];
  },
  build: (subject, picks, call) =>
    wantsCrude(picks)
      ? import("./crude-content.js").then(({ crudeContent }) => crudeContent(subject, picks, call))
      : effectsContent(asPicked(subject.fit, picks), "location"),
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
  readsSteps: true,
  build: ({ fit }, picks) => effectsContent(asPicked(rivalOf(fit), picks), "location"),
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
