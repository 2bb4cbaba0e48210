import type { Fit } from "ogive";
import { nameIn } from "../model/formula.js";
import { termName } from "../reading/terms.js";
import { columnTitle } from "../reading/titles.js";
import { counted, percent } from "../text/format.js";
import type { Exhibit, Picks } from "./exhibit.js";
import { curvesContent } from "./figures.js";

const pickedIn = ({ smooths = [] }: Fit, picks: Picks) =>
  smooths.find(({ term }) => term === picks.term) ?? smooths[0];

export const smooths: Exhibit = {
  id: "smooths",
  kind: "figure",
  title: "Smooth terms",
  applies: ({ fit }) => Boolean(fit.smooths?.length),
  controls({ fit }, picks) {
    const choices = (fit.smooths ?? []).map(({ term }) => ({
      value: term,
      label: termName(term, fit),
    }));
    return choices.length > 1
      ? [{ key: "term", label: "Term", value: pickedIn(fit, picks)?.term ?? "", choices }]
      : [];
  },
  build({ fit }, picks) {
    const {
      term = "",
      variable = "",
      at = [],
      knots = [],
      curves = [],
    } = pickedIn(fit, picks) ?? {};
    const search = fit.knotSearch
      ? ` Bands take the knots, chosen by ${fit.knotSearch.criterion.toUpperCase()}, as given.`
      : "";
    return curvesContent(
      {
        curves: curves.map(({ part, category, term, estimate, low, high }, group) => {
          const name = [termName(term, fit), category, part !== "location" && part]
            .filter(Boolean)
            .join(", ");
          return { name, group, x: at, y: estimate, low, high };
        }),
        xTitle: columnTitle(nameIn(variable) ?? variable, fit),
        yTitle: "Contribution to the equation",
      },
      `What ${termName(term, fit)}, with ${counted(knots.length, "interior knot")}, adds to the fitted equation, less its mean, with ${percent(fit.level)} confidence bands.${search}`,
    );
  },
};
