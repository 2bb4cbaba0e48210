// What an answer is about: the reader's choice of a quantity, and of its times.
import type { AverageOptions, Fit } from "ogive";
import { roundTicks, thinned } from "../plots/ticks.js";
import { categoriesOf, outcomeOf, timeOf } from "../reading/outcome.js";
import { mainSlopes, sharedRatio } from "../reading/terms.js";
import { capitalised } from "../text/format.js";
import { numbersIn } from "./controls.js";
import type { Control, Picks } from "./exhibit.js";

type Type = NonNullable<AverageOptions["type"]>;

export interface Measure {
  type: Type;
  label: string;
  /** It is found at chosen values of the outcome, which are times unless it is a censored number. */
  needsTimes?: boolean;
  isRisk?: boolean;
  /** What one of its columns is called. */
  nameAt(column: string | number): string;
}

const MOST_LISTED = 10;

/** The name of the model's own ratio, if it has one. */
export const ratioOf = (fit: Fit) =>
  fit.spec.cure ? undefined : sharedRatio(mainSlopes(fit).filter(({ ratio }) => ratio));

const plainly = (type: Type, label: string): Measure => ({ type, label, nameAt: () => label });

/** The unit of time, if its column has one. */
const unitOf = (fit: Fit) => /\(([^()]+)\)$/.exec(timeOf(fit))?.[1];

function atTimes(fit: Fit, type: Type, label: string, word: string): Measure {
  const unit = fit.spec.model === "censored" ? "" : unitOf(fit);
  const when = (time: string) => (unit === undefined ? `time ${time}` : `${time} ${unit}`.trim());
  return {
    type,
    label,
    needsTimes: true,
    isRisk: type !== "restricted-mean",
    nameAt: (time) => `${label} ${word} ${when(String(Number(Number(time).toPrecision(6))))}`,
  };
}

function ofCategories(fit: Fit): Measure[] {
  const outcome = outcomeOf(fit);
  const categories = categoriesOf(fit);
  const isOrdered = fit.spec.model !== "multinomial";
  const isNumeric =
    fit.spec.model === "ordinal" && categories.every((one) => Number.isFinite(Number(one)));
  const each: Measure = {
    type: "probability",
    label: "Probability of each category",
    isRisk: categories.length === 2,
    nameAt: (category) => `Probability that ${outcome} is ${category}`,
  };
  const below: Measure = {
    type: "cumulative",
    label: "Probability of each category or lower",
    isRisk: true,
    nameAt: (category) =>
      `Probability that ${outcome} is ${category}${String(category) === String(categories[0]) ? "" : " or lower"}`,
  };
  const mean = isNumeric && categories.length > 2 ? [plainly("mean", "Mean")] : [];
  if (!isOrdered || categories.length === 2) return [each];
  return categories.length > MOST_LISTED ? [...mean, below] : [each, below, ...mean];
}

function absolute(fit: Fit): Measure[] {
  const { model, competing, cure } = fit.spec;
  if (categoriesOf(fit).length > 0) return ofCategories(fit);
  if (model === "gee") return [{ ...plainly("mean", "Mean"), nameAt: (name) => `Mean of ${name}` }];
  if (model === "censored")
    return [plainly("mean", "Mean"), atTimes(fit, "survival", "Probability", "above")];
  if (competing) return [atTimes(fit, "incidence", "Risk", "by")];
  return [
    atTimes(fit, "cumulative", "Risk", "by"),
    atTimes(fit, "survival", "Survival", "at"),
    atTimes(fit, "restricted-mean", "Restricted mean", "up to"),
    ...(cure ? [{ ...plainly("cured", "Cured fraction"), isRisk: true }] : []),
  ];
}

/** With `withRatio`, the last is the model's own ratio, which has contrasts and no absolute values. */
export function measuresOf(fit: Fit, withRatio: boolean): Measure[] {
  const ratio = withRatio && ratioOf(fit);
  if (!ratio) return absolute(fit);
  const label = capitalised(ratio);
  const nameAt = (column: string | number) => (column === "linear" ? label : `${label}, ${column}`);
  return [...absolute(fit), { type: "linear", label, nameAt }];
}

export const measureIn = (measures: Measure[], picks: Picks) =>
  (measures.find(({ type }) => type === picks.measure) ?? measures[0]) as Measure;

/** A round time by which about half the events of every stratum have happened, or half its follow-up. */
export function usualTime({ baseline }: Fit): number | undefined {
  const strata: number[][] = [];
  baseline?.at.forEach((time, i) => {
    const stratum = baseline.stratum?.[i] ?? 0;
    strata[stratum] ??= [];
    strata[stratum].push(Number(time));
  });
  const middles = strata.map((times) => times[Math.floor(0.6 * times.length)] ?? Number.NaN);
  const middle = Math.min(...Object.values(middles));
  if (!(middle > 0 && middle < Infinity)) return undefined;
  const isWhole = baseline?.at.every((time) => Number.isInteger(Number(time)));
  const first = Math.max(...Object.values(strata.map(([time = 0]) => time)));
  const fits = (tick: number) => tick >= first && tick > 0 && (!isWhole || Number.isInteger(tick));
  return roundTicks(0, middle, 4).findLast(fits) ?? middle;
}

export function measureControls(fit: Fit, measures: Measure[], picks: Picks): Control[] {
  const measure = measureIn(measures, picks);
  const choices = measures.map(({ type, label }) => ({ value: type, label }));
  const times: Control = {
    key: "times",
    label: fit.spec.model === "censored" ? "Above" : "At times",
    kind: "numbers",
    value: picks.times ?? "",
    placeholder: String(usualTime(fit) ?? ""),
  };
  return [
    ...(choices.length > 1
      ? [{ key: "measure", label: "Measure", value: measure.type, choices }]
      : []),
    ...(measure.needsTimes ? [times] : []),
  ];
}

/** The options of `predict` or `averages` that ask for a measure. */
export function optionsFor(fit: Fit, { type, needsTimes }: Measure, picks: Picks) {
  const all = categoriesOf(fit);
  // The last cumulative probability is one, and the first of two probabilities follows from the other.
  if (type === "cumulative" && all.length > 0)
    return { type, categories: thinned(all.slice(0, -1), MOST_LISTED) };
  if (type === "probability" && all.length === 2) return { type, categories: all.slice(1) };
  if (!needsTimes) return { type };
  const typed = numbersIn(picks.times, "At times");
  const usual = usualTime(fit);
  if (typed.length > 0) return { type, times: typed };
  if (usual !== undefined) return { type, times: [usual] };
  throw new Error(`Type one or more values of ${fit.response.name} to get this.`);
}

/** A sentence for a caption, with a space before it, or nothing. */
export function unitText(fit: Fit, { needsTimes }: Measure): string {
  const title = timeOf(fit);
  return needsTimes && fit.spec.model !== "censored" && !unitOf(fit) && !/^time$/i.test(title)
    ? ` Time is measured by ${title}.`
    : "";
}
