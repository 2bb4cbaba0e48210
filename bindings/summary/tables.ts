import type { Coefficient } from "../types/fit.js";
import { count, fixed, formatFor, magnitude, pValue } from "./numbers.js";
import { alignColumns } from "./text.js";

/** The lines of one paragraph. */
export type Section = string[];

const TITLES = new Map([
  ["location", "Coefficients"],
  ["threshold", "Thresholds"],
]);

export const labelOf = ({ category, term }: Coefficient) =>
  category ? `${category}: ${term}` : term;

function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const keys = [...new Set(items.map(keyOf))];
  return keys.map((key) => [key, items.filter((item) => keyOf(item) === key)]);
}

const capitalise = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

/** One table for each part of the model, slopes first. */
export function coefficientTables(coefficients: Coefficient[], statistic: "t" | "z"): Section[] {
  const parts = groupBy(coefficients, ({ part }) => part);
  parts.sort(([a], [b]) => Number(b === "location") - Number(a === "location"));
  return parts.map(([part, members]) => {
    const format = formatFor(members.map(({ stdError }) => stdError));
    const rows = [
      ["", "Estimate", "Std. Error", `${statistic} value`, `Pr(>|${statistic}|)`],
      ...members.map((member) => [
        labelOf(member),
        format(member.estimate, member.stdError),
        format(member.stdError, member.stdError),
        fixed(member.statistic, 2),
        pValue(member.pValue),
      ]),
    ];
    // That a threshold differs from zero says nothing of interest.
    const shown = part === "threshold" ? rows.map((row) => row.slice(0, -1)) : rows;
    return [`${TITLES.get(part) ?? `${capitalise(part)} coefficients`}:`, ...alignColumns(shown)];
  });
}

/** One table for each kind of ratio in each part. */
export function ratioTables(coefficients: Coefficient[], level: number): Section[] {
  const title = ({ part, ratio }: Coefficient) =>
    `${capitalise(ratio?.name ?? "")}s${part === "location" ? "" : ` (${part})`}:`;
  const percent = `${count(100 * level)}%`;
  const withRatios = coefficients.filter(({ ratio }) => ratio);
  return groupBy(withRatios, title).map(([heading, members]) => [
    heading,
    ...alignColumns([
      ["", "Estimate", `Lower ${percent}`, `Upper ${percent}`],
      ...members.map((member) => {
        const { estimate, low, high } = member.ratio ?? {};
        return [labelOf(member), ...[estimate, low, high].map(magnitude)];
      }),
    ]),
  ]);
}
