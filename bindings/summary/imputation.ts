import type { Fit } from "../types/fit.js";
import { count, fixed } from "./numbers.js";
import { labelOf, type Section } from "./tables.js";
import { alignColumns } from "./text.js";

export function imputationSections({ imputation, coefficients }: Fit): Section[] {
  if (!imputation) return [];
  const slopes = coefficients.filter(({ part }) => part !== "threshold");
  return [
    [
      `Imputed in ${count(imputation.imputations)} copies of the data, pooled by Rubin's rules:`,
      ...imputation.columns.map(
        (one) => `  ${one.name}: ${count(one.missing)} missing, ${one.model}`,
      ),
    ],
    alignColumns([
      ["", "Missing information", "df"],
      ...slopes.map((one) => [
        one.part === "location" ? labelOf(one) : `${one.part}: ${labelOf(one)}`,
        fixed(one.missingInformation ?? null, 3),
        fixed(one.df ?? null, 1),
      ]),
    ]),
  ];
}
