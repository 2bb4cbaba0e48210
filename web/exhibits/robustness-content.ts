// Coefficients under different links are on different scales, so every model is asked for the same
// standardised difference.
import {
  type AverageOptions,
  averages,
  type CallOptions,
  type Estimate,
  type Fit,
  fit as fitModel,
  OgiveError,
  type PredictorSummary,
  type Table,
} from "ogive";
import { intervalsPlot } from "../plots/intervals.js";
import { type Look, paletteOf } from "../plots/look.js";
import { columnTitle } from "../reading/titles.js";
import { brief, counted, decimal, listed, percent } from "../text/format.js";
import { levelsIn } from "./answers.js";
import { entryAt, typedValues, withInterval } from "./asking.js";
import type { Content, Picks, Subject } from "./exhibit.js";
import { measureIn, measuresOf, optionsFor } from "./measures.js";
import { categoryPicked } from "./robustness.js";
import { variedIn } from "./scenario.js";
import { hasGaps, type Variant, variantsOf } from "./variants.js";

interface Trial {
  label: string;
  found?: Estimate;
  /** Why there is no estimate. */
  fault?: { kind: "refused" | "failed"; reason: string };
  /** What its fit warns of, beyond the model's own warnings. */
  doubts?: string[];
}

/** These say that an estimate or its interval may be wrong. */
const DOUBTS = ["boundary", "crossing", "multiple-maxima", "weakly-identified", "inexact-integral"];

/** Changing the effect or its measure fits nothing again. */
const refits = new WeakMap<Fit, Map<string, Fit>>();

async function refit({ fit, table }: Subject, { label, spec }: Variant, call?: CallOptions) {
  const known = refits.get(fit) ?? new Map<string, Fit>();
  refits.set(fit, known);
  const other = known.get(label) ?? (await fitModel(table, spec, call));
  known.set(label, other);
  return other;
}

async function contrastOf(fit: Fit, table: Table, options: AverageOptions, call?: CallOptions) {
  const { contrasts, columns, warnings } = await averages(fit, table, options, call);
  const contrast = contrasts.at(-1);
  const found = contrast && entryAt(contrast, 0);
  if (contrast && found?.estimate != null) return { ...contrast, found, column: columns[0] ?? "" };
  throw new OgiveError("bad-value", warnings.at(-1)?.message ?? "It has no such estimate.");
}

async function attempt(
  subject: Subject,
  variant: Variant,
  options: AverageOptions,
  call?: CallOptions,
): Promise<Trial> {
  const { label, refusal } = variant;
  if (refusal) return { label, fault: { kind: "refused", reason: refusal } };
  try {
    const other = await refit(subject, variant, call);
    if (!other.converged)
      return { label, fault: { kind: "failed", reason: "The fit did not converge." } };
    const doubts = other.warnings
      .filter(({ code }) => DOUBTS.includes(code))
      .filter(({ code }) => !subject.fit.warnings.some((own) => own.code === code))
      .map(({ code }) => code);
    const { found } = await contrastOf(other, subject.table, options, call);
    return { label, found, doubts };
  } catch (error) {
    if (!(error instanceof OgiveError)) throw error;
    // The figure is handed on, and a message that names a row may quote its cell.
    const reason = /\brows? \d/.test(error.message)
      ? "Some rows do not suit it. Fit that model to see which."
      : error.message;
    return { label, fault: { kind: "failed", reason } };
  }
}

function question(fit: Fit, picks: Picks) {
  const varied = variedIn(fit, picks, "factor") as PredictorSummary;
  const measure = measureIn(measuresOf(fit, false), picks);
  const { category } = categoryPicked(fit, picks);
  const levels = varied.type === "factor" && levelsIn(picks, varied.levels, varied);
  const asked: AverageOptions = optionsFor(fit, measure, picks);
  if ((asked.times?.length ?? 0) > 1) throw new Error("Give one time here, to compare models at.");
  const options: AverageOptions = {
    ...asked,
    ...(category !== undefined && { categories: [category] }),
    variable: varied.name,
    values: levels ? [levels.reference, levels.value] : typedValues(picks, varied),
  };
  return { varied, measure, options };
}

