import { readingToHandOn } from "../data/reading.js";
import { columnsUsed } from "../model/columns-used.js";
import type { Result } from "../session/state.js";

/** JSON with each list of plain values on one line. Line breaks inside strings are always escaped. */
const literal = (value: unknown) =>
  JSON.stringify(value, null, 2).replace(/\[\n(?:.*[^{[\n]\n)*? *\]/g, (list) =>
    list.replace(/,\n */g, ", ").replace(/\n */g, ""),
  );

/** A Node program that reads the same file in the same way and makes the same fit. */
export async function scriptOf({ spec, dataset }: Result): Promise<string> {
  const { file, table } = dataset;
  const options = await readingToHandOn(dataset, columnsUsed(spec, table));
  const reading = JSON.stringify(options) === "{}" ? "" : `, ${literal(options)}`;
  return `import { readFile } from "node:fs/promises";
import { fit, readTable, summary } from "ogive";

const table = await readTable(await readFile(${literal(file.name)})${reading});
const model = await fit(table, ${literal(spec)});
console.log(summary(model));
`;
}
