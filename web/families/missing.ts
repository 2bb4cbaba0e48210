// What modelling missing covariates changes in the ordinal and survival families.
import type { Column, Fit, Spec, Table } from "ogive";
import { columnOf, extent, tally } from "../data/columns.js";
import { columnsIn, splitFormula } from "../model/formula.js";
import { hasRandom } from "../model/grouping.js";
import { choicesFrom, type Option } from "../model/options.js";
import { hasEntry } from "../model/traits.js";
import { count, listed } from "../text/format.js";

export const missingOption: Option = {
  key: "missing",
  kind: "choice",
  label: "Rows with a missing predictor",
  help: "Keeping them assumes that the values are missing at random.",
  when: (spec) =>
    !(hasRandom(spec) || spec.random || spec.serial || spec.cure || spec.penalty === "firth"),
  choices: () => choicesFrom({ drop: "Leave them out", model: "Keep them, and model it" }),
};

/** Which algorithms apply depends on what is missing. Without the data, all of them may. */
export function missingMethods(spec: Spec, table?: Table) {
  if (!table) return ["newton", "em", "mcem"];
  const { terms } = splitFormula(spec.formula);
  const incomplete = columnsIn(terms.join(" + "))
    .flatMap((name) => columnOf(table, name) ?? [])
    .filter((column) => extent(column).missing > 0);
  if (incomplete.length === 0) return ["newton"];
  const isDiscrete = (column: Column) =>
    column.type === "text" ||
    terms.some((term) => term.startsWith("factor(") && columnsIn(term).includes(column.name)) ||
    tally(column)?.every(({ label }) => label === "0" || label === "1");
  const isConcave = spec.link !== "cauchit" && (!hasEntry(spec) || hasProportionalHazards(spec));
  return ["newton", incomplete.every(isDiscrete) && "em", isConcave && "mcem"];
}

const hasProportionalHazards = ({ link, baseline }: Spec) =>
  link === "cloglog" || baseline === "weibull" || baseline === "exponential";

export function missingText({ missing }: Fit): string | undefined {
  const laws = missing?.map((one) => `${one.term} (${count(one.missing)} missing; ${one.model})`);
  return (
    laws &&
    `Rows with missing covariates were kept, assuming that values were missing at random. The likelihood included a regression on the other covariates for ${listed(laws)}.`
  );
}
