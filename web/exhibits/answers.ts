// What a model says in absolute terms. Each table or figure is built by code that loads when it is shown.
import type { Fit, PredictorSummary } from "ogive";
import { columnOf, tally } from "../data/columns.js";
import { columnsUsed } from "../model/columns-used.js";
import { columnsIn, splitCall } from "../model/formula.js";
import { factorsOf, termsOf } from "../model/predictors.js";
import { categoriesOf } from "../reading/outcome.js";
import { columnTitle, titleOf } from "../reading/titles.js";
import { needsCalibration } from "../reading/trust.js";
import { capitalised } from "../text/format.js";
import { severalIn, writeSeveral } from "./controls.js";
import type { Control, Exhibit, Picks, Subject } from "./exhibit.js";
import { measureControls, measureIn, measuresOf, ratioOf } from "./measures.js";
import { isImputed } from "./missing.js";
import { heldAt, heldControls, variedIn } from "./scenario.js";

const MOST_SUBGROUPS = 8;
const choicesOf = (labels: Record<string, string>) =>
  Object.entries(labels).map(([value, label]) => ({ value, label }));
const same = (value: string) => ({ value, label: value });

export const predictorControl = (
  fit: Fit,
  among: PredictorSummary[],
  chosen?: PredictorSummary,
): Control[] =>
  among.length > 1
    ? [
        {
          key: "by",
          label: "Effect of",
          value: chosen?.name ?? "",
          choices: among.map(({ name }) => ({ value: name, label: columnTitle(name, fit) })),
        },
      ]
    : [];

/** A pick that belongs to one predictor, so that choosing another does not inherit it. */
export const keyFor = (what: string, predictor?: PredictorSummary) => `${what} ${predictor?.name}`;

export function valueControls(
  picks: Picks,
  varied: PredictorSummary | undefined,
  isOne: boolean,
): Control[] {
  if (!varied) return [];
  if (varied.type === "number") {
    const key = keyFor("values", varied);
    const placeholder =
      varied.max - varied.min === 1 ? `${varied.min}, ${varied.max}` : "Typical values";
    return [{ key, label: "Values", kind: "numbers", value: picks[key] ?? "", placeholder }];
  }
  const choices = varied.levels.map(same);
  const { value, reference } = levelsIn(picks, varied.levels, varied);
  const own = {
    key: keyFor("value", varied),
    label: "Level",
    value,
    choices: choices.filter((one) => one.value !== reference),
  };
  const against = { key: keyFor("reference", varied), label: "Against", value: reference, choices };
  return isOne && choices.length > 2 ? [own, against] : [against];
}

export function levelsIn(picks: Picks, levels: string[], varied: PredictorSummary) {
  const picked = (what: string) => levels.find((one) => one === picks[keyFor(what, varied)]);
  const reference = picked("reference") ?? levels[0] ?? "";
  const others = levels.filter((one) => one !== reference);
  return { reference, value: others.find((one) => one === picked("value")) ?? others.at(-1) ?? "" };
}

export const isPairwise = (picks: Picks, varied?: PredictorSummary) =>
  picks.compare === "pairwise" && !(varied?.type === "factor" && varied.levels.length < 3);

const intervalsControl = (fit: Fit, picks: Picks): Control[] =>
  fit.converged && !isImputed(fit)
    ? [
        {
          key: "intervals",
          label: "Intervals",
          value: picks.intervals ?? "delta",
          choices: choicesOf({ delta: "By the delta method", bootstrap: "By 1,000 resamples" }),
          minor: "More choices",
        },
      ]
    : [];

const scaleControl = (picks: Picks): Control => ({
  key: "scale",
  label: "Contrast",
  value: picks.scale ?? "difference",
  choices: choicesOf({ difference: "Difference", ratio: "Ratio" }),
});

const whomControl = (fit: Fit, picks: Picks) =>
  heldControls(fit, picks).filter(({ key }) => key === "effects");

/** Delta-method intervals fail where Wald's do. */
export const hasAnswers = ({ fit }: Subject) => fit.predictors.length > 0 && !needsCalibration(fit);

export const contrasts: Exhibit = {
  id: "averages",
  kind: "table",
  title: "Standardised estimates",
  applies: hasAnswers,
  controls({ fit }, picks) {
    const varied = variedIn(fit, picks, "factor");
    const measures = measuresOf(fit, true);
    const others = fit.predictors.filter((one) => one !== varied);
    const more: Control[] = [
      ...(varied?.type === "factor" && varied.levels.length < 3
        ? []
        : [
            {
              key: "compare",
              label: "Compare",
              value: picks.compare ?? "reference",
              choices: choicesOf({ reference: "Each with one reference", pairwise: "Every pair" }),
            },
          ]),
      ...(others.length > 0
        ? [
            {
              key: "within",
              label: "Within each",
              value: others.find(({ name }) => name === picks.within)?.name ?? "",
              choices: [
                { value: "", label: "Everyone together" },
                ...others.map(({ name }) => ({ value: name, label: columnTitle(name, fit) })),
              ],
            },
          ]
        : []),
      ...whomControl(fit, picks),
    ];
    const values = valueControls(picks, varied, false);
    const isLevel = varied?.type === "factor";
    return [
      ...predictorControl(fit, fit.predictors, varied),
      ...(isLevel ? [] : values),
      ...measureControls(fit, measures, picks),
      ...(measureIn(measures, picks).type === "linear" ? [] : [scaleControl(picks)]),
      ...[...(isLevel && !isPairwise(picks, varied) ? values : []), ...more].map((one) => ({
        ...one,
        minor: "More choices",
      })),
      ...intervalsControl(fit, picks),
    ];
  },
  build: async (...given) => (await import("./contrasts-content.js")).contrastsContent(...given),
};

