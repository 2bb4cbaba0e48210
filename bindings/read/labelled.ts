import type { Context } from "../data/context.js";
import { writeDate } from "../data/dates.js";
import type { Draft } from "../data/draft.js";
import { inferColumns } from "../data/infer.js";
import { checkLimit } from "../data/limits.js";
import { quote, quoteSome, tidy } from "../data/text.js";
import { pointOutSimilar } from "../data/text-column.js";
import type { Column, TextColumn } from "../types/table.js";

/** A variable of a statistics package, whose declared missing codes are already blank. */
export interface Variable {
  draft: Draft;
  valueLabels?: ReadonlyMap<number, string> | undefined;
  /** The draft's numbers are days since 1970. */
  date?: boolean;
}

/** Labels in the order of their codes. Codes that share a label stay apart. */
function labelledColumn(
  draft: Draft,
  used: number[],
  labelOf: (code: number) => string,
): TextColumn {
  checkLimit("different labels in one column", used.length);
  const times = new Map<string, number>();
  for (const label of used.map(labelOf)) times.set(label, (times.get(label) ?? 0) + 1);
  const labels = used.map((code) => {
    const label = labelOf(code) || String(code);
    return (times.get(label) ?? 0) > 1 ? `${label} (${code})` : label;
  });
  const indexOfCode = new Map(used.map((code, index) => [code, index]));
  const codes = Int32Array.from(draft.numbers ?? [], (code) => indexOfCode.get(code) ?? -1);
  return { name: draft.name, type: "text", codes, labels, ordered: true };
}

/** The variable as categories if its labels cover it, and otherwise undefined. */
function applyLabels({ draft, valueLabels }: Variable, context: Context): Column | undefined {
  const { name, numbers } = draft;
  if (!numbers || !valueLabels?.size) return undefined;
  const labelOf = (code: number) => tidy(valueLabels.get(code) ?? "");
  const unwanted = new Set<string | number>(context.options.missing);
  for (const code of context.missing.numbers) unwanted.add(code);
  for (const code of valueLabels.keys()) if (unwanted.has(labelOf(code))) unwanted.add(code);
  numbers.forEach((code, row) => {
    if (unwanted.has(code)) numbers[row] = Number.NaN;
  });

  const forced = context.forcedType(name);
  if (forced !== "text" && (forced || !numbers.some((code) => valueLabels.has(code)))) {
    return undefined;
  }
  const used = [...numbers.toSorted().filter((code, at, all) => !at || code > (all[at - 1] ?? 0))];
  if (Number.isNaN(used[0])) used.pop();
  if (forced || used.every(labelOf)) {
    const column = labelledColumn(draft, used, labelOf);
    pointOutSimilar(column, context);
    return column;
  }
  const some = quoteSome(used.filter(labelOf).map((code) => `${code} = ${labelOf(code)}`));
  context.warn(
    "assumed",
    `Column ${quote(name)} is read as numbers, because only some of its values have labels: ${some}. ` +
      'If it holds categories, set its type to text. If a code means missing, add it to the "missing" option.',
    name,
  );
  return undefined;
}

export function columnsOfVariables(variables: readonly Variable[], context: Context): Column[] {
  const settled = variables.map((variable): Column | undefined => {
    const { name, numbers } = variable.draft;
    if (!variable.date || !numbers) return applyLabels(variable, context);
    const forced = context.forcedType(name) ?? "date";
    if (forced === "date") return { name, type: "number", values: numbers, date: true };
    if (forced === "text") variable.draft.spellNumbers(writeDate);
    return undefined;
  });
  const rest = variables.filter((_, at) => !settled[at]).map((variable) => variable.draft);
  const inferred = inferColumns(rest, context).columns.reverse();
  return settled.flatMap((column) => column ?? inferred.pop() ?? []);
}
