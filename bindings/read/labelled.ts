import type { Context } from "../data/context.js";
import type { Draft } from "../data/draft.js";
import { inferColumns } from "../data/infer.js";
import { checkLimit } from "../data/limits.js";
import { blankCodes } from "../data/missing.js";
import { readNumber } from "../data/numbers.js";
import { type Meaning, settleMeaning } from "../data/stored.js";
import { isNoAnswer } from "../data/suspects.js";
import { quote, quoteSome, tidy } from "../data/text.js";
import { pointOutSimilar } from "../data/text-column.js";
import type { Fault } from "../errors.js";
import type { Column, TextColumn } from "../types/table.js";

/** A variable of a statistics package, whose declared missing codes are already blank. */
export interface Variable extends Meaning {
  draft: Draft;
  valueLabels?: ReadonlyMap<number, string> | undefined;
  /** A text variable with value labels. Its cells are here, and its draft is still empty. */
  coded?: { cells: (string | undefined)[]; labels: ReadonlyMap<string, string> };
  fault?: Fault | undefined;
}

/** A longer label is the text of a question, and would crowd a table or an axis. */
const LONGEST_LABEL = 80;

type Code = number | string;

/** Labels in the order of the `used` codes. Codes that share a label stay apart. */
function labelledColumn<C extends Code>(
  name: string,
  cells: Iterable<C | undefined>,
  used: C[],
  labelOf: (code: C) => string,
): TextColumn {
  checkLimit("different labels in one column", used.length);
  const written = used.map((code) => labelOf(code) || String(code));
  const times = new Map<string, number>();
  for (const label of written) times.set(label, (times.get(label) ?? 0) + 1);
  const labels = written.map((label, at) =>
    (times.get(label) ?? 0) > 1 ? `${label} (${used[at]})` : label,
  );
  const indexOfCode = new Map<C | undefined, number>(used.map((code, index) => [code, index]));
  const codes = Int32Array.from(cells, (code) => indexOfCode.get(code) ?? -1);
  return { name, type: "text", codes, labels };
}

function pointOutPartial<C extends Code>(
  name: string,
  used: C[],
  labelOf: (code: C) => string,
  context: Context,
): void {
  const labelled = used.filter(labelOf);
  const some = quoteSome(labelled.map((code) => `${code} = ${labelOf(code)}`));
  context.warn(
    "assumed",
    `Column ${quote(name)} is read as numbers, because only some of its values have labels: ${some}. ` +
      'If it holds categories, set its type to text. If a code means missing, add it to the "missing" option for this column.',
    name,
  );
  const noAnswers = labelled.filter((code) => isNoAnswer(labelOf(code)));
  context.suspectCodes.set(name, noAnswers.map(Number));
}

/** The variable as categories if its labels cover it, and otherwise undefined. */
function labelNumbers({ draft, valueLabels }: Variable, context: Context): TextColumn | undefined {
  const { name, numbers, missing } = draft;
  if (!numbers || !valueLabels?.size) return undefined;
  const labelOf = (code: number) => tidy(valueLabels.get(code) ?? "");
  const isUnwanted = (code: number) =>
    missing.added.includes(labelOf(code)) || missing.added.includes(`${labelOf(code)} (${code})`);
  blankCodes(numbers, [...missing.numbers, ...[...valueLabels.keys()].filter(isUnwanted)]);

  const forced = context.forcedType(name);
  if (forced !== "text" && (forced || !numbers.some((code) => valueLabels.has(code)))) {
    return undefined;
  }
  const used = [...numbers.toSorted().filter((code, at, all) => !at || code > (all[at - 1] ?? 0))];
  if (Number.isNaN(used[0])) used.pop();
  if (forced || used.every(labelOf)) {
    return { ...labelledColumn(name, numbers, used, labelOf), ordered: true, numberCodes: used };
  }
  pointOutPartial(name, used, labelOf, context);
  return undefined;
}

/** 1, 2, 10 or Q1, Q2 or A, B, C are in an order. Initials such as H, L, M are not. */
function areRanks(codes: readonly string[]): boolean {
  const stems = new Set(codes.map((code) => code.replace(/-?\d+(?:\.\d+)?$/, "#")));
  if (stems.size === 1) return true;
  const letters = codes.map((code) => code.toLowerCase());
  return letters.every((code) => code.length === 1) && "ab" === letters.slice(0, 2).join("");
}

const { compare: compareTexts } = new Intl.Collator("en", { numeric: true });
const compareCodes = (a: string, b: string) => Number(a) - Number(b) || compareTexts(a, b);

/** The same for a variable of text codes. If it is not made categories, its draft gets the codes. */
function labelTexts({ draft, coded }: Variable, context: Context): TextColumn | undefined {
  if (!coded) return undefined;
  const { name, missing } = draft;
  const labelOf = (code: string) => tidy(coded.labels.get(code) ?? "");
  const isWanted = (code: string | undefined): code is string =>
    code !== undefined &&
    !missing.has(labelOf(code) || code) &&
    ![code, `${labelOf(code)} (${code})`].some((mark) => missing.added.includes(mark));
  const wanted = new Set([...new Set(coded.cells)].filter(isWanted));
  const used = [...wanted].sort(compareCodes);

  const forced = context.forcedType(name);
  const isPartial = !used.every(labelOf) && used.every((code) => readNumber(code));
  if (forced ? forced === "text" : used.some(labelOf) && !isPartial) {
    const answers = [...new Set([...coded.labels.keys(), ...used])]
      .filter((code) => isWanted(code) && !isNoAnswer(labelOf(code)))
      .sort(compareCodes);
    const column = { ...labelledColumn(name, coded.cells, used, labelOf), stringCodes: used };
    return areRanks(answers) ? { ...column, ordered: true } : column;
  }
  for (const [row, code = ""] of coded.cells.entries()) {
    if (wanted.has(code)) draft.setText(row, code);
  }
  if (!forced && used.some(labelOf)) pointOutPartial(name, used, labelOf, context);
  return undefined;
}

function settle(variable: Variable, context: Context): Column | undefined {
  if (variable.levels || variable.duration || (variable.date && variable.draft.numbers))
    return settleMeaning(variable.draft, variable, context);
  const column = labelNumbers(variable, context) ?? labelTexts(variable, context);
  if (column) pointOutSimilar(column, context);
  return column;
}

/** The variables' labels, where they can stand for their names: short, and like no other's. */
function usableLabels(variables: readonly Variable[]): (string | undefined)[] {
  const labels = variables.map(({ label = "" }) => tidy(label).replace(/\s+/g, " "));
  const times = new Map(variables.map(({ draft }) => [draft.name, 1]));
  for (const label of labels) times.set(label, (times.get(label) ?? 0) + 1);
  return labels.map((label) =>
    times.get(label) === 1 && label.length <= LONGEST_LABEL ? label : undefined,
  );
}

export function columnsOfVariables(variables: readonly Variable[], context: Context): Column[] {
  const settled = variables.map((variable) => settle(variable, context));
  const rest = variables.filter((_, at) => !settled[at]).map((variable) => variable.draft);
  const inferred = inferColumns(rest, context).columns.reverse();
  const labels = usableLabels(variables);
  return variables.map(({ fault, unit }, at) => {
    const column = settled[at] ?? (inferred.pop() as Column);
    const label = labels[at];
    return { ...column, ...(label && { label }), ...(unit && { unit }), ...(fault && { fault }) };
  });
}
