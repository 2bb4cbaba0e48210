// What may leave the machine: the models, and how to read and prepare the columns that they use.
import type { Spec } from "ogive";
import { columnOf } from "../data/columns.js";
import { fingerprint } from "../data/fingerprint.js";
import { lineageOf } from "../data/lineage.js";
import { readingToHandOn } from "../data/reading.js";
import { AS_FOUND, type Dataset, type Recipe } from "../data/recipe.js";
import type { Analysis, Model } from "../document/analysis.js";
import { draftOf } from "../document/draft.js";
import { pickedColumns, picksFor } from "../document/picks.js";
import { columnsUsed } from "../model/columns-used.js";
import { columnsIn } from "../model/formula.js";
import { withEntry, withLevelsOf } from "../model/spec.js";
import { Computed } from "./computed.js";
import type { Result, State } from "./state.js";

/** A column that the formula takes away must still be there, if a step makes it. */
const columnsFor = (spec: Spec, { source, table }: Dataset) => [
  ...columnsUsed(spec, table),
  ...columnsIn(spec.formula).filter((name) => columnOf(table, name) && !columnOf(source, name)),
];

function printOf(spec: Spec, dataset: Dataset): string {
  const columns = columnsFor(spec, dataset);
  const { reports, sources } = lineageOf(dataset.table, columns);
  // What a join brings is in no column of the first file.
  return reports.some(({ kind }) => kind === "join")
    ? fingerprint(dataset.table, columns)
    : fingerprint(dataset.source, sources);
}

const verdicts = new WeakMap<object, boolean>();

/** Whether a model that came without its data has been given other data than it was fitted to. */
export function hasOtherData({ fingerprint: expected, spec, dataset, fit }: Result): boolean {
  if (expected === undefined) return false;
  if (!verdicts.has(fit)) verdicts.set(fit, printOf(spec, dataset) !== expected);
  return verdicts.get(fit) ?? false;
}

async function recipeToHandOn(dataset: Dataset, columns: string[]): Promise<Recipe> {
  const { recipe, table, source, halt } = dataset;
  const { reports, sources } = lineageOf(table, columns);
  // After a step that fails, there is no telling what depends on what.
  const stated = JSON.stringify(recipe.steps);
  const named = source.columns.map(({ name }) => name).filter((name) => stated.includes(name));
  return {
    reading: await readingToHandOn(dataset, halt ? [...sources, ...named] : sources),
    steps: halt ? recipe.steps : reports.map(({ step }) => step),
  };
}

/** `alongside` names the columns of other models, which must go on reading the file as this one does. */
export async function modelToHandOn(
  { id, spec, picks, dataset }: Model & { dataset: Dataset },
  alongside: string[] = [],
): Promise<Model> {
  const columns = columnsFor(spec, dataset);
  return {
    id,
    recipe: await recipeToHandOn(dataset, [...columns, ...pickedColumns(picks), ...alongside]),
    spec: dataset.halt ? spec : withLevelsOf(spec, columns),
    // What was typed of a new patient is somebody's data, and residuals may be against any column.
    picks: ["patient", "residuals"].reduce(
      (rest, id) => withEntry<Model["picks"][string]>(rest, id, undefined),
      picks,
    ),
    fingerprint: printOf(spec, dataset),
  };
}

/** The analysis without its file, and without a word of any column that no model uses. */
export async function analysisToHandOn({ analysis, dataset, form }: State): Promise<Analysis> {
  const { file, example, leftOut, lastId } = analysis;
  if (!file || !dataset) return analysis;
  const given = [];
  for (const model of analysis.models) {
    // A model whose reading fails goes with the present one.
    given.push({
      ...model,
      dataset: await Computed.of(file)
        .read(model.recipe)
        .catch(() => dataset),
    });
  }
  const columns = [
    ...given,
    ...(form ? [{ spec: form.spec, dataset, picks: analysis.picks }] : []),
  ].flatMap((one) => [...columnsFor(one.spec, one.dataset), ...pickedColumns(one.picks)]);
  const models = [];
  for (const model of given) models.push(await modelToHandOn(model, columns));
  return {
    example,
    recipe: columns.length > 0 ? await recipeToHandOn(dataset, columns) : AS_FOUND,
    draft: form && draftOf(form.spec),
    ...(form && analysis.picks && { picks: picksFor(analysis.picks, columns) }),
    models,
    leftOut,
    lastId,
  };
}
