import type { Fit } from "ogive";
import { timeOf } from "../reading/outcome.js";
import { slopesOf, termLabel } from "../reading/terms.js";
import { percent } from "../text/format.js";
import type { Exhibit } from "./exhibit.js";
import { curvesContent } from "./figures.js";

const varyingIn = (fit: Fit) => slopesOf(fit).filter(({ category }) => category !== undefined);

export const varyingEffects: Exhibit = {
  id: "varying",
  kind: "figure",
  title: "Effects over time",
  applies: ({ fit }) => varyingIn(fit).length > 0,
  build({ fit }) {
    const slopes = varyingIn(fit);
    const terms = [...new Set(slopes.map(({ term }) => term))];
    const curves = terms.map((term, group) => {
      // With strata, a time comes once for each, after the stratum's label.
      const timeIn = (category = "") => Number(/[\d.e+-]+$/.exec(category)?.[0]);
      const own = slopes
        .filter((slope) => slope.term === term)
        .sort((a, b) => timeIn(a.category) - timeIn(b.category));
      const values = (key: "estimate" | "low" | "high") => own.map((slope) => slope[key]);
      const x = own.map(({ category }) => timeIn(category));
      return {
        name: termLabel(term, fit),
        group,
        x,
        y: values("estimate"),
        low: values("low"),
        high: values("high"),
        points: true,
      };
    });
    return curvesContent(
      { curves, xTitle: timeOf(fit), yTitle: "Coefficient" },
      `The coefficient of ${curves.map(({ name }) => name).join(", ")} at each event time, with ${percent(fit.level)} confidence bands.`,
    );
  },
};