function faultsText(trials: Trial[]): string[] {
  const labels = new Map<string, string[]>();
  for (const { label, fault, doubts = [] } of trials) {
    const warned = doubts.length > 0 && `fitted with the warning ${listed([...new Set(doubts)])}.`;
    const text = fault ? `${fault.kind}. ${fault.reason}` : warned;
    if (text) labels.set(text, [...(labels.get(text) ?? []), `“${label}”`]);
  }
  return [...labels].map(
    ([text, all]) =>
      `${listed(all)} ${text.startsWith("failed") ? "" : all.length > 1 ? "were " : "was "}${text}`,
  );
}

function rangeText(trials: Trial[]): string {
  const estimates = trials.flatMap(({ found }) => found?.estimate ?? []);
  const fitted = estimates.length - 1;
  const tried = `${counted(trials.length - 1, "other model")} tried`;
  if (fitted === 0) return "No other model gave an estimate.";
  const [least, most] = [Math.min(...estimates), Math.max(...estimates)].map((end) => decimal(end));
  return `Of ${tried}, ${fitted} gave an estimate. With this model’s, they run from ${least} to ${most}.`;
}

function plotOf(trials: Trial[], xTitle: string, look: Look) {
  const absent = { estimate: Number.NaN, low: Number.NaN, high: Number.NaN };
  const rows = trials.map(({ label, found, fault }) => ({
    // An estimate without an interval is drawn as a point.
    ...(found?.low === null ? { ...absent, estimate: found.estimate } : (found ?? absent)),
    label,
    text: found ? withInterval(found) : (fault?.kind ?? ""),
  }));
  const plot = intervalsPlot({ rows, xTitle, isRatio: false }, look);
  const own = trials[0]?.found?.estimate ?? 0;
  const line = { color: paletteOf(look).faint, width: 1 };
  plot.layout.shapes?.push({
    ...{ type: "line", layer: "below", yref: "paper", line },
    ...{ x0: own, x1: own, y0: 0, y1: 1 },
  });
  return plot;
}

export async function robustnessContent(
  subject: Subject,
  picks: Picks,
  call?: CallOptions,
): Promise<Content> {
  const { fit, table } = subject;
  const { varied, measure, options } = question(fit, picks);
  const { found, value, reference, column } = await contrastOf(fit, table, options, call);
  const same = { ...options, values: [reference, value] };
  const trials: Trial[] = [{ label: "This model", found }];
  const variants = await variantsOf(subject);
  for (const [i, variant] of variants.entries()) {
    const stage = `${variant.label} (${i + 1} of ${variants.length})`;
    call?.onProgress?.({ stage, iteration: 0, logLik: Number.NaN });
    trials.push(await attempt(subject, variant, same, { signal: call?.signal }));
  }

  const shown = (one: string | number) => (typeof one === "number" ? brief(one) : one);
  const compared = `${columnTitle(varied.name, fit)} = ${shown(value)} against ${shown(reference)}`;
  const caption = [
    `${measure.nameAt(column)}: the standardised difference for ${compared}, with ${percent(fit.level)} intervals. Each row changes one choice, and the solid line is this model’s estimate.`,
    rangeText(trials),
    hasGaps(subject)
      ? "Imputation averages over all the rows, and the others over the complete ones."
      : "No predictor has a missing value.",
    ...faultsText(trials),
  ];
  return {
    caption: caption.join(" "),
    numbers: [
      ["model", "difference", "low", "high", "outcome", "reason"],
      ...trials.map(({ label, found: one, fault, doubts }) => [
        ...[label, one?.estimate, one?.low, one?.high],
        ...[fault?.kind ?? "fitted", fault?.reason ?? doubts?.join(", ")],
      ]),
    ],
    plot: (look) => plotOf(trials, "Standardised difference", look),
  };
}
