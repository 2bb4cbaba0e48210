import type { Fit } from "ogive";
import { timeOf } from "../reading/outcome.js";
import { slopesOf, termLabel } from "../reading/terms.js";
import { percent } from "../text/format.js";
import type { Exhibit } from "./exhibit.js";
import { curvesContent } from "./figures.js";

const varyingIn = (fit: Fit) => slopesOf(fit).filter(({ category }) => category !== undefined);

const lastEvent = ({ baseline }: Fit) =>
  (baseline?.at ?? []).reduce<number>((last, time) => Math.max(last, Number(time)), 0);

/** With strata, a time comes after the stratum's label. A period of a Cox model starts with its own. */
const timeIn = (category = "") =>
  Number(/^[\d.e+-]+(?= to | onwards$)|[\d.e+-]+$/.exec(category)?.[0]);

export const varyingEffects: Exhibit = {
  id: "varying",
  kind: "figure",
  title: "Effects over time",
  applies: ({ fit }) => varyingIn(fit).length > 0,
  build({ fit }) {
    const slopes = varyingIn(fit);
    const terms = [...new Set(slopes.map(({ term }) => term))];
    const hasPeriods = fit.spec.model === "cox";
    const when = fit.spec.baseline === "spline" ? "over time" : "at each event time";
    const curves = terms.map((term, group) => {
      const own = slopes
        .filter((slope) => slope.term === term)
        .sort((a, b) => timeIn(a.category) - timeIn(b.category));
      // The last period is drawn up to the last event.
      const last = own.at(-1);
      if (hasPeriods && last) own.push({ ...last, category: String(lastEvent(fit)) });
      const values = (key: "estimate" | "low" | "high") => own.map((slope) => slope[key]);
      const x = own.map(({ category }) => timeIn(category));
      return {
        name: termLabel(term, fit),
        group,
        x,
        y: values("estimate"),
        low: values("low"),
        high: values("high"),
        points: !hasPeriods,
        step: hasPeriods,
      };
    });
    return curvesContent(
      { curves, xTitle: timeOf(fit), yTitle: "Coefficient" },
      `The coefficient of ${curves.map(({ name }) => name).join(", ")} ${hasPeriods ? "in each period" : when}, with ${percent(fit.level)} confidence bands.`,
    );
  },
};
