import { intervalsPlot } from "../plots/intervals.js";
import { evenlySpaced } from "../plots/ticks.js";
import { columnTitle } from "../reading/titles.js";
import { capitalised, decimal, intervalText, percent } from "../text/format.js";
import type { Exhibit } from "./exhibit.js";
import { curvesContent, predictedColumn } from "./figures.js";
import { groupsOf } from "./groups.js";
import { isContinuous } from "./probabilities.js";
import { variedIn } from "./scenario.js";
import {
  curveControls,
  curvesAlong,
  fittedAt,
  legendOf,
  secondGroups,
  within,
} from "./standardised.js";
import { withWarnings } from "./tests.js";

/** The outcome's mean or median against a predictor. */
export const predictedValue = (name: "mean" | "median"): Exhibit => ({
  id: "predicted",
  kind: "figure",
  title: `Predicted ${name}`,
  applies: ({ fit }) => fit.predictors.length > 0,
  controls({ fit }, picks) {
    const varied = variedIn(fit, picks, "number");
    return curveControls(fit, picks, varied).filter(({ key }) => key !== "effects");
  },
  async build(subject, given, call) {
    const { fit } = subject;
    // A median cannot be averaged over random effects.
    const picks = { ...given, effects: "typical" };
    const varied = variedIn(fit, picks, "number");
    const x =
      varied?.type === "number" &&
      isContinuous(subject, varied) &&
      evenlySpaced(varied.min, varied.max, 61);
    const groups = groupsOf(subject, x ? undefined : varied);
    const second = secondGroups(subject, picks, varied);
    const options = { type: name === "mean" ? name : ("quantile" as const) };
    const predicted = await fittedAt(subject, picks, varied, x || groups.values, options, call);
    const series = predicted.columns.map((column, i) => ({
      name: String(column),
      ...predictedColumn(predicted, i),
    }));
    const caption = withWarnings(
      `The ${name} of ${fit.response.name}, with ${percent(fit.level)} confidence limits.${predicted.text}${groups.note}${second?.note ?? ""}`,
      predicted.warnings,
      fit.warnings,
    );
    const title = capitalised(name);
    if (x) {
      const named = series.map((one) => ({ ...one, name: series.length > 1 ? one.name : title }));
      const curves = curvesAlong(x, named, second);
      return curvesContent(
        { curves, xTitle: columnTitle(varied.name, fit), yTitle: title },
        caption,
      );
    }
    const rows = series.flatMap(({ name: outcome, y, low, high }) =>
      within(groups.labels, second).map((level, i) => {
        const at = { estimate: y[i] ?? null, low: low[i] ?? null, high: high[i] ?? null };
        const label = `${series.length > 1 ? `${outcome}, ` : ""}${legendOf(fit, picks, varied)} = ${level}`;
        return { ...at, label, text: `${decimal(at.estimate)} (${intervalText(at)})` };
      }),
    );
    return {
      caption,
      numbers: [
        ["group", name, "low", "high"],
        ...rows.map((row) => [row.label, row.estimate, row.low, row.high]),
      ],
      plot: (look) => intervalsPlot({ rows, xTitle: title, isRatio: false }, look),
    };
  },
});
