// How well a model predicts its own rows. The content is loaded when one of these is opened.
import type { AssessOptions, Fit } from "ogive";
import { hasSeveralOutcomes } from "../model/traits.js";
import { categoriesOf } from "../reading/outcome.js";
import { numbersIn } from "./controls.js";
import type { Control, Exhibit, Picks, Subject } from "./exhibit.js";
import { isImputed } from "./missing.js";
import { isOfTimes } from "./residuals.js";

const content = () => import("./performance-content.js");

/** As in the engine: a longer scale is judged at a few of its values. */
const MOST_CATEGORIES = 11;

export const canBeAssessed = ({ spec, predictors }: Fit) =>
  predictors.length > 0 && !hasSeveralOutcomes(spec);

const takesTimes = (fit: Fit) => isOfTimes(fit) || fit.spec.model === "censored";

const isLongScale = (fit: Fit) =>
  fit.spec.model !== "multinomial" &&
  (categoriesOf(fit).length > MOST_CATEGORIES || "keptAt" in fit.state) &&
  categoriesOf(fit).every((level) => Number.isFinite(Number(level)));

export const predictsRisks = (fit: Fit) => takesTimes(fit) || categoriesOf(fit).length > 0;

/** The times or values at which risks are judged, where the reader has a choice. */
export function pointsControl(fit: Fit, picks: Picks, isOne = false): Control[] {
  if (!takesTimes(fit) && !isLongScale(fit)) return [];
  const label = `At the ${isOfTimes(fit) ? "time" : "value"}${isOne ? "" : "s"}`;
  return [{ key: "at", label, kind: "numbers", value: picks.at ?? "", placeholder: "Automatic" }];
}

export function pointsIn(fit: Fit, picks: Picks): AssessOptions {
  const [control] = pointsControl(fit, picks);
  const points = control ? numbersIn(picks.at, control.label) : [];
  if (points.length === 0) return {};
  return takesTimes(fit) ? { times: points } : { categories: points };
}

/** The one risk that a figure shows. */
function targetControl(fit: Fit, picks: Picks): Control[] {
  const typed = pointsControl(fit, picks, true);
  const isOrdered = fit.spec.model !== "multinomial";
  const levels = categoriesOf(fit)
    .slice(isOrdered ? 1 : 0)
    .map(String);
  if (typed.length > 0 || levels.length < 2) return typed;
  const choices = levels.map((value) => ({
    value,
    label: isOrdered ? `${value} or above` : value,
  }));
  const value = levels.find((one) => one === picks.category) ?? levels[levels.length >> 1] ?? "";
  return [{ key: "category", label: "Risk of", value, choices }];
}

export const RESAMPLES = 200;

function rowsControl(fit: Fit, picks: Picks): Control {
  const choices = [
    { value: "own", label: "On its own rows" },
    ...(isImputed(fit) || !fit.converged
      ? []
      : [{ value: "corrected", label: "Optimism removed" }]),
    ...(fit.spec.subset ? [{ value: "rest", label: "Outside the subset" }] : []),
  ];
  const value = choices.find((one) => one.value === picks.rows)?.value ?? "own";
  return { key: "rows", label: "Show", value, choices };
}

export function optionsIn(fit: Fit, picks: Picks): AssessOptions {
  const rows = rowsControl(fit, picks).value;
  return {
    ...pointsIn(fit, picks),
    ...(rows === "corrected" && { optimism: RESAMPLES }),
    ...(rows === "rest" && { subset: `!(${fit.spec.subset})` }),
  };
}

export const limitControl = ({ limit = "" }: Picks): Control => ({
  key: "limit",
  label: "Thresholds up to (%)",
  value: limit,
  placeholder: "Automatic",
});

const applies = ({ fit }: Subject) => canBeAssessed(fit);

export const performance: Exhibit = {
  id: "performance",
  kind: "table",
  title: "Predictive performance",
  asks: "How well does it predict?",
  folded: true,
  applies,
  controls: ({ fit }, picks) => [...pointsControl(fit, picks), rowsControl(fit, picks)],
  async build(subject, picks, call) {
    const { judged, performanceContent } = await content();
    return performanceContent(await judged(subject, optionsIn(subject.fit, picks), call));
  },
};

export const calibration: Exhibit = {
  id: "calibration",
  kind: "figure",
  title: "Calibration",
  asks: "Do the predictions come true?",
  folded: true,
  applies,
  controls: ({ fit }, picks) => [...targetControl(fit, picks), rowsControl(fit, picks)],
  async build(subject, picks, call) {
    const { judged, calibrationContent } = await content();
    const found = await judged(subject, optionsIn(subject.fit, picks), call);
    return calibrationContent(found, picks.category);
  },
};

export const decisionCurve: Exhibit = {
  id: "decision",
  kind: "figure",
  title: "Decision curve",
  asks: "Would acting on it do more good than harm?",
  folded: true,
  applies: ({ fit }) => canBeAssessed(fit) && predictsRisks(fit),
  controls: ({ fit }, picks) => [
    ...targetControl(fit, picks),
    rowsControl(fit, picks),
    limitControl(picks),
  ],
  async build(subject, picks, call) {
    const { judged, decisionContent } = await content();
    const found = await judged(subject, optionsIn(subject.fit, picks), call);
    return decisionContent(found, picks.category, picks.limit);
  },
};
