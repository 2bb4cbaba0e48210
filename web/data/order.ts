import type { Column } from "ogive";

const SCALES = [
  "none|no|absent|normal|well|minimal|slight|mild|moderate|marked|severe|very severe|impaired",
  "none|very low|low|medium|middle|moderate|high|very high",
  "never|rarely|seldom|occasionally|sometimes|often|usually|very often|always",
  "strongly disagree|disagree|somewhat disagree|neutral|neither agree nor disagree|somewhat agree|agree|strongly agree",
  "very dissatisfied|dissatisfied|neutral|satisfied|very satisfied",
  "very poor|very bad|poor|bad|fair|average|good|very good|excellent",
  "much worse|worse|same|unchanged|better|improved|much better",
  "no|maybe|perhaps|yes",
  "small|medium|large",
].map((scale) => scale.split("|"));

/** A first guess at the order of categories, which the user must confirm. */
export function suggestOrder(labels: string[]): string[] {
  const known = (scale: string[]) => labels.filter((label) => scale.includes(label.toLowerCase()));
  const [scale = []] = SCALES.toSorted((a, b) => known(b).length - known(a).length);
  // One label that is off the scale, such as "Don't know", goes last.
  const rank = (label: string) => scale.indexOf(label.toLowerCase()) + 1 || scale.length + 1;
  if (known(scale).length >= Math.min(labels.length, Math.max(3, labels.length - 1)))
    return labels.toSorted((a, b) => rank(a) - rank(b));
  if (areNumbers(labels)) return labels.toSorted((a, b) => Number(a) - Number(b));
  if (!labels.every((label) => /\d/.test(label))) return labels;
  return labels.toSorted(new Intl.Collator("en", { numeric: true }).compare);
}

const areNumbers = (labels: string[]) => labels.every((label) => Number.isFinite(Number(label)));

/** The order that the module gives a column's values when the spec gives none. */
export function moduleOrder(column: Column, labels: string[]): string[] {
  if (column.type === "number") return labels.toSorted((a, b) => Number(a) - Number(b));
  if (column.ordered) return labels;
  const key = (label: string) => `${label.replace(/[A-Z]/g, (one) => one.toLowerCase())}\0${label}`;
  return labels.toSorted((a, b) => (key(a) < key(b) ? -1 : 1));
}

/** The same, except that labels such as 1, 2 and 10 go by their value. */
export const usualOrder = (column: Column, labels: string[]) =>
  column.type === "text" && !column.ordered && areNumbers(labels)
    ? labels.toSorted((a, b) => Number(a) - Number(b))
    : moduleOrder(column, labels);
