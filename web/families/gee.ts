import type { Fit, Spec } from "ogive";
import { linearPredictor, predictorLines } from "../reading/equation.js";
import { CORRELATIONS } from "../reading/names.js";
import { outcomeOf, responseName } from "../reading/outcome.js";
import { termsText } from "../reading/terms.js";
import { decimal, listed } from "../text/format.js";
import type { Family } from "./family.js";
import { linkName } from "./link-name.js";
import { ordinal, ordinalDirection, typeOf } from "./ordinal.js";

const KINDS = { gaussian: "linear", binomial: "binomial", poisson: "Poisson", ordinal: "ordinal" };

const kindOf = (spec: Spec) => spec.family ?? "gaussian";
export const isOrdinal = (spec: Spec) => kindOf(spec) === "ordinal";
const hasCategories = (spec: Spec) => isOrdinal(spec) || kindOf(spec) === "binomial";

/** With `cbind()`, each outcome's slopes carry its name as their category. */
const outcomesOf = (fit: Fit) => [
  ...new Set(
    fit.coefficients.filter(({ part }) => part === "location").map(({ category }) => category),
  ),
];

function equationFor(fit: Fit, category?: string): string {
  const name = category ?? outcomeOf(fit);
  const eta = linearPredictor(fit, "location", category);
  const scale = { gaussian: "", poisson: "log " }[String(kindOf(fit.spec))] ?? `${linkName(fit)} `;
  return `${scale}E(${name}) = ${eta}`;
}

function ordinalLines(fit: Fit): string[] {
  const eta = fit.spec.nonParallel ? "η(j)" : "η";
  const chance = `P(Y ≤ j${typeOf(fit.spec).given})`;
  return [`${linkName(fit)} ${chance} = θ(j) − ${eta}`, ...predictorLines(fit)];
}

export const gee: Family = {
  model: "gee",
  label: "Population average (GEE)",
  shapes: [
    { label: "One outcome", roles: [{ label: "Outcome", kind: "any", isOrdered: isOrdinal }] },
    {
      label: "Two outcomes in each row",
      call: "cbind",
      roles: [
        { label: "Outcome", kind: "any" },
        { label: "Second outcome", kind: "any" },
      ],
    },
  ],
  wording: {
    ...ordinal.wording,
    time: { label: "Order within a unit", help: "The visit or time of each row.", numeric: false },
  },
  title: () => "Generalised estimating equations",

  equation: (fit) => ({
    lines: isOrdinal(fit.spec)
      ? ordinalLines(fit)
      : outcomesOf(fit).map((category) => equationFor(fit, category)),
    note: `${isOrdinal(fit.spec) ? `Y is ${outcomeOf(fit)}, and θ(j) the threshold above its category j` : "E is the mean"}, over the whole population. A positive coefficient means higher values.`,
  }),

  direction(fit, { category }) {
    if (isOrdinal(fit.spec)) return ordinalDirection(fit, category);
    if (hasCategories(fit.spec) && !category) return ordinalDirection(fit);
    const mean = `mean ${category ?? outcomeOf(fit)}`;
    return {
      up: `a higher ${mean}`,
      down: `a lower ${mean}`,
      ratioOf: hasCategories(fit.spec) ? "the odds" : "the rate",
      ...(kindOf(fit.spec) === "gaussian" && { shiftOf: "the mean" }),
    };
  },

  methods(fit) {
    const { spec, working } = fit;
    const association = working?.association ?? [];
    const estimates = association.map(
      ({ term, estimate }) => decimal(estimate, 2) + (association.length > 1 ? ` (${term})` : ""),
    );
    const kind = isOrdinal(spec)
      ? `${typeOf(spec).name.toLowerCase()} ordinal`
      : KINDS[kindOf(spec)];
    const structure = CORRELATIONS[spec.correlation ?? "independence"].toLowerCase();
    return [
      `We fitted a marginal (population-average) ${kind} model for ${responseName(fit)}${spec.link ? `, with the ${linkName(fit)} link` : ""}.`,
      `We used ${/^[aeiou]/.test(structure) ? "an" : "a"} ${structure} working ${working?.measure ?? "correlation"}${estimates.length > 0 ? `, estimated as ${listed(estimates)}` : ""}.`,
      spec.nonParallel &&
        `The effect of ${termsText(spec.nonParallel, fit)} was allowed to differ between cuts.`,
    ];
  },
};
