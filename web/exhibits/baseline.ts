import { type Fit, predict } from "ogive";
import { timeOf } from "../reading/outcome.js";
import { capitalised, decimal, percent } from "../text/format.js";
import type { Exhibit, Picks } from "./exhibit.js";
import { curvesContent, predictedRow } from "./figures.js";
import { finiteOrGap, proportionalScale } from "./scales.js";
import { heldControls, heldText, scenario, whom } from "./scenario.js";
import { isSmooth, timesFor } from "./survival-curves.js";

const QUANTITIES = {
  hazard: "hazard",
  "cumulative-hazard": "cumulative hazard",
  odds: "odds of the event",
};

type Quantity = keyof typeof QUANTITIES;

/** Where events compete, one cause's hazard gives no odds. */
const quantitiesOf = ({ competing }: Fit) =>
  Object.entries(QUANTITIES).filter(([name]) => !competing || name !== "odds");

function quantityIn(fit: Fit, { quantity = "" }: Picks): Quantity {
  if (quantitiesOf(fit).some(([name]) => name === quantity)) return quantity as Quantity;
  if (isSmooth(fit) || fit.baseline?.kind === "hazard") return "hazard";
  return fit.competing ? "cumulative-hazard" : proportionalScale(fit).type;
}

export const baseline: Exhibit = {
  id: "baseline",
  kind: "figure",
  title: "Baseline",
  step: "model",
  asks: "How does the risk change with time?",
  folded: true,
  controls({ fit }, picks) {
    const choices = quantitiesOf(fit).map(([value, name]) => ({
      value,
      label: capitalised(name),
    }));
    const held = heldControls(fit, picks).filter(({ minor }) => minor);
    return [{ key: "quantity", label: "Show", value: quantityIn(fit, picks), choices }, ...held];
  },
  async build(subject, given, call) {
    const { fit } = subject;
    // These quantities cannot be averaged over random effects.
    const picks = { ...given, effects: "typical" };
    const type = quantityIn(fit, picks);
    const times = await timesFor(subject, scenario(fit, picks), call);
    const predicted = await predict(
      fit,
      scenario(fit, picks),
      { ...whom(fit, picks), type, times },
      call,
    );
    const { y, low, high } = predictedRow(predicted, 0);
    const isPerStep = type === "hazard" && !isSmooth(fit);
    const isCumulative = type !== "hazard";
    const curve = {
      x: times,
      y: y.map(finiteOrGap),
      low: low.map(finiteOrGap),
      high: high.map(finiteOrGap),
    };
    const name = isPerStep
      ? "chance of the event at each event time, among those at risk"
      : QUANTITIES[type];
    return curvesContent(
      {
        curves: [
          {
            name: "Baseline",
            group: 0,
            step: isCumulative && !isSmooth(fit),
            points: isPerStep,
            ...curve,
          },
        ],
        xTitle: timeOf(fit),
        yTitle: capitalised(QUANTITIES[type]),
        logY: isCumulative,
      },
      `The ${name}, ${isCumulative ? "on a log scale, " : ""}with a ${percent(fit.level)} confidence band.${fit.competing ? ` The hazard is the ${fit.spec.hazard} one.` : ""}${heldText(fit, picks)}`,
    );
  },
};

export const splineCandidates: Exhibit = {
  id: "knots",
  kind: "table",
  title: "Splines that were tried",
  step: "model",
  folded: true,
  applies: ({ fit }) => fit.baseline?.spline?.candidates !== undefined,
  build({ fit }) {
    const candidates = fit.baseline?.spline?.candidates ?? [];
    const remark = (one: (typeof candidates)[number]) =>
      one.chosen ? "chosen" : one.converged ? "" : "not converged";
    return {
      caption: "Intervals and p-values take the chosen spline as given.",
      numbers: [
        ["knots", "degree", "log_likelihood", "aic", "bic", "remark"],
        ...candidates.map((one) => [
          one.knots,
          one.degree,
          one.logLik,
          one.aic,
          one.bic,
          remark(one),
        ]),
      ],
      grid: {
        head: ["Knots", "Degree", "Log-likelihood", "AIC", "BIC", "Remark"],
        rows: candidates.map((one) => ({
          cells: [
            String(one.knots),
            String(one.degree),
            decimal(one.logLik, 2),
            decimal(one.aic, 1),
            decimal(one.bic, 1),
            remark(one),
          ],
        })),
      },
    };
  },
};
