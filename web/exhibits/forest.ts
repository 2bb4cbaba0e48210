import { intervalsPlot } from "../plots/intervals.js";
import { shownAs } from "../reading/estimates.js";
import { mainSlopes, sharedRatio, slopeLabel } from "../reading/terms.js";
import { needsCalibration } from "../reading/trust.js";
import { capitalised, percent } from "../text/format.js";
import type { Exhibit } from "./exhibit.js";
import { asPicked } from "./per.js";

export const forest: Exhibit = {
  id: "forest",
  kind: "figure",
  title: "Forest plot",
  applies: ({ fit }) => mainSlopes(fit).length > 0 && !needsCalibration(fit),
  readsSteps: true,
  build(subject, picks) {
    const fit = asPicked(subject.fit, picks);
    const all = mainSlopes(fit);
    const ratio = sharedRatio(all);
    const slopes = all.filter((slope) => !ratio || slope.ratio);
    const rows = slopes.map((slope) => ({
      label: slopeLabel(slope, fit),
      ...shownAs(slope, fit, ratio !== undefined),
    }));
    const name = capitalised(ratio ?? "coefficient");
    const xTitle = `${name} (${percent(fit.level)} CI)`;
    return {
      caption: `${name}s with ${percent(fit.level)} confidence intervals${ratio ? ", on a log scale" : ""}. The dotted line marks no effect.${slopes.length < all.length ? " The terms of a curve have no ratio, and are not shown." : ""}`,
      numbers: [
        ["term", name, "low", "high"],
        ...rows.map((row) => [row.label, row.estimate, row.low, row.high]),
      ],
      plot: (look) => intervalsPlot({ rows, xTitle, isRatio: ratio !== undefined }, look),
    };
  },
};
