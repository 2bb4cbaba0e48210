import type { Coefficient, Fit } from "ogive";
import { mainSlopes, piecesOf, slopeLabel } from "../reading/terms.js";
import type { Control, Exhibit, Picks } from "./exhibit.js";

export const nameOf = ({ part, category, term }: Coefficient) =>
  [part, category, term].filter(Boolean).join("/");

export const slopePicked = (fit: Fit, picks: Picks) =>
  (mainSlopes(fit).find((one) => nameOf(one) === picks.slope) ?? mainSlopes(fit)[0]) as Coefficient;

/** Such as "odds ratio", or for a number "odds ratio per unit". */
export function measureOf({ ratio, term }: Coefficient, fit: Fit): string {
  const isStep = piecesOf(term, fit).every((one) => one.level !== undefined || one.spansZeroToOne);
  return `${ratio?.name ?? "coefficient"}${isStep ? "" : " per unit"}`;
}

/** The true value belongs to one slope, so that choosing another does not inherit it. */
export function effectControl(fit: Fit, picks: Picks): Control {
  const slope = slopePicked(fit, picks);
  const key = `effect ${nameOf(slope)}`;
  return { key, label: `True ${measureOf(slope, fit)}`, value: picks[key] ?? "" };
}

/** Those of every power curve. */
export const curveControls = (picks: Picks): Control[] => [
  { key: "power", label: "Power wanted", value: picks.power ?? "0.8" },
  ...(
    [
      { key: "sizes", label: "Sizes", kind: "numbers", placeholder: "Around the size needed" },
      { key: "alpha", label: "Level of the test", placeholder: "0.05" },
      { key: "replicates", label: "Studies of each size", placeholder: "500" },
    ] as const
  ).map((one) => ({ ...one, value: picks[one.key] ?? "", minor: "More choices" })),
];

export const powerCurve: Exhibit = {
  id: "power",
  kind: "figure",
  title: "Power and sample size",
  asks: "How large should the next study be?",
  folded: true,
  applies: ({ fit }) => mainSlopes(fit).length > 0 && fit.converged && !fit.survey,
  controls({ fit }, picks) {
    const choices = mainSlopes(fit).map((slope) => ({
      value: nameOf(slope),
      label: slopeLabel(slope, fit),
    }));
    const value = nameOf(slopePicked(fit, picks));
    const followUp = {
      key: "followUp",
      label: "End follow-up at",
      value: picks.followUp ?? "",
      placeholder: "As in the data",
      minor: "More choices",
    };
    return [
      ...(choices.length > 1 ? [{ key: "slope", label: "Effect of", value, choices }] : []),
      effectControl(fit, picks),
      ...curveControls(picks),
      ...(fit.events !== undefined && fit.spec.formula.includes("Surv(") ? [followUp] : []),
    ];
  },
  build: async (...given) => (await import("./power-content.js")).powerContent(...given),
};
