import { modelToHandOn } from "../session/handing-on.js";
import type { Result } from "../session/state.js";

/** JSON with each list of plain values on one line. Line breaks inside strings are always escaped. */
const literal = (value: unknown) =>
  JSON.stringify(value, null, 2).replace(/\[\n(?:.*[^{[\n]\n)*? *\]/g, (list) =>
    list.replace(/,\n */g, ", ").replace(/\n */g, ""),
  );

const KEEP_COMPLETE = `
// Keeps the rows that have a value in each of these columns.
function complete(table, names) {
  const has = ({ codes, values }, row) => (codes ? codes[row] >= 0 : !Number.isNaN(values[row]));
  const needed = table.columns.filter(({ name }) => names.includes(name));
  const keeps = (_, row) => needed.every((column) => has(column, row));
  const columns = table.columns.map((one) =>
    one.codes ? { ...one, codes: one.codes.filter(keeps) } : { ...one, values: one.values.filter(keeps) },
  );
  return { rowCount: (columns[0].codes ?? columns[0].values).length, columns };
}
`;

/** A Node program that reads the same file in the same way and makes the same fit. */
export async function scriptOf(result: Result): Promise<string> {
  const { spec, recipe } = await modelToHandOn(result);
  const reading = Object.keys(recipe.reading).length === 0 ? "" : `, ${literal(recipe.reading)}`;
  const data = recipe.steps.reduce(
    (table, step) => `complete(${table}, ${literal(step.complete)})`,
    "table",
  );
  return `import { readFile } from "node:fs/promises";
import { fit, readTable, summary } from "ogive";
${recipe.steps.length > 0 ? KEEP_COMPLETE : ""}
const table = await readTable(await readFile(${literal(result.dataset.file.name)})${reading});
const model = await fit(${data}, ${literal(spec)});
console.log(summary(model));
`;
}
