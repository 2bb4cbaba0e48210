import type {
  DescribedVariable,
  Description,
  FactorDescription,
  NumberDescription,
} from "../types/description.js";
import { count, fixed, magnitude } from "./numbers.js";
import { alignColumns, printable } from "./text.js";

function rowsOf(variable: DescribedVariable): string[][] {
  const difference =
    "standardisedDifference" in variable ? [fixed(variable.standardisedDifference ?? null, 2)] : [];
  const all = [variable.overall, ...variable.groups];
  const rows = [[variable.name, ...all.map(() => ""), ...difference]];
  const add = <Summary>(name: string, cell: (summary: Summary) => string) =>
    rows.push([`  ${name}`, ...(all as Summary[]).map(cell)]);
  if (variable.type === "number") {
    add(
      "mean (SD)",
      ({ mean, sd }: NumberDescription) => `${magnitude(mean.estimate)} (${magnitude(sd)})`,
    );
    add(
      "median (quartiles)",
      ({ median, quartiles }: NumberDescription) =>
        `${magnitude(median)} (${quartiles.map(magnitude).join(", ")})`,
    );
  } else {
    for (const [k, level] of variable.levels.entries()) {
      add(level, ({ counts, proportions }: FactorDescription) => {
        const share = proportions[k]?.estimate ?? null;
        return `${count(counts[k] ?? 0)}${share === null ? "" : ` (${fixed(100 * share, 1)}%)`}`;
      });
    }
  }
  if (variable.overall.missing > 0)
    add("missing", ({ missing }: { missing: number }) => count(missing));
  return rows;
}

/** The baseline table as plain text. */
export function descriptionText({
  count: total,
  groups,
  variables,
  warnings,
}: Description): string {
  const table = alignColumns([
    ["", "All", ...groups.map(({ label }) => label), ...(groups.length > 1 ? ["Std. diff."] : [])],
    ["n", count(total), ...groups.map((group) => count(group.count))],
    ...variables.flatMap(rowsOf),
  ]);
  const notes = warnings.map(({ code, message }) => `Warning (${code}): ${message}`);
  return [...table, ...notes].map(printable).join("\n");
}
