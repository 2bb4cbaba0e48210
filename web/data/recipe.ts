import { type CallOptions, OgiveError, type ReadOptions, readTable, type Table } from "ogive";
import { listed } from "../text/format.js";
import { columnOf, isMissing } from "./columns.js";
import { forColumns, namesIn } from "./reading.js";

/** One thing that is done to the table once it is read. */
export interface Step {
  /** Keeps the rows that have a value in each of these columns. */
  complete: string[];
}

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
  table: Table;
}

export const columnsOfSteps = ({ steps }: Recipe) => steps.flatMap(({ complete }) => complete);

export function completeRows(table: Table, names: string[]): Uint32Array {
  const columns = names.flatMap((name) => columnOf(table, name) ?? []);
  return Uint32Array.from({ length: table.rowCount }, (_, row) => row).filter((row) =>
    columns.every((column) => !isMissing(column, row)),
  );
}

function applied(table: Table, { complete }: Step): Table {
  const absent = complete.find((name) => !columnOf(table, name));
  if (absent !== undefined)
    throw new OgiveError("unknown-column", `There is no column "${absent}".`);
  const rows = completeRows(table, complete);
  const columns = table.columns.map((column) =>
    column.type === "number"
      ? { ...column, values: Float64Array.from(rows, (row) => column.values[row] ?? Number.NaN) }
      : { ...column, codes: Int32Array.from(rows, (row) => column.codes[row] ?? -1) },
  );
  const rowNumbers = rows.map((row) => table.rowNumbers?.[row] ?? row + 1);
  return { ...table, rowCount: rows.length, rowNumbers, columns };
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

/** `alike` saves reading the file again, if it was read in the same way. */
export async function prepared(
  file: File,
  recipe: Recipe,
  call?: CallOptions,
  alike?: Dataset,
): Promise<Dataset> {
  const { options, source } = alike ?? (await read(file, recipe.reading, call));
  return { file, recipe, options, source, table: recipe.steps.reduce(applied, source) };
}
