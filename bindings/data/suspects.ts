import type { Column, MissingMark, TableWarning, TextColumn } from "../types/table.js";
import { type Range, suspectNumbers } from "./suspect-numbers.js";
import { quote } from "./text.js";

/** A column with more labels than this is no scale. */
const MOST_LABELS = 30;

const anyOf = (phrases: string[]) => new RegExp(`^(?:${phrases.join("|")})$`);

const NO_ANSWER = anyOf([
  "(?:i )?(?:dont|do not|doesnt|does not|did not|didnt) (?:know|remember|recall|apply|answer)",
  "(?:i )?(?:cant|cannot|can not) (?:say|choose|tell|remember)",
  "(?:i )?(?:would |d )?(?:prefer|rather|choose|(?:dont|do not) (?:wish|want))(?: not)?(?: to)? (?:say|answer|respond|disclose)",
  "refus(?:ed|al)(?: to (?:answer|say))?|declined? to (?:answer|say|state)",
  "not (?:applicable|answered|asked|ascertained)|inapplicable|no (?:answer|response)|dk|dkna",
  "weiß nicht|keine angabe|ne sai[st] pas|no sabe|no contesta|não sabe|non so|weet niet",
]);

/** These can be honest categories, or the middle of a scale. They count only at a scale's ends. */
const VAGUE = anyOf([
  "unknown|not (?:known|sure|stated|recorded|reported|available|assessed|done)|unsure",
  "missing|no opinion|declined|skipped|na|n/a|iap",
]);

function matches(pattern: RegExp, label: string): boolean {
  const plain = label
    .toLowerCase()
    .replace(/['‘’`´]|^\W*\d+\W*|\s*\(.*\)$|[.!]$/g, "")
    .trim();
  return pattern.test(plain) || plain.split(/\s*[/,;]\s*| or /).some((part) => pattern.test(part));
}

/** Whether a label says that no answer was given. */
export function isNoAnswer(label: string): boolean {
  return matches(NO_ANSWER, label) || matches(VAGUE, label);
}

/** Labels whose codes stand apart, which finds a "don't know" in any language. */
function labelsOfSuspectCodes({ codes, labels, numberCodes }: TextColumn): string[] {
  if (!numberCodes) return [];
  const suspects = suspectNumbers(Float64Array.from(codes, (code) => numberCodes[code] ?? NaN));
  return labels.filter(
    (label, at) => suspects.includes(numberCodes[at] ?? NaN) && !/other|none/i.test(label),
  );
}

function suspectLabels(column: TextColumn, order: readonly string[] | undefined): string[] {
  const { labels, codes } = column;
  if (labels.length > MOST_LABELS) return [];
  const scale = order ?? (column.ordered ? labels : []);
  const isAnswer = (label: string) => !isNoAnswer(label);
  const [first, last] = [scale.findIndex(isAnswer), scale.findLastIndex(isAnswer)];
  const beyond = [...scale.filter((_, at) => at < first || at > last)];
  beyond.push(...labelsOfSuspectCodes(column));
  const suspects = labels.filter(
    (label, code) => (beyond.includes(label) || matches(NO_ANSWER, label)) && codes.includes(code),
  );
  return labels.length - suspects.length >= 2 ? suspects : [];
}

/** The values that probably stand for a missing one. `order` is one that a call gives the labels. */
export function findSuspects(
  column: Column,
  order?: readonly string[],
  range?: Range,
): MissingMark[] {
  if (column.type === "text") return suspectLabels(column, order);
  return column.date ? [] : suspectNumbers(column.values, range);
}

/** Names the codes and no row, so that it can go into a result as it is. */
export function suspectWarning(column: string, values: MissingMark[]): TableWarning {
  const shown = values.map((value) => (typeof value === "string" ? quote(value) : value));
  const [doubt, use] =
    typeof values[0] === "string"
      ? ["may mean that there is no answer", "a category like the others"]
      : ["may be a code for a missing value", "a real number"];
  const message =
    `Column ${quote(column)} has ${shown.join(" and ")}, which ${doubt} but counts as ${use}. ` +
    `If it is missing, blank it, or read the file with the "missing" option ${JSON.stringify({ [column]: values })}.`;
  return { code: "suspect-missing", message, column, shareable: message, values };
}
