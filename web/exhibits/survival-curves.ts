import { type Fit, predict } from "ogive";
import { hasEntry, hasIntervals } from "../model/traits.js";
import type { Curve } from "../plots/curves.js";
import { roundTicks, thinned } from "../plots/ticks.js";
import { timeOf } from "../reading/outcome.js";
import { percent } from "../text/format.js";
import type { Exhibit, Picks, Subject } from "./exhibit.js";
import { curvesContent, predictedRow } from "./figures.js";
import { groupsOf } from "./groups.js";
import { atRiskAt, corners, estimatorOf, observedSurvival } from "./observed-survival.js";
import { byControl, heldControls, heldText, scenario, variedIn, whom } from "./scenario.js";

export const isSmooth = ({ baseline }: Fit) =>
  baseline?.kind === "spline" || baseline?.kind === "parametric";

/** The times at which to draw a fitted curve. */
export function timesOf({ baseline }: Fit): number[] {
  // With strata, the times start again for each one.
  const some = thinned<string | number>(baseline?.at ?? [], 2000).map(Number);
  return thinned(
    [...new Set(some)].sort((a, b) => a - b),
    400,
  );
}

/** More than two bands hide each other, so they start switched off. */
function bandsIn(subject: Subject, picks: Picks): string {
  const { labels } = groupsOf(subject, variedIn(subject.fit, picks, "factor"));
  return picks.bands ?? (labels.length <= 2 ? "on" : "off");
}

export const survivalCurves: Exhibit = {
  id: "survival",
  kind: "figure",
  title: "Fitted and observed survival",
  controls(subject, picks) {
    const { fit } = subject;
    const varied = variedIn(fit, picks, "factor");
    const choices = [
      { value: "on", label: "Shown" },
      { value: "off", label: "Hidden" },
    ];
    return [
      ...byControl(fit, varied, "Everyone together"),
      { key: "bands", label: "Bands", value: bandsIn(subject, picks), choices },
      ...heldControls(fit, picks, varied),
    ];
  },
  async build(subject, picks, signal) {
    const { fit } = subject;
    const varied = variedIn(fit, picks, "factor");
    const groups = groupsOf(subject, varied);
    const observed = await observedSurvival(subject, groups, signal);
    const end = Math.max(...observed.map((curve) => curve?.time.at(-1) ?? 0));
    const times = [...timesOf(fit).filter((time) => time < end), end];
    const rows = scenario(fit, picks, varied, groups.values);
    const predicted = await predict(
      fit,
      rows,
      { ...whom(fit, picks), type: "survival", times },
      { signal },
    );
    const hasBands = bandsIn(subject, picks) === "on";

    const empirical = observed.flatMap((curve, group): Curve[] => {
      if (!curve) return [];
      const { x, y } = corners(curve);
      const name = `${groups.labels[group]}, ${estimatorOf(fit)}`;
      return [{ name, group, x: [0, ...x], y: [1, ...y], step: true, observed: true }];
    });
    const fitted = groups.labels.map((name, group): Curve => {
      const { y, low, high } = predictedRow(predicted, group);
      const band = hasBands && { low: [1, ...low], high: [1, ...high] };
      return { name, group, x: [0, ...times], y: [1, ...y], step: !isSmooth(fit), ...band };
    });
    const isWhole = times.every(Number.isInteger);
    const ticks = roundTicks(0, end, 8).filter((tick) => !isWhole || Number.isInteger(tick));
    const counts = groups.labels.map((name, group) => {
      const curve = observed[group];
      return { name, counts: ticks.map((t) => (curve ? atRiskAt(curve, t) : 0)) };
    });
    const entry = hasEntry(fit.spec)
      ? " With late entry, each number at risk is counted at the group’s next exit."
      : "";
    const bands = hasBands ? ` with ${percent(fit.level)} confidence bands` : "";
    return curvesContent(
      {
        curves: [...empirical, ...fitted],
        xTitle: timeOf(fit),
        yTitle: "Survival probability",
        legendTitle: varied?.name,
        isProbability: true,
        atRisk: hasIntervals(fit.spec) ? undefined : { times: ticks, rows: counts },
      },
      `Thick lines are fitted survival${bands}; thin lines are ${estimatorOf(fit)} estimates, which adjust for nothing.${entry}${heldText(fit, picks, varied)}${groups.note}`,
    );
  },
};
