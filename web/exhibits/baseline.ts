import { predict } from "ogive";
import { capitalised, percent } from "../reading/format.js";
import { timeOf } from "../reading/outcome.js";
import type { Exhibit } from "./exhibit.js";
import { curvesContent, predictedRow } from "./figures.js";
import { finiteOrGap, proportionalScale } from "./scales.js";
import { heldControls, heldText, scenario, whom } from "./scenario.js";
import { timesOf } from "./survival-curves.js";

export const baseline: Exhibit = {
  id: "baseline",
  kind: "figure",
  title: "Baseline",
  folded: true,
  controls: ({ fit }, picks) => heldControls(fit, picks),
  async build({ fit }, picks, signal) {
    const times = timesOf(fit);
    const predicted = await predict(
      fit,
      scenario(fit, picks),
      { ...whom(fit, picks), type: "survival", times },
      { signal },
    );
    const scale = proportionalScale(fit);
    const rescaled = (values: number[]) => values.map((value) => finiteOrGap(scale.of(value)));
    const { y, low, high } = predictedRow(predicted, 0);
    const curve = { x: times, y: rescaled(y), low: rescaled(high), high: rescaled(low) };
    return curvesContent(
      {
        curves: [{ name: "Baseline", group: 0, step: true, ...curve }],
        xTitle: timeOf(fit),
        yTitle: capitalised(scale.name),
        logY: true,
      },
      `The ${scale.name} by each time, on a log scale, with a ${percent(fit.level)} confidence band.${heldText(fit, picks)}`,
    );
  },
};
