import type { Fit, PredictorSummary } from "ogive";
import { columnOf, tally } from "../data/columns.js";
import { barsData, barsPlot } from "../plots/bars.js";
import { evenlySpaced, thinned } from "../plots/ticks.js";
import { categoriesOf, outcomeOf } from "../reading/outcome.js";
import { columnTitle } from "../reading/titles.js";
import { percent } from "../text/format.js";
import type { Exhibit, Subject } from "./exhibit.js";
import { curvesContent, predictedColumn, predictedRow } from "./figures.js";
import { groupsOf } from "./groups.js";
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
    return curveControls(fit, picks, varied);
  },
  async build(subject, picks, call) {
    const { fit } = subject;
    const varied = variedIn(fit, picks, "number");
    const x =
      varied?.type === "number" &&
      isContinuous(subject, varied) &&
      evenlySpaced(varied.min, varied.max, 61);
    const groups = groupsOf(subject, x ? undefined : varied);
    const second = secondGroups(subject, picks, varied, x ? categoriesOf(fit).length : 1);
    const predicted = await fittedAt(
      subject,
      picks,
      varied,
      x || groups.values,
      { type: "probability" },
      call,
    );
    const series = predicted.columns.map((name, i) => ({
      name: String(name),
      ...predictedColumn(predicted, i),
    }));
    const shared = {
      xTitle: x ? columnTitle(varied.name, fit) : legendOf(fit, picks, varied),
      yTitle: "Probability",
      legendTitle: outcomeOf(fit),
      ordered: isOrdered(fit),
    };
    const caption = withWarnings(
      `The probability of each category of ${outcomeOf(fit)}, with ${percent(fit.level)} confidence ${x ? "bands" : "intervals"}.${predicted.text}${groups.note}${second?.note ?? ""}`,
      predicted.warnings,
      fit.warnings,
    );
    if (x) {
      const curves = curvesAlong(x, series, second);
      return curvesContent(
        { ...shared, ordered: shared.ordered && !second, curves, isProbability: true },
        caption,
      );
    }
    const bars = { ...shared, labels: within(groups.labels, second), series };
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
    return curveControls(fit, picks, varied);
  },
  async build(subject, picks, call) {
    const { fit } = subject;
    const varied = variedIn(fit, picks, "factor");
    const groups = groupsOf(subject, varied);
    const all = categoriesOf(fit);
    const categories = thinned(all, 200);
    const second = secondGroups(subject, picks, varied, groups.labels.length);
    const options = { type: "cumulative", categories } as const;
    const predicted = await fittedAt(subject, picks, varied, groups.values, options, call);
    const isNumeric = categories.every(
      (one, i) => i === 0 || Number(one) > Number(categories[i - 1]),
    );
    const x = categories.map((one) => (isNumeric ? Number(one) : all.indexOf(one) + 1));
    const outcome = outcomeOf(fit);
    return curvesContent(
      {
        curves: within(groups.labels, second).map((name, group) => ({
          name,
          group,
          x,
          step: true,
          ...predictedRow(predicted, group),
        })),
        xTitle: isNumeric ? columnTitle(outcome, fit) : `${outcome} (position in order)`,
        yTitle: "Cumulative probability",
        legendTitle: legendOf(fit, picks, varied),
        isProbability: true,
      },
      withWarnings(
        `The probability that ${outcome} is at or below each value, with ${percent(fit.level)} confidence bands.${predicted.text}${groups.note}${second?.note ?? ""}`,
        predicted.warnings,
        fit.warnings,
      ),
    );
  },
};
