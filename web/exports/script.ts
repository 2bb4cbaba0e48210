import { modelToHandOn } from "../session/handing-on.js";
import type { Result } from "../session/state.js";

/** JSON with each list of plain values on one line. Line breaks inside strings are always escaped. */
const literal = (value: unknown) =>
  JSON.stringify(value, null, 2).replace(/\[\n(?:.*[^{[\n]\n)*? *\]/g, (list) =>
    list.replace(/,\n */g, ", ").replace(/\n */g, ""),
  );

/** A Node program that reads and prepares the same file in the same way, and makes the same fit. */
export async function scriptOf(result: Result): Promise<string> {
  const { spec, recipe } = await modelToHandOn(result);
  const reading = Object.keys(recipe.reading).length === 0 ? "" : `, ${literal(recipe.reading)}`;
  const files = new Set(recipe.steps.flatMap((step) => ("join" in step ? [step.join] : [])));
  const tables = [...files].map((name) => `${literal(name)}: await readFile(${literal(name)})`);
  const joined = files.size > 0 ? `, { tables: { ${tables.join(", ")} } }` : "";
  const steps = recipe.steps.map((step) => `  ${JSON.stringify(step)},\n`).join("");
  const preparing = steps && `const prepared = await prepare(table, [\n${steps}]${joined});\n`;
  return `import { readFile } from "node:fs/promises";
import { fit, ${steps && "prepare, "}readTable, summary } from "ogive";

const table = await readTable(await readFile(${literal(result.dataset.file.name)})${reading});
${preparing}const model = await fit(${steps ? "prepared" : "table"}, ${literal(spec)});
console.log(summary(model));
`;
}