/** The predictors that enter as a curve, and so have no one ratio. */
export function curvedIn(fit: Fit): PredictorSummary[] {
  const curved = termsOf(fit.spec)
    .flatMap(factorsOf)
    .filter(
      (one) =>
        /^(s|ns|bs|rcs|poly)$/.test(splitCall(one.replace(/^\w+::/, ""))?.name ?? "") ||
        /^I\(.*\^/.test(one),
    )
    .flatMap(columnsIn);
  return fit.predictors.filter(({ name, type }) => type === "number" && curved.includes(name));
}

export const curvedPicked = (fit: Fit, picks: Picks) =>
  curvedIn(fit).find(({ name }) => name === picks.by) ?? curvedIn(fit)[0];

export const ratioCurve: Exhibit = {
  id: "ratio-curve",
  kind: "figure",
  title: "Ratio against a reference",
  titleFor: (fit) => `${capitalised(ratioOf(fit) ?? "ratio")} against a reference`,
  applies: (subject) =>
    hasAnswers(subject) && ratioOf(subject.fit) !== undefined && curvedIn(subject.fit).length > 0,
  controls({ fit }, picks) {
    const varied = curvedPicked(fit, picks);
    const key = keyFor("reference", varied);
    return [
      ...predictorControl(fit, curvedIn(fit), varied),
      { key, label: "Reference", value: picks[key] ?? "", placeholder: "The mean" },
    ];
  },
  build: async (...given) => (await import("./ratio-curve-content.js")).ratioCurveContent(...given),
};

/** The columns that can make subgroups, and those ticked: by default, the model's other predictors. */
export function subgroupColumns({ fit, table }: Subject, picks: Picks) {
  const varied = variedIn(fit, picks, "factor");
  const predictors = fit.predictors.map(({ name }) => name);
  const used = columnsUsed(fit.spec, table);
  const offered = table.columns
    .filter(
      ({ name }) => name !== varied?.name && (predictors.includes(name) || !used.includes(name)),
    )
    .filter((column) => {
      const levels = tally(column)?.length ?? Infinity;
      return levels > 1 && (column.type === "number" || levels <= MOST_SUBGROUPS);
    });
  const ticked = severalIn(picks.subgroups) ?? predictors.slice(0, MOST_SUBGROUPS);
  return { offered, chosen: offered.filter(({ name }) => ticked.includes(name)) };
}

/** The model's own ratio comes first here, since readers expect it of a subgroup. */
export function subgroupMeasures(fit: Fit) {
  const all = measuresOf(fit, !fit.spec.nonParallel && fit.spec.model !== "multinomial");
  return [
    ...all.filter(({ type }) => type === "linear"),
    ...all.filter(({ type }) => type !== "linear"),
  ];
}

export function categoryIn(fit: Fit, picks: Picks) {
  const { type } = measureIn(subgroupMeasures(fit), picks);
  const all = ["probability", "cumulative"].includes(type) ? categoriesOf(fit).map(String) : [];
  const offered = type === "cumulative" ? all.slice(0, -1) : all;
  return { offered, category: offered.find((one) => one === picks.category) ?? offered.at(-1) };
}

export const subgroups: Exhibit = {
  id: "subgroups",
  kind: "figure",
  title: "Subgroups",
  asks: "Is the effect the same for everyone?",
  step: "model",
  folded: true,
  applies: (subject) => hasAnswers(subject) && subgroupColumns(subject, {}).offered.length > 0,
  controls(subject, picks) {
    const { fit } = subject;
    const varied = variedIn(fit, picks, "factor");
    const measures = subgroupMeasures(fit);
    const { offered, chosen } = subgroupColumns(subject, picks);
    const { offered: categories, category } = categoryIn(fit, picks);
    return [
      ...predictorControl(fit, fit.predictors, varied),
      ...valueControls(picks, varied, true),
      ...measureControls(fit, measures, picks),
      ...(category && categories.length <= 100
        ? [{ key: "category", label: "Category", value: category, choices: categories.map(same) }]
        : []),
      ...(measureIn(measures, picks).type === "linear" ? [] : [scaleControl(picks)]),
      {
        key: "subgroups",
        label: "Subgroups of",
        kind: "several",
        value: writeSeveral(chosen.map(({ name }) => name)),
        choices: offered.map((column) => ({
          value: column.name,
          label: titleOf(column.name, column),
        })),
        ...(offered.length > 12 && { minor: "Choose the subgroups" }),
      },
    ];
  },
  build: async (...given) => (await import("./subgroups-content.js")).subgroupsContent(...given),
};

export const newPatient: Exhibit = {
  id: "patient",
  kind: "table",
  title: "Prediction for a new patient",
  asks: "What does the model expect for one person?",
  step: "model",
  folded: true,
  showsRows: true,
  applies: hasAnswers,
  controls({ fit, table }, picks) {
    const fields = fit.predictors.map((predictor): Control => {
      const column = columnOf(table, predictor.name);
      const values = column && tally(column)?.map(({ label }) => label);
      const levels =
        predictor.type === "factor" ? predictor.levels : values?.length === 2 && values;
      return {
        key: `at ${predictor.name}`,
        label: columnTitle(predictor.name, fit),
        value: String(heldAt(predictor, picks)),
        choices: levels ? levels.map(same) : undefined,
      };
    });
    return [
      ...fields,
      ...measureControls(fit, measuresOf(fit, false), picks),
      ...intervalsControl(fit, picks),
    ];
  },
  build: async (...given) => (await import("./patient-content.js")).patientContent(...given),
};
