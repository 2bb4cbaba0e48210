import type { Curve } from "../plots/curves.js";
import { timeOf } from "../reading/outcome.js";
import { capitalised } from "../text/format.js";
import type { Exhibit } from "./exhibit.js";
import { curvesContent } from "./figures.js";
import { groupsOf } from "./groups.js";
import { corners, estimatorOf, observedSurvival } from "./observed-survival.js";
import { finiteOrGap, proportionalScale } from "./scales.js";
import { byControl, variedIn } from "./scenario.js";

export const parallelCurves: Exhibit = {
  id: "proportionality",
  kind: "figure",
  title: "Are the effects proportional?",
  folded: true,
  applies({ fit: { spec, predictors } }) {
    const isProportional =
      spec.link === "logit" ? spec.model === "survival" : spec.link === "cloglog";
    return predictors.length > 0 && !spec.cure && (isProportional || spec.model === "cox");
  },
  controls: ({ fit }, picks) => byControl(fit, variedIn(fit, picks, "factor")),
  async build(subject, picks, call) {
    const { fit } = subject;
    const varied = variedIn(fit, picks, "factor");
    const groups = groupsOf(subject, varied);
    const scale = proportionalScale(fit);
    const observed = await observedSurvival(subject, groups, call);
    const curves = observed.flatMap((curve, group): Curve[] => {
      if (!curve) return [];
      const { x, y } = corners(curve);
      const name = groups.labels[group] ?? "";
      return [{ name, group, x, y: y.map((value) => finiteOrGap(scale.of(value))), step: true }];
    });
    return curvesContent(
      {
        curves,
        xTitle: timeOf(fit),
        yTitle: capitalised(scale.name),
        legendTitle: varied?.name,
        logX: true,
        logY: true,
      },
      `${estimatorOf(fit)} estimates of the ${scale.name}, on log scales. If the model suits the data, the curves stay about the same vertical distance apart. They adjust for no other predictor, and their ends rest on few events.`,
    );
  },
};
