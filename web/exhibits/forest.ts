import { intervalsPlot } from "../plots/intervals.js";
import { sharedRatio, slopeLabel, slopesOf } from "../reading/terms.js";
import { capitalised, decimal, intervalText, percent, ratioText } from "../text/format.js";
import type { Exhibit } from "./exhibit.js";

export const forest: Exhibit = {
  id: "forest",
  kind: "figure",
  title: "Forest plot",
  applies: ({ fit }) => slopesOf(fit).length > 0,
  build({ fit }) {
    const slopes = slopesOf(fit);
    const ratio = sharedRatio(slopes);
    const rows = slopes.map((slope) => {
      const { estimate, low, high } = (ratio && slope.ratio) || slope;
      const [point, interval] = ratio
        ? ratioText({ estimate, low, high })
        : [decimal(estimate), intervalText(slope)];
      const label = slopeLabel(slope, fit);
      return { label, estimate, low, high, text: `${point} (${interval})` };
    });
    const name = capitalised(ratio ?? "coefficient");
    const xTitle = `${name} (${percent(fit.level)} CI)`;
    return {
      caption: `${name}s with ${percent(fit.level)} confidence intervals${ratio ? ", on a log scale" : ""}. The dotted line marks no effect.`,
      numbers: [
        ["term", name, "low", "high"],
        ...rows.map((row) => [row.label, row.estimate, row.low, row.high]),
      ],
      plot: (look) => intervalsPlot({ rows, xTitle, isRatio: ratio !== undefined }, look),
    };
  },
};
