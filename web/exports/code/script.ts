// A script that reads the file, takes the steps and fits the model, or stops where it cannot.
import { type Fit, readTable, type Table } from "ogive";
import { lineageOf } from "../../data/lineage.js";
import { readingToHandOn } from "../../data/reading.js";
import type { Dataset, Joined } from "../../data/recipe.js";
import { columnsUsed } from "../../model/columns-used.js";
import { actionsOf } from "./actions.js";
import { type Language, otherMaximum } from "./language.js";
import { modelOf } from "./model.js";
import { Names } from "./names.js";
import { sourceOf } from "./source.js";
import { NoEquivalent } from "./values.js";

export interface Study {
  dataset: Dataset;
  fit: Fit;
}

async function secondFiles({ table }: Dataset, joined: Joined) {
  const tables = new Map<object, Table>();
  for (const { step } of table.steps ?? []) {
    const file = "join" in step && Object.hasOwn(joined, step.join) && joined[step.join];
    if (file) tables.set(step, await readTable(file, step.read));
  }
  return tables;
}

export async function scriptIn(
  language: Language,
  { dataset, fit }: Study,
  joined: Joined = {},
): Promise<string> {
  const { table, stages, file } = dataset;
  const used = columnsUsed(fit.spec, table);
  const { reports, sources } = lineageOf(table, used);
  const needed = [...new Set([...sources, ...reports.flatMap(({ writes }) => writes), ...used])];
  const names = new Names(needed);
  const options = await readingToHandOn(dataset, sources);
  const seconds = await secondFiles(dataset, joined);
  const source = sourceOf(
    file.name,
    dataset.source,
    options,
    new Map(sources.map((name) => [name, names.of(name)])),
  );
  const read = [source];
  const { comment, quote } = language;
  const renamed = needed.filter((name) => names.of(name) !== name);
  const blocks = [
    renamed.flatMap((name) => comment(`${names.of(name)} is the column ${quote(name)}.`)),
  ];
  const heading = [
    `Reproduces in ${language.name} a fit made with Ogive. Run it in the folder that holds the data.`,
    "It stops if the rows or the estimates are not Ogive’s.",
  ];
  try {
    blocks.unshift(language.read(source));
    for (const report of reports) {
      const k = table.steps?.indexOf(report) ?? 0;
      const [before, after] = stages.slice(k) as [Table, Table];
      const actions = actionsOf({ names, report, before, after, second: seconds.get(report.step) });
      read.push(...actions.flatMap((action) => (action.do === "join" ? [action.source] : [])));
      blocks.push([...comment(`Step ${k + 1}: ${report.kind}`), ...actions.flatMap(language.act)]);
    }
    const model = modelOf(fit, table, names, language.needsLearnt);
    blocks.push([
      ...comment("The model’s columns, with each reference level first, and its rows"),
      ...model.actions.flatMap(language.act),
      ...language.columns(model),
    ]);
    const { lines, notes, otherErrors, otherEstimates = otherMaximum(model) } = language.fit(model);
    const difference = otherEstimates
      ? `The estimates differ from Ogive’s, and are shown beside them but not checked: ${otherEstimates}.`
      : otherErrors && `The standard errors differ from Ogive’s: ${otherErrors}.`;
    if (otherEstimates) heading.pop();
    if (difference) heading.push(difference);
    blocks.push([...notes.flatMap(comment), ...lines]);
  } catch (error) {
    if (!(error instanceof NoEquivalent)) throw error;
    const message = `This script has no ${language.name} equivalent of ${error.message}.`;
    heading.splice(0, 2, `${message} It prepares the data as far as it can, and then stops.`);
    blocks.push(language.stop(message));
  }
  const all = [heading.flatMap(comment), language.opening(read), ...blocks];
  return `${all
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n")}\n`;
}
