import { isSubdistribution } from "../model/traits.js";
import type { Curve } from "../plots/curves.js";
import { timeOf } from "../reading/outcome.js";
import { columnTitle } from "../reading/titles.js";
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
  asks: "Observed curves that should run parallel",
  folded: true,
  applies({ fit: { spec, predictors } }) {
    const isProportional =
      spec.link === "logit" ? spec.model === "survival" : spec.link === "cloglog";
    // Kaplan-Meier odds would read as risks.
    if (spec.competing && spec.link === "logit") return false;
    return predictors.length > 0 && !spec.cure && (isProportional || spec.model === "cox");
  },
  controls: ({ fit }, picks) => byControl(fit, variedIn(fit, picks, "factor")),
  async build(subject, picks, call) {
    const { fit } = subject;
    const varied = variedIn(fit, picks, "factor");
    const groups = groupsOf(subject, varied);
    const scale = proportionalScale(fit);
    const isOfRisk = isSubdistribution(fit.spec);
    // A cause-specific hazard is that of the event with its rivals censored.
    const drawn = isOfRisk ? fit : { ...fit, spec: { ...fit.spec, competing: undefined } };
    const observed = await observedSurvival({ ...subject, fit: drawn }, groups, call);
    const heightOf = (value: number) => finiteOrGap(scale.of(isOfRisk ? 1 - value : value));
    const curves = observed.flatMap((curve, group): Curve[] => {
      if (!curve) return [];
      const { x, y } = corners(curve);
      const name = groups.labels[group] ?? "";
      return [{ name, group, x, y: y.map(heightOf), step: true }];
    });
    return curvesContent(
      {
        curves,
        xTitle: timeOf(fit),
        yTitle: capitalised(scale.name),
        legendTitle: varied && columnTitle(varied.name, fit),
        logX: true,
        logY: true,
      },
      `${estimatorOf(drawn)} estimates of the ${scale.name}, on log scales. If the model suits the data, the curves stay about the same vertical distance apart. They adjust for no other predictor, and their ends rest on few events.`,
    );
  },
};
