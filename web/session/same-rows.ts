import type { Table } from "ogive";
import { columnOf, extent, isMissing } from "../data/columns.js";
import { fingerprint } from "../data/fingerprint.js";
import { lineageOf } from "../data/lineage.js";
import type { Dataset } from "../data/recipe.js";
import { compareOnly, type Edit, nameOf, stepsProper } from "../document/analysis.js";
import { restated } from "../document/form.js";
import { columnsUsed } from "../model/columns-used.js";
import { columnsIn, splitFormula, squeezed } from "../model/formula.js";
import { isSame } from "../model/spec.js";
import { hasIntervals } from "../model/traits.js";
import { count, listed } from "../text/format.js";
import type { Result, State } from "./state.js";

export const comparedIn = ({ results, analysis }: State) =>
  results.filter(({ id }) => !analysis.leftOut.includes(id));

/** An empty end of an `Interval` is open, not missing. */
function neededBy({ spec, dataset: { table } }: Result): string[] {
  const ends = hasIntervals(spec) ? columnsIn(splitFormula(spec.formula).response) : [];
  return columnsUsed(spec, table).filter((name) => !ends.includes(name));
}

const allUsed = (results: Result[]) => [
  ...new Set(
    results.flatMap(
      ({ spec, dataset: { table } }) => lineageOf(table, columnsUsed(spec, table)).sources,
    ),
  ),
];

function completeRows(table: Table, names: string[]): Uint32Array {
  const columns = names.flatMap((name) => columnOf(table, name) ?? []);
  return Uint32Array.from({ length: table.rowCount }, (_, row) => row).filter((row) =>
    columns.every((column) => !isMissing(column, row)),
  );
}

/** Whether the columns that both models use got their values by different steps. */
function arePreparedOtherwise(a: Result, b: Result): boolean {
  const [own, other] = [a, b].map(({ spec, dataset }) => columnsUsed(spec, dataset.table));
  const shared = own?.filter((name) => other?.includes(name)) ?? [];
  const stepsOf = ({ dataset: { table } }: Result) => {
    const steps = table.steps?.filter(({ kind }) => !["keep", "complete", "label"].includes(kind));
    return lineageOf({ ...table, steps }, shared).reports.map(({ step }) => step);
  };
  return !isSame(stepsOf(a), stepsOf(b));
}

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
  return `${fit.rows.used} ${squeezed(fit.spec.subset ?? "")} ${fingerprint({ rowCount: rows.length, columns }, ["row"])}`;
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
  const preparedOtherwise = results.filter((one) => arePreparedOtherwise(first, one));
  const sizes = results.map((one) => `${count(one.fit.rows.used)} in ${nameOf(one)}`);
  return [
    readOtherwise.length > 0 &&
      `${listed(readOtherwise.map(nameOf))} read the file differently from ${nameOf(first)}, and so saw other values.`,
    preparedOtherwise.length > 0 &&
      `${listed(preparedOtherwise.map(nameOf))} prepared the data differently from ${nameOf(first)}, so a column may not mean the same in each.`,
    new Set(results.map(rowsKey)).size > 1 &&
      `The models were not fitted to the same rows: ${listed(sizes)}.`,
  ].filter((said) => said !== false);
}

/** Fits each model to the file as it is now read and prepared, in the rows that are complete for all of them. */
export function refitOnSameRows(results: Result[], { recipe, table }: Dataset): Edit {
  const complete = [...new Set(results.flatMap(neededBy))].filter((name) => {
    const column = columnOf(table, name);
    return column && extent(column).missing > 0;
  });
  const steps = complete.length > 0 ? [...recipe.steps, { complete }] : recipe.steps;
  return compareOnly(
    results.map(({ spec, recipe: own }) => ({
      spec: isSame([own.reading, stepsProper(own)], [recipe.reading, stepsProper(recipe)])
        ? spec
        : restated(spec, table),
      recipe: { ...recipe, steps },
    })),
  );
}
