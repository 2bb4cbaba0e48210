// A figure varies one predictor and holds the others still.
import type { Column, Fit, PredictOptions, PredictorSummary, Table } from "ogive";
import { columnName, columnTitle } from "../reading/titles.js";
import { brief, listed } from "../text/format.js";
import type { Control, Picks } from "./exhibit.js";

export type Setting = string | number;

/** The predictor that the reader chose, or else the first of the preferred type. */
export function variedIn(fit: Fit, picks: Picks, preferred: PredictorSummary["type"]) {
  const { predictors } = fit;
  if (picks.by !== undefined) return predictors.find((one) => one.name === picks.by);
  return predictors.find((one) => one.type === preferred) ?? predictors[0];
}

/** The mean to three figures, or the commoner value of what is coded as two, such as 0 and 1. */
function usualNumber({ mean, min, max }: Extract<PredictorSummary, { type: "number" }>): number {
  if (Number.isInteger(min) && max - min === 1) return Math.round(mean);
  const rounded = Number(mean.toPrecision(3));
  return Math.abs(rounded - mean) < (max - min) / 100 ? rounded : mean;
}

/** The reader's choice, or else a usual number or the commonest level. */
export function heldAt(predictor: PredictorSummary, picks: Picks): Setting {
  const picked = picks[`at ${predictor.name}`];
  if (predictor.type === "number") return picked ? Number(picked) : usualNumber(predictor);
  const { levels, counts } = predictor;
  return picked ?? levels[counts.indexOf(counts.reduce((a, b) => Math.max(a, b)))] ?? "";
}

const heldIn = (fit: Fit, varied?: PredictorSummary) =>
  fit.predictors.filter((one) => one !== varied);
const same = (value: string) => ({ value, label: value });

const WHOM = { population: "The whole population", typical: "A typical unit" };

/** With random effects, the option of `predict` that says whom a figure is for. */
export function whom(fit: Fit, picks: Picks): Pick<PredictOptions, "effects"> {
  if (fit.random.length === 0) return {};
  return { effects: picks.effects === "typical" ? "typical" : "population" };
}

export function heldControls(fit: Fit, picks: Picks, varied?: PredictorSummary): Control[] {
  const held = heldIn(fit, varied).map((predictor): Control => {
    const at = heldAt(predictor, picks);
    return {
      key: `at ${predictor.name}`,
      label: columnTitle(predictor.name, fit),
      value: String(typeof at === "number" ? Number(at.toPrecision(6)) : at),
      choices: predictor.type === "factor" ? predictor.levels.map(same) : undefined,
      minor: true,
    };
  });
  const { effects } = whom(fit, picks);
  const choices = Object.entries(WHOM).map(([value, label]) => ({ value, label }));
  return effects ? [{ key: "effects", label: "For", value: effects, choices }, ...held] : held;
}

export function byControl(fit: Fit, varied?: PredictorSummary, none?: string): Control[] {
  const choices = fit.predictors.map(({ name }) => ({ value: name, label: columnName(name, fit) }));
  if (none) choices.push({ value: "", label: none });
  return choices.length > 1 ? [{ key: "by", label: "By", value: varied?.name ?? "", choices }] : [];
}

/** A sentence for the caption, with a space before it, or nothing. */
export function heldText(
  fit: Fit,
  picks: Picks,
  varied?: PredictorSummary,
  held = heldIn(fit, varied),
): string {
  const settings = held.map((predictor) => {
    const at = heldAt(predictor, picks);
    return `${columnName(predictor.name, fit)} at ${typeof at === "number" ? brief(at) : at}`;
  });
  const random = {
    population: ` Predictions are averaged over the ${fit.frailty ? "frailty" : "random effects"}.`,
    typical: " Predictions are for a unit whose random effects are zero.",
  }[String(whom(fit, picks).effects)];
  return (settings.length > 0 ? ` The model holds ${listed(settings)}.` : "") + (random ?? "");
}

/** The same, to follow a sentence on averaging over rows. */
export const latentText = (fit: Fit, picks: Picks) =>
  heldText(fit, picks, undefined, []).replace(/Predictions are (averaged.*)\./, "They are $1 too.");

/** A row for each value. Built as a table, so that no label is read again as a number or as missing. */
export function scenario(
  fit: Fit,
  picks: Picks,
  varied?: PredictorSummary,
  values: Setting[] = [0],
): Table {
  const columns = fit.predictors.map((predictor): Column => {
    const { name } = predictor;
    const cells = predictor === varied ? values : values.map(() => heldAt(predictor, picks));
    if (predictor.type === "number")
      return { name, type: "number", values: Float64Array.from(cells, Number) };
    const labels = [...new Set(cells.map(String))];
    return {
      name,
      type: "text",
      labels,
      codes: Int32Array.from(cells, (cell) => labels.indexOf(String(cell))),
    };
  });
  return { rowCount: values.length, columns };
}
