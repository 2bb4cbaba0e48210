import { predict } from "ogive";
import { intervalsPlot } from "../plots/intervals.js";
import { evenlySpaced } from "../plots/ticks.js";
import { columnTitle } from "../reading/titles.js";
import { capitalised, decimal, intervalText, percent } from "../text/format.js";
import type { Exhibit } from "./exhibit.js";
import { curvesContent, predictedColumn } from "./figures.js";
import { groupsOf } from "./groups.js";
import { isContinuous } from "./probabilities.js";
import { byControl, heldControls, heldText, scenario, variedIn, whom } from "./scenario.js";

/** The outcome's mean or median against a predictor. */
export const predictedValue = (name: "mean" | "median"): Exhibit => ({
  id: "predicted",
  kind: "figure",
  title: `Predicted ${name}`,
  applies: ({ fit }) => fit.predictors.length > 0,
  controls({ fit }, picks) {
    const varied = variedIn(fit, picks, "number");
    return [
      ...byControl(fit, varied),
      ...heldControls(fit, picks, varied).filter(({ minor }) => minor),
    ];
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
    const options = { ...whom(fit, picks), type: name === "mean" ? name : ("quantile" as const) };
    const predicted = await predict(
      fit,
      scenario(fit, picks, varied, x || groups.values),
      options,
      call,
    );
    const series = predicted.columns.map((column, i) => ({
      name: String(column),
      ...predictedColumn(predicted, i),
    }));
    const caption = `The ${name} of ${fit.response.name}, with ${percent(fit.level)} confidence limits.${heldText(fit, picks, varied)}${groups.note}`;
    const title = capitalised(name);
    if (x) {
      const curves = series.map((one, group) => ({
        ...one,
        name: series.length > 1 ? one.name : title,
        group,
        x,
      }));
      return curvesContent(
        { curves, xTitle: columnTitle(varied.name, fit), yTitle: title },
        caption,
      );
    }
    const rows = series.flatMap(({ name: outcome, y, low, high }) =>
      groups.labels.map((level, i) => {
        const at = { estimate: y[i] ?? null, low: low[i] ?? null, high: high[i] ?? null };
        const label = `${series.length > 1 ? `${outcome}, ` : ""}${varied?.name} = ${level}`;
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
