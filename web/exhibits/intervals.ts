// Tables of intervals other than Wald's. They are loaded when one is opened.

import {
  bootstrap,
  type CallOptions,
  type Fit,
  type ProfiledCoefficient,
  type ProfileOptions,
  profile,
} from "ogive";
import { allSlopes, inPart, sharedRatio, termLabel } from "../reading/terms.js";
import { count, decimal, intervalText, percent, ratioText } from "../text/format.js";
import type { Content, Picks, Subject } from "./exhibit.js";
import { withWarnings } from "./tests.js";

type Interval = Omit<ProfiledCoefficient, "curve" | "cutoff">;

/** A number to show beside each estimate. */
interface Extra {
  head: string;
  name: string;
  values: (number | null)[];
}

function intervalTable(fit: Fit, intervals: Interval[], caption: string, extras: Extra[]): Content {
  const withRatio = intervals.filter((one) => one.ratio);
  const ratio = withRatio.length > 0 ? (sharedRatio(withRatio) ?? "ratio") : undefined;
  // Null is a limit that was not found, which is not the same as an infinite one.
  const limits = ({ low, high }: Interval, text: string) =>
    low === null || high === null ? "not found" : text;
  const rows = intervals.map((one, i) => ({
    cells: [
      inPart([termLabel(one.term, fit), one.category].filter(Boolean).join(", "), one.part, fit),
      decimal(one.estimate),
      limits(one, intervalText(one)),
      ...(ratio ? [one.ratio ? limits(one, ratioText(one.ratio)[1]) : ""] : []),
      ...extras.map(({ values }) => decimal(values[i])),
    ],
  }));
  return {
    caption,
    numbers: [
      ["part", "category", "term", "estimate", "low", "high", ...extras.map(({ name }) => name)],
      ...intervals.map((one, i) => [
        ...[one.part, one.category, one.term, one.estimate, one.low, one.high],
        ...extras.map(({ values }) => values[i]),
      ]),
    ],
    grid: {
      head: [
        ...["Term", "Estimate", `${percent(fit.level)} CI`],
        ...(ratio ? [`For the ${ratio}`] : []),
        ...extras.map(({ head }) => head),
      ],
      rows,
    },
  };
}

export async function profileContent(
  { fit, table }: Subject,
  options: ProfileOptions,
  call?: CallOptions,
): Promise<Content> {
  const { coefficients, calibration, warnings } = await profile(table, fit.spec, options, call);
  const caption = calibration
    ? `Profile-likelihood intervals. Each cut-off of the likelihood ratio comes from ${count(calibration.replicates)} samples drawn from the fit, and is never below that of χ².`
    : "These are more accurate than Wald’s in small samples.";
  const cutoffs = { head: "Cut-off", name: "cutoff", values: coefficients.map((c) => c.cutoff) };
  const noted = withWarnings(caption, warnings, fit.warnings);
  return intervalTable(fit, coefficients, noted, calibration ? [cutoffs] : []);
}

export async function bootstrapContent(
  { fit, table }: Subject,
  picks: Picks,
  call?: CallOptions,
): Promise<Content> {
  const type = picks.type === "parametric" ? "parametric" : "cases";
  const replicates = picks.replicates ? Number(picks.replicates) : undefined;
  const result = await bootstrap(table, fit.spec, { type, replicates }, call);
  const slopes = new Set(allSlopes(fit));
  const shown = result.coefficients.filter((_, i) => slopes.has(fit.coefficients[i] as never));
  const { unit, units = 0 } = result;
  const source = unit
    ? `resamples of the ${count(units)} ${unit === "rows" ? "observations" : `clusters of ${unit}`}`
    : "sets of outcomes drawn from the fit";
  const caption = `Percentile intervals and standard errors (SE) from ${count(result.replicates)} ${source}.`;
  return intervalTable(fit, shown, withWarnings(caption, result.warnings, fit.warnings), [
    { head: "SE", name: "std_error", values: shown.map(({ stdError }) => stdError) },
  ]);
}
