import { columnOf, extent } from "../data/columns.js";
import { fingerprint } from "../data/fingerprint.js";
import { completeRows, type Dataset } from "../data/recipe.js";
import { compareOnly, type Edit, nameOf } from "../document/analysis.js";
import { restated } from "../document/form.js";
import { columnsUsed } from "../model/columns-used.js";
import { columnsIn, splitFormula } from "../model/formula.js";
import { isSame } from "../model/spec.js";
import { hasIntervals } from "../model/traits.js";
import { count, listed } from "../text/format.js";
import type { Result, State } from "./state.js";

export const comparedIn = ({ results, analysis }: State) =>
  results.filter(({ id }) => !analysis.leftOut.includes(id));

/** An empty end of an `Interval` is open, not missing. */
function neededBy({ spec, dataset: { source } }: Result): string[] {
  const ends = hasIntervals(spec) ? columnsIn(splitFormula(spec.formula).response) : [];
  return columnsUsed(spec, source).filter((name) => !ends.includes(name));
}

const allUsed = (results: Result[]) => [
  ...new Set(results.flatMap(({ spec, dataset }) => columnsUsed(spec, dataset.source))),
];

/** Equal for two fits that used the same rows of the file. */
function rowsKey(result: Result): string {
  const {
    fit,
    dataset: { table },
  } = result;
  const isOptional = (name: string) =>
    fit.predictors.some(
      (one) => one.name === name && (fit.missing || fit.imputation || one.mayBeMissing),
    );
  const rows = completeRows(
    table,
    neededBy(result).filter((name) => !isOptional(name)),
  );
  const numbers = Float64Array.from(rows, (row) => table.rowNumbers?.[row] ?? row + 1);
  const columns = [{ name: "row", type: "number" as const, values: numbers }];
  return `${fit.rows.used} ${fingerprint({ rowCount: rows.length, columns }, ["row"])}`;
}

/** What a reader must know before setting these fits side by side. Empty if they saw the same data. */
export function differencesOf(results: Result[]): string[] {
  const [first] = results;
  if (!first) return [];
  const columns = allUsed(results);
  const printOf = ({ dataset }: Result) => fingerprint(dataset.source, columns);
  const readOtherwise = results.filter(
    (one) => !isSame(one.recipe.reading, first.recipe.reading) && printOf(one) !== printOf(first),
  );
  const sizes = results.map((one) => `${count(one.fit.rows.used)} in ${nameOf(one)}`);
  return [
    readOtherwise.length > 0 &&
      `${listed(readOtherwise.map(nameOf))} read the file differently from ${nameOf(first)}, and so saw other values.`,
    new Set(results.map(rowsKey)).size > 1 &&
      `The models were not fitted to the same rows: ${listed(sizes)}.`,
  ].filter((said) => said !== false);
}

/** Fits each model to the file as it is now read, in the rows that are complete for all of them. */
export function refitOnSameRows(results: Result[], { recipe, table }: Dataset): Edit {
  const complete = [...new Set(results.flatMap(neededBy))].filter((name) => {
    const column = columnOf(table, name);
    return column && extent(column).missing > 0;
  });
  const steps = complete.length > 0 ? [...recipe.steps, { complete }] : recipe.steps;
  return compareOnly(
    results.map(({ spec, recipe: own }) => ({
      spec: isSame(own.reading, recipe.reading) ? spec : restated(spec, table),
      recipe: { ...recipe, steps },
    })),
  );
}
