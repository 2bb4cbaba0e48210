import type { CallOptions, Fit, Table } from "ogive";
import { strataIn } from "../model/predictors.js";
import { hasEntry, hasIntervals } from "../model/traits.js";
import type { Curve } from "../plots/curves.js";
import { roundTicks, thinned } from "../plots/ticks.js";
import { timeOf } from "../reading/outcome.js";
import { percent } from "../text/format.js";
import type { Exhibit, Picks, Subject } from "./exhibit.js";
import { curvesContent, predictedRow } from "./figures.js";
import { followUpEnds } from "./follow-up.js";
import { groupsOf } from "./groups.js";
import { censoringCaution, corners, estimatorOf, observedSurvival } from "./observed-survival.js";
import { scenario, variedIn } from "./scenario.js";
import {
  crossed,
  curveControls,
  fittedAt,
  isHeld,
  legendOf,
  secondGroups,
  secondIn,
} from "./standardised.js";
import { withWarnings } from "./tests.js";

export const isSmooth = ({ baseline }: Fit) =>
  baseline?.kind === "spline" || baseline?.kind === "parametric";

/** The times at which to draw a fitted curve. */
function timesOf({ baseline, competing, survey }: Fit): number[] {
  // A risk costs a pass over the earlier steps, and a survey's average one over its clusters.
  const most = Math.min(competing ? 60 : 400, Math.ceil(2e6 / (survey?.clusters ?? 1)));
  // With strata, the times start again for each one.
  const some = thinned<string | number>(baseline?.at ?? [], 2000).map(Number);
  return thinned(
    [...new Set(some)].sort((a, b) => a - b),
    Math.max(2, most),
  );
}

/** The same, for the stratum of one row. */
export async function timesFor(subject: Subject, row: Table, call?: CallOptions) {
  const [end = Infinity] = await followUpEnds(subject, row, call);
  return timesOf(subject.fit).filter((time) => time <= end);
}

/** More than two bands hide each other, so they start switched off. */
function bandsIn(subject: Subject, picks: Picks): string {
  const { labels } = groupsOf(subject, variedIn(subject.fit, picks, "factor"));
  return picks.bands ?? (labels.length <= 2 && !picks.and ? "on" : "off");
}

export const survivalCurves: Exhibit = {
  id: "survival",
  kind: "figure",
  title: "Fitted and observed survival",
  titleFor: (fit) => fit.competing && "Fitted and observed cumulative incidence",
  controls(subject, picks) {
    const { fit } = subject;
    const varied = variedIn(fit, picks, "factor");
    const choices = [
      { value: "on", label: "Shown" },
      { value: "off", label: "Hidden" },
    ];
    return [
      ...curveControls(fit, picks, varied, "Everyone together"),
      { key: "bands", label: "Bands", value: bandsIn(subject, picks), choices },
    ];
  },
  async build(subject, picks, call) {
    const { fit } = subject;
    const varied = variedIn(fit, picks, "factor");
    const first = groupsOf(subject, varied);
    const second = secondGroups(subject, picks, varied, first.labels.length);
    const groups = crossed(first, second);
    const observed = await observedSurvival(subject, groups, call);
    const lastSeen = observed.map((curve) => curve?.time.at(-1) ?? 0);
    const end = Math.max(...lastSeen);
    const strata = strataIn(fit.spec);
    const isByStratum = [varied, secondIn(fit, picks, varied)].some(
      (one) => one && strata.includes(one.name),
    );
    // Averaged strata go on to the end, each with its last estimate, and the caption says so.
    const heldEnds = isHeld(picks)
      ? await followUpEnds(subject, scenario(fit, picks, varied, first.values), call)
      : [];
    const ends = lastSeen.map((last, group) =>
      Math.min(second ? end : (heldEnds[group] ?? end), isByStratum ? last : end),
    );
    const times = [...new Set([...timesOf(fit).filter((time) => time < end), ...ends])].sort(
      (a, b) => a - b,
    );
    const [type, start] = fit.competing ? (["incidence", 0] as const) : (["survival", 1] as const);
    const predicted = await fittedAt(subject, picks, varied, first.values, { type, times }, call);
    const hasBands = bandsIn(subject, picks) === "on";

    const empirical = observed.flatMap((curve, group): Curve[] => {
      if (!curve) return [];
      const { x, y } = corners(curve);
      const name = `${groups.labels[group]}, ${estimatorOf(fit)}`;
      return [{ name, group, x: [0, ...x], y: [start, ...y], step: true, observed: true }];
    });
    const fitted = groups.labels.map((name, group): Curve => {
      const { y, low, high } = predictedRow(predicted, group);
      const x = [0, ...times.filter((time) => time <= (ends[group] ?? end))];
      const fromStart = (values: number[]) => [start, ...values].slice(0, x.length);
      const band = hasBands && { low: fromStart(low), high: fromStart(high) };
      return { name, group, x, y: fromStart(y), step: !isSmooth(fit), ...band };
    });
    const isWhole = times.every(Number.isInteger);
    const ticks = roundTicks(0, end, 8).filter((tick) => !isWhole || Number.isInteger(tick));
    const counted = hasIntervals(fit.spec)
      ? undefined
      : await observedSurvival(subject, groups, call, ticks);
    const counts = counted?.map((curve, group) => ({
      name: groups.labels[group] ?? "",
      counts: curve?.at?.atRisk ?? ticks.map(() => 0),
    }));
    const endsEarly = observed.some((curve) => curve?.estimate.slice(0, -1).includes(0));
    const early =
      hasEntry(fit.spec) && endsEarly && !fit.competing
        ? " A thin line falls to zero where everyone then at risk had the event before others entered, and means little after that."
        : "";
    const bands = hasBands ? ` with ${percent(fit.level)} confidence bands` : "";
    return curvesContent(
      {
        curves: [...empirical, ...fitted],
        xTitle: timeOf(fit),
        yTitle: fit.competing ? "Cumulative incidence" : "Survival probability",
        legendTitle: legendOf(fit, picks, varied),
        isProbability: !fit.competing,
        atRisk: counts && { times: ticks, rows: counts },
      },
      withWarnings(
        `Thick lines are fitted ${fit.competing ? "absolute risks" : "survival"}${bands}.${predicted.text} Thin lines are ${estimatorOf(fit)} estimates, which adjust for nothing.${early}${groups.note}${censoringCaution(subject)}`,
        isByStratum
          ? predicted.warnings.filter(({ code }) => code !== "extrapolation")
          : predicted.warnings,
        fit.warnings,
      ),
    );
  },
};
