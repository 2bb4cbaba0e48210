import { type CallOptions, describe, type PredictorSummary, type Spec, type Table } from "ogive";
import { columnOf, tally } from "../data/columns.js";
import { type Draft, orderedColumns, termsIn } from "../document/draft.js";
import { factorColumns } from "../document/levels.js";
import { rowsOf } from "../exhibits/rows.js";
import { columnsUsed, TERM_KEYS } from "../model/columns-used.js";
import { columnsIn, joinFormula, nameIn, quoteName, splitFormula } from "../model/formula.js";
import { isCluster, isRandom, termsOf } from "../model/predictors.js";
import { settingOf, withLevelsOf } from "../model/spec.js";
import type { Outline } from "../reading/outline.js";

/** In the order of the formula. */
function predictorNames(spec: Spec, table: Table): string[] {
  const terms = [...termsOf(spec), ...TERM_KEYS.flatMap((key) => termsIn(settingOf(spec, key)))];
  const fixed = terms.filter((term) => !isRandom(term) && !isCluster(term));
  const formula = joinFormula({ response: "", terms: fixed });
  const used = columnsUsed({ model: spec.model, formula }, table);
  const named = columnsIn(fixed.filter((term) => !term.startsWith("-")).join(" + "));
  // A dot stands for the columns that have no other job.
  const { response } = splitFormula(spec.formula);
  const others = columnsUsed({ ...spec, formula: `${response} ~ 1`, subset: undefined }, table);
  return [...new Set([...named, ...used.filter((name) => !others.includes(name))])];
}

/** The outline of the form's model, for which nothing is fitted. */
export async function outlineOf(
  draft: Draft,
  spec: Spec,
  table: Table,
  call?: CallOptions,
): Promise<Outline> {
  const names = predictorNames(spec, table);
  const factors = factorColumns(draft, spec, table).map(({ name }) => name);
  const outcome = columnOf(table, nameIn(splitFormula(spec.formula).response));
  const hasCategories =
    outcome &&
    tally(outcome) &&
    ([...factors, ...orderedColumns(spec)].includes(outcome.name) || tally(outcome)?.length === 2);
  const all = hasCategories ? [...names, outcome.name] : names;
  const variables = all.map((name, i) =>
    factors.includes(name) || i === names.length ? `factor(${quoteName(name)})` : name,
  );
  const { weights, subset, levels } = withLevelsOf(spec, all);
  const found =
    all.length > 0
      ? (await describe(table, { variables, weights, subset, levels }, call)).variables
      : [];

  const keepsGaps = spec.missing === "model" || spec.missing === "impute";
  const tested = spec.formula.match(/\bis\.na\([^)]*\)/g)?.flatMap(columnsIn) ?? [];
  const predictors = found.slice(0, names.length).map((one, i): PredictorSummary => {
    const name = names[i] ?? "";
    const shared = {
      name,
      ...((keepsGaps || tested.includes(name)) && { mayBeMissing: true as const }),
    };
    if (one.type === "factor")
      return { ...shared, type: "factor", levels: one.levels, counts: one.overall.counts };
    const [mean = 0, min = 0, max = 0] = [one.overall.mean.estimate, ...one.overall.range].map(
      Number,
    );
    return { ...shared, type: "number", mean, min, max };
  });
  const categories = found[names.length];
  const labelled = table.columns.filter(({ label, unit }) => label ?? unit);
  const stated = {
    spec,
    level: 0.95,
    predictors,
    response: { levels: categories?.type === "factor" ? categories.levels : undefined },
    columnLabels: Object.fromEntries(
      labelled.map(({ name, label, unit }) => [name, { label, unit }]),
    ),
    warnings: [],
  };
  const { inSubset, used } = await rowsOf({ fit: stated, table }, call);
  return { ...stated, level: spec.level ?? 0.95, rows: { given: table.rowCount, inSubset, used } };
}
