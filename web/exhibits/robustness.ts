import type { Fit } from "ogive";
import { categoriesOf } from "../reading/outcome.js";
import { hasAnswers, predictorControl, valueControls } from "./answers.js";
import type { Exhibit, Picks } from "./exhibit.js";
import { measureControls, measureIn, measuresOf } from "./measures.js";
import { variedIn } from "./scenario.js";

/** The categories that the measure has, if any, and the one picked: by default the middle cut or the last. */
export function categoryPicked(fit: Fit, picks: Picks) {
  const { type } = measureIn(measuresOf(fit, false), picks);
  const all = ["probability", "cumulative"].includes(type) ? categoriesOf(fit).map(String) : [];
  const offered = type === "cumulative" ? all.slice(0, -1) : all;
  const usual = offered.at(type === "cumulative" ? offered.length >> 1 : -1);
  return { offered, category: offered.find((one) => one === picks.category) ?? usual };
}

export const robustness: Exhibit = {
  id: "robustness",
  kind: "figure",
  title: "Robustness",
  asks: "Does the effect hold under other links, baselines, variances and ways with missing values?",
  folded: true,
  applies: (subject) => hasAnswers(subject) && subject.fit.converged,
  controls({ fit }, picks) {
    const varied = variedIn(fit, picks, "factor");
    const { offered, category = "" } = categoryPicked(fit, picks);
    const choices = offered.map((value) => ({ value, label: value }));
    return [
      ...predictorControl(fit, fit.predictors, varied),
      ...valueControls(picks, varied, true),
      ...measureControls(fit, measuresOf(fit, false), picks),
      ...(choices.length > 1 && choices.length <= 100
        ? [{ key: "category", label: "Category", value: category, choices }]
        : []),
    ];
  },
  build: async (...given) => (await import("./robustness-content.js")).robustnessContent(...given),
};
