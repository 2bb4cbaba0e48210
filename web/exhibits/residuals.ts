// Figures of single rows, which stay on the screen. Their content is loaded when one is opened.
import type { Coefficient, Column, Fit, ResidualType } from "ogive";
import { hasIntervals } from "../model/traits.js";
import { categoriesOf, responseOf } from "../reading/outcome.js";
import { allSlopes, inPart, slopeLabel, slopesOf } from "../reading/terms.js";
import { columnTitle } from "../reading/titles.js";
import type { Control, Exhibit, Picks, Subject } from "./exhibit.js";

const content = () => import("./residuals-content.js");

export const isOfTimes = ({ spec }: Fit) =>
  ["survival", "cox", "discrete-hazard"].includes(spec.model);

export const keyOfSlope = ({ part, category, term }: Coefficient) =>
  [part, category, term].join("/");

export const nameOfSlope = (slope: Coefficient, fit: Fit) =>
  inPart(slopeLabel(slope, fit), slope.part, fit);

/** A list of choices, whose value is the reader's if that is still among them. */
function choice(
  key: string,
  label: string,
  picks: Picks,
  choices: Control["choices"] = [],
): Control {
  const chosen = choices.find(({ value }) => value === picks[key]) ?? choices[0];
  return { key, label, value: chosen?.value ?? "", choices };
}

const offered = (controls: Control[]) => controls.filter(({ choices = [] }) => choices.length > 1);

const slopeChoice = (slopes: Coefficient[], fit: Fit, picks: Picks) =>
  choice(
    "term",
    "Term",
    picks,
    slopes.map((one) => ({ value: keyOfSlope(one), label: nameOfSlope(one, fit) })),
  );

const steadySlopes = (fit: Fit) => slopesOf(fit).filter(({ category }) => category === undefined);

export const schoenfeld: Exhibit = {
  id: "schoenfeld",
  kind: "figure",
  title: "Schoenfeld residuals over time",
  asks: "Does an effect fade or grow?",
  folded: true,
  showsRows: true,
  applies: ({ fit }) =>
    isOfTimes(fit) &&
    !hasIntervals(fit.spec) &&
    fit.spec.ties !== "exact" &&
    steadySlopes(fit).length > 0,
  controls: ({ fit }, picks) => offered([slopeChoice(steadySlopes(fit), fit, picks)]),
  async build(subject, picks, call) {
    const { value } = slopeChoice(steadySlopes(subject.fit), subject.fit, picks);
    return (await content()).schoenfeldContent(subject, value, call);
  },
};

export const RESIDUAL_NAMES = {
  martingale: "Martingale",
  "probability-scale": "Probability-scale",
  response: "Response",
  deviance: "Deviance",
} satisfies Partial<Record<ResidualType, string>>;

export type PlottedType = keyof typeof RESIDUAL_NAMES;

function typesOf(fit: Fit): PlottedType[] {
  const { model, family } = fit.spec;
  if (isOfTimes(fit)) return ["martingale", "probability-scale", "deviance"];
  if (model === "multinomial") return ["response"];
  return [model === "gee" && family !== "ordinal" ? "response" : "probability-scale", "deviance"];
}

const MOST_LABELS = 30;

/** The model's own numbers come first, since their form is what is most often in doubt. */
function columnsOf({ fit, table }: Subject): string[] {
  const outcome = responseOf(fit).split(/[^\p{L}\p{N}._]+/u);
  const isPlottable = (column: Column) =>
    !column.fault && (column.type === "number" || column.labels.length <= MOST_LABELS);
  const own = [...fit.predictors].sort(
    (a, b) => Number(b.type === "number") - Number(a.type === "number"),
  );
  const others = table.columns.filter((one) => isPlottable(one) && !outcome.includes(one.name));
  return [...new Set([...own, ...others].map(({ name }) => name))];
}

function residualControls(subject: Subject, picks: Picks): [Control, Control, Control] {
  const { fit } = subject;
  const outcomes = fit.spec.model === "multinomial" ? categoriesOf(fit) : outcomesOf(fit);
  return [
    choice(
      "against",
      "Against",
      picks,
      columnsOf(subject).map((value) => ({ value, label: columnTitle(value, fit) })),
    ),
    choice(
      "type",
      "Residual",
      picks,
      typesOf(fit).map((value) => ({ value, label: RESIDUAL_NAMES[value] })),
    ),
    choice(
      "outcome",
      "Of",
      picks,
      outcomes.map((label, i) => ({ value: String(i), label: String(label) })),
    ),
  ];
}

const outcomesOf = (fit: Fit) =>
  fit.spec.model === "gee" && responseOf(fit).startsWith("cbind")
    ? [...new Set(fit.coefficients.flatMap(({ category }) => category ?? []))]
    : [];

export const residualsAgainst: Exhibit = {
  id: "residuals",
  kind: "figure",
  title: "Residuals against a predictor",
  asks: "Is its form right, or is it missing?",
  folded: true,
  showsRows: true,
  applies: (subject) => columnsOf(subject).length > 0,
  controls: (subject, picks) => offered(residualControls(subject, picks)),
  async build(subject, picks, call) {
    const [against, type, outcome] = residualControls(subject, picks);
    const wanted = { against: against.value, type: type.value as PlottedType };
    return (await content()).residualsContent(subject, wanted, Number(outcome.value), call);
  },
};

export const influence: Exhibit = {
  id: "influence",
  kind: "figure",
  title: "Influential rows",
  asks: "Does the result rest on a few of them?",
  folded: true,
  showsRows: true,
  applies: ({ fit }) =>
    allSlopes(fit).length > 0 &&
    fit.converged &&
    fit.spec.ties !== "exact" &&
    !(fit.serial && !fit.spec.cluster),
  controls: ({ fit }, picks) => offered([slopeChoice(allSlopes(fit), fit, picks)]),
  async build(subject, picks, call) {
    const { value } = slopeChoice(allSlopes(subject.fit), subject.fit, picks);
    return (await content()).influenceContent(subject, value, call);
  },
};
