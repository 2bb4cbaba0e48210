import type { ScoreTest, Warning } from "ogive";
import { decimal, pValue } from "../text/format.js";
import type { Content } from "./exhibit.js";

/** A caption ends with whatever the module warned of, beyond what the fit already shows. */
export function withWarnings(caption: string, warnings: Warning[], known: Warning[]): string {
  const fresh = warnings.filter(({ message }) => !known.some((one) => one.message === message));
  return [caption, ...fresh.map(({ message }) => message)].join(" ");
}

export const pText = (value: number | null) =>
  `p ${pValue(value).replace(/^<?/, (sign) => `${sign || "="} `)}`;

/** A likelihood-ratio test as a sentence for a caption, with a space before it, or nothing. */
export function verdictOf(against: string, test?: Omit<ScoreTest, "df">): string {
  if (!test) return "";
  return ` Against ${against}, χ² = ${decimal(test.statistic, 2)} and ${pText(test.pValue)}.`;
}

export const testsContent = (
  tests: (ScoreTest & { term: string })[],
  caption: string,
): Content => ({
  caption: tests.some((one) => "denominatorDf" in one)
    ? `${caption} The p-values are from F distributions, with the design’s degrees of freedom.`
    : caption,
  numbers: [
    ["term", "chi_square", "df", "p_value"],
    ...tests.map((one) => [one.term, one.statistic, one.df, one.pValue]),
  ],
  grid: {
    head: ["Term", "χ²", "df", "p"],
    rows: tests.map((one) => ({
      cells: [one.term, decimal(one.statistic, 2), String(one.df), pValue(one.pValue)],
    })),
  },
});
