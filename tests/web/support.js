import { readFileSync } from "node:fs";
import { fit, readTable } from "ogive";
import { exampleNamed } from "../../web/data/examples.ts";

export const tableOf = (id) =>
  readTable(
    readFileSync(
      new URL(`../../public/examples/${exampleNamed(id).data ?? id}.csv`, import.meta.url),
    ),
  );

/** An example's data and fit, with any changes to its spec. */
export async function subjectOf(id, changes = {}) {
  const table = await tableOf(id);
  return { table, fit: await fit(table, { ...exampleNamed(id).spec, ...changes }) };
}
