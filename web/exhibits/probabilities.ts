import { type Fit, type PredictorSummary, predict } from "ogive";
import { columnOf, tally } from "../data/columns.js";
import { barsData, barsPlot } from "../plots/bars.js";
import { evenlySpaced, thinned } from "../plots/ticks.js";
import { categoriesOf, outcomeOf } from "../reading/outcome.js";
import { columnTitle } from "../reading/titles.js";
import { percent } from "../text/format.js";
import type { Exhibit, Subject } from "./exhibit.js";
import { curvesContent, predictedColumn, predictedRow } from "./figures.js";
import { groupsOf } from "./groups.js";
import { byControl, heldControls, heldText, scenario, variedIn, whom } from "./scenario.js";

/** With more categories than this, their distribution function is drawn instead. */
const MOST_CATEGORIES = 10;

const isOrdered = ({ spec }: Fit) => spec.model !== "multinomial";

export function isContinuous({ table }: Subject, predictor?: PredictorSummary) {
  const column = columnOf(table, predictor?.name);
  return predictor?.type === "number" && column && (tally(column)?.length ?? Infinity) > 2;
}

export const probabilities: Exhibit = {
  id: "probabilities",
  kind: "figure",
  title: "Predicted probabilities",
  applies: ({ fit }) => !isOrdered(fit) || categoriesOf(fit).length <= MOST_CATEGORIES,
  controls({ fit }, picks) {
    const varied = variedIn(fit, picks, "number");
    return [...byControl(fit, varied), ...heldControls(fit, picks, varied)];
  },
  async build(subject, picks, call) {
    const { fit } = subject;
    const varied = variedIn(fit, picks, "number");
    const x =
      varied?.type === "number" &&
      isContinuous(subject, varied) &&
      evenlySpaced(varied.min, varied.max, 61);
    const groups = groupsOf(subject, x ? undefined : varied);
    const rows = scenario(fit, picks, varied, x || groups.values);
    const predicted = await predict(fit, rows, { ...whom(fit, picks), type: "probability" }, call);
    const series = predicted.columns.map((name, i) => ({
      name: String(name),
      ...predictedColumn(predicted, i),
    }));
    const shared = {
      xTitle: varied ? columnTitle(varied.name, fit) : "",
      yTitle: "Probability",
      legendTitle: outcomeOf(fit),
      ordered: isOrdered(fit),
    };
    const caption = `The probability of each category of ${outcomeOf(fit)}, with ${percent(fit.level)} confidence ${x ? "bands" : "intervals"}.${heldText(fit, picks, varied)}${groups.note}`;
    if (x) {
      const curves = series.map((one, group) => ({ ...one, group, x }));
      return curvesContent({ ...shared, curves, isProbability: true }, caption);
    }
    const bars = { ...shared, labels: groups.labels, series };
    return { caption, numbers: barsData(bars), plot: (look) => barsPlot(bars, look) };
  },
};

export const distribution: Exhibit = {
  id: "distribution",
  kind: "figure",
  title: "Predicted distribution",
  applies: ({ fit }) => categoriesOf(fit).length > MOST_CATEGORIES,
  controls({ fit }, picks) {
    const varied = variedIn(fit, picks, "factor");
    return [...byControl(fit, varied), ...heldControls(fit, picks, varied)];
  },
  async build(subject, picks, call) {
    const { fit } = subject;
    const varied = variedIn(fit, picks, "factor");
    const groups = groupsOf(subject, varied);
    const all = categoriesOf(fit);
    const categories = thinned(all, 200);
    const rows = scenario(fit, picks, varied, groups.values);
    const predicted = await predict(
      fit,
      rows,
      { ...whom(fit, picks), type: "cumulative", categories },
      call,
    );
    const isNumeric = categories.every(
      (one, i) => i === 0 || Number(one) > Number(categories[i - 1]),
    );
    const x = categories.map((one) => (isNumeric ? Number(one) : all.indexOf(one) + 1));
    const outcome = outcomeOf(fit);
    return curvesContent(
      {
        curves: groups.labels.map((name, group) => ({
          name,
          group,
          x,
          step: true,
          ...predictedRow(predicted, group),
        })),
        xTitle: isNumeric ? columnTitle(outcome, fit) : `${outcome} (position in order)`,
        yTitle: "Cumulative probability",
        legendTitle: varied && columnTitle(varied.name, fit),
        isProbability: true,
      },
      `The probability that ${outcome} is at or below each value, with ${percent(fit.level)} confidence bands.${heldText(fit, picks, varied)}${groups.note}`,
    );
  },
};
