import {
  type CallOptions,
  type Fault,
  OgiveError,
  prepare,
  type ReadOptions,
  readTable,
  type Step,
  type Table,
} from "ogive";
import { listed } from "../text/format.js";
import { forColumns, namesIn } from "./reading.js";

/** By the name that its step gives it, each file that is joined to the data. */
export type Joined = Record<string, File>;

/** How a file becomes the table that a model is fitted to. The file itself never changes. */
export interface Recipe {
  reading: ReadOptions;
  steps: Step[];
}

export const AS_FOUND: Recipe = { reading: {}, steps: [] };

export interface Dataset {
  file: File;
  recipe: Recipe;
  /** The recipe's reading, less what it says of columns that this reading does not have. */
  options: ReadOptions;
  /** As it was read, before the steps. */
  source: Table;
  /** The table that each step is given, then the result. It ends early if a step fails. */
  stages: Table[];
  /** The last of those. */
  table: Table;
  /** Why the step that `table` is given failed. No model is fitted while there is one. */
  halt?: Fault;
}

/** Another sheet or row of names may lack a column that has settings. They wait for its return. */
async function read(file: File, reading: ReadOptions, call?: CallOptions) {
  try {
    return { options: reading, source: await readTable(file, reading, call) };
  } catch (error) {
    if (!(error instanceof OgiveError && error.code === "unknown-column")) throw error;
    const { columns } = await readTable(file, forColumns(reading, []), call);
    const names = columns.map(({ name }) => name);
    const options = forColumns(reading, names);
    const table = await readTable(file, options, call);
    const absent = namesIn(reading).filter((name) => !names.includes(name));
    const message = `The settings for ${listed(absent.map((name) => `“${name}”`))} are set aside, since the file as it is now read has no such column.`;
    const warnings = [{ code: "assumed" as const, message }, ...(table.warnings ?? [])];
    return { options, source: { ...table, warnings } };
  }
}

export async function takeStep(table: Table, step: Step, joined: Joined, call?: CallOptions) {
  if ("join" in step && !Object.hasOwn(joined, step.join))
    throw new OgiveError(
      "unreadable",
      `The file “${step.join}”, which is to be joined, is not here.`,
    );
  return prepare(table, [step], { ...call, tables: joined });
}

/** `alike` was read in the same way, and its stages are the first of this recipe. */
export async function prepared(
  file: File,
  recipe: Recipe,
  call?: CallOptions,
  alike?: Dataset,
  joined: Joined = {},
): Promise<Dataset> {
  const { options, source } = alike ?? (await read(file, recipe.reading, call));
  const stages = [...(alike?.stages ?? [source])];
  const dataset = () => ({ file, recipe, options, source, stages, table: stages.at(-1) as Table });
  try {
    for (const step of recipe.steps.slice(stages.length - 1))
      stages.push(await takeStep(dataset().table, step, joined, call));
  } catch (error) {
    if (!(error instanceof OgiveError)) throw error;
    return { ...dataset(), halt: { code: error.code, message: error.message } };
  }
  return dataset();
}
