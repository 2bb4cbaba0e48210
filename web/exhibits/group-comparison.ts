// The groups of one predictor set side by side, with no model.
import type { CallOptions, Estimate, PredictorSummary } from "ogive";
import { isStrata, strataIn, termsOf } from "../model/predictors.js";
import { hasIntervals } from "../model/traits.js";
import { roundTicks } from "../plots/ticks.js";
import { timeOf } from "../reading/outcome.js";
import type { Outline } from "../reading/outline.js";
import { columnTitle } from "../reading/titles.js";
import { count, decimal, intervalText, listed, percent, pValue } from "../text/format.js";
import { armControl, armIn } from "./arms.js";
import type { Exhibit, Picks, Subject } from "./exhibit.js";
import { groupsOf } from "./groups.js";
import {
  censoringCaution,
  estimatorOf,
  medianText,
  observedCurves,
  rowsCaution,
  testText,
} from "./observed-survival.js";

/** The reader's time, or else a round one that every group was followed to. */
async function compared(subject: Subject<Outline>, picks: Picks, call?: CallOptions) {
  const varied = armIn(subject, picks);
  const groups = groupsOf(subject, varied);
  let time = Number(picks.time);
  if (!(time > 0)) {
    const { byGroup } = await observedCurves(subject, groups, call);
    const end = Math.min(...byGroup.map((curve) => curve?.time.at(-1) ?? Infinity));
    time = roundTicks(0, end, 8).findLast((tick) => tick > 0 && tick <= 0.8 * end) ?? (end || 1);
  }
  const found = await observedCurves(subject, groups, call, {
    times: [time],
    restrictedMean: time,
  });
  const rows = found.byGroup.flatMap((curve, i) =>
    curve ? [{ name: groups.labels[i] ?? "", curve }] : [],
  );
  return { ...found, varied, groups, time, rows };
}

const shared = (label: string) =>
  ({
    kind: "table",
    applies: ({ fit }) => !hasIntervals(fit.spec),
    controls: (subject, picks) => [
      ...armControl(subject, picks),
      { key: "time", label, value: picks.time ?? "", placeholder: "Automatic" },
    ],
  }) satisfies Partial<Exhibit<Outline>>;

const headOf = (varied: PredictorSummary | undefined, fit: Outline) =>
  varied ? columnTitle(varied.name, fit) : "Group";

const ends = (one?: Estimate) => [one?.estimate, one?.low, one?.high];

const withInterval = (one: Estimate | undefined, digits: number) =>
  one?.estimate == null ? "–" : `${decimal(one.estimate, digits)} (${intervalText(one, digits)})`;

export const groupComparison: Exhibit<Outline> = {
  ...shared("At time"),
  id: "groups",
  title: "Observed groups compared",
  step: "describe",
  async build(subject, picks, call) {
    const { fit } = subject;
    const found = await compared(subject, picks, call);
    const strata = termsOf(fit.spec).filter(isStrata);
    const isStratified = strata.length > 0 && found.test !== undefined;
    const within = isStratified
      ? testText(await observedCurves(subject, found.groups, call, {}, strata), strataIn(fit.spec))
      : "";
    const rows = found.rows.map(({ name, curve }) => ({
      name,
      nobs: curve.nobs,
      events: curve.events.reduce((sum, one) => sum + one, 0),
      expected: found.test?.groups.find(({ label }) => label === curve.label)?.expected,
      median: curve.median,
      at: {
        estimate: curve.at?.estimate[0] ?? null,
        low: curve.at?.low[0] ?? null,
        high: curve.at?.high[0] ?? null,
      },
    }));
    const quantity = fit.spec.competing ? "Risk by" : "Survival at";
    return {
      caption: `${estimatorOf(fit)} estimates with ${percent(fit.level)} confidence intervals, adjusted for nothing.${/^time$/i.test(timeOf(fit)) ? "" : ` Time: ${timeOf(fit)}.`}${found.test ? " Expected events are those of groups that share one curve." : ""}${testText(found)}${within}${fit.spec.survey?.weights ? " All but n is weighted." : ""}${rowsCaution(subject)}${censoringCaution(subject)}`,
      numbers: [
        [
          ...["group", "n", "events", "expected", "median", "median_low", "median_high"],
          ...["time", found.type, "low", "high"],
        ],
        ...rows.map((one) => [
          ...[one.name, one.nobs, one.events, one.expected, ...ends(one.median)],
          ...[found.time, ...ends(one.at)],
        ]),
      ],
      grid: {
        head: [
          ...[headOf(found.varied, fit), "n", "Events", "Expected", "Median"],
          `${quantity} ${found.time}`,
        ],
        rows: rows.map((one) => ({
          cells: [
            ...[one.name, count(one.nobs), count(one.events), decimal(one.expected, 1)],
            ...[medianText(one.median), withInterval(one.at, 3)],
          ],
        })),
      },
    };
  },
};

export const restrictedMeans: Exhibit<Outline> = {
  ...shared("Up to time"),
  id: "restricted-means",
  folded: true,
  title: "Observed restricted means",
  step: "describe",
  asks: "How much time does one group gain on another?",
  async build(subject, picks, call) {
    const { fit } = subject;
    const found = await compared(subject, picks, call);
    const rows = found.rows.map(({ name, curve }) => ({
      name,
      mean: curve.restrictedMean,
      gap: found.differences?.find(({ label }) => label === curve.label),
    }));
    const meaning = fit.spec.competing ? "lost to the event" : "lived free of the event";
    const short = found.rows.filter(({ curve }) => curve.at?.estimate[0] === null);
    const beyond =
      short.length > 0
        ? ` Follow-up ended sooner for ${listed(short.map(({ name }) => name))}, where the mean assumes no further event.`
        : "";
    const digits = found.time >= 100 ? 1 : 2;
    return {
      caption: `The mean time ${meaning} up to ${found.time} (${timeOf(fit)}), with ${percent(fit.level)} confidence intervals, adjusted for nothing.${beyond}${censoringCaution(subject)}`,
      numbers: [
        [
          ...["group", "horizon", "mean", "low", "high"],
          ...["difference", "difference_low", "difference_high", "p_value"],
        ],
        ...rows.map(({ name, mean, gap }) => [
          ...[name, found.time, ...ends(mean), ...ends(gap), gap?.pValue],
        ]),
      ],
      grid: {
        head: [headOf(found.varied, fit), "Restricted mean", "Difference", "p"],
        rows: rows.map(({ name, mean, gap }) => ({
          cells: [
            ...[name, withInterval(mean, digits), gap ? withInterval(gap, digits) : "reference"],
            gap ? pValue(gap.pValue) : "",
          ],
        })),
      },
    };
  },
};
