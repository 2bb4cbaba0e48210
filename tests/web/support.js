import { readFileSync } from "node:fs";
import { fit, readTable } from "ogive";
import { exampleNamed } from "../../web/data/examples.ts";

/** An example's data and fit, with any changes to its spec. */
export async function subjectOf(id, changes = {}) {
  const table = await readTable(
    readFileSync(new URL(`../../public/examples/${id}.csv`, import.meta.url)),
  );
  return { table, fit: await fit(table, { ...exampleNamed(id).spec, ...changes }) };
}
