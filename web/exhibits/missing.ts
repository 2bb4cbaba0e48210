import type { Fit, Imputation } from "ogive";
import { allSlopes, slopeLabel, termName } from "../reading/terms.js";
import { count, decimal, percent } from "../text/format.js";
import type { Content, Exhibit } from "./exhibit.js";

/** Calls that need one set of data refuse the setting, whether or not there were gaps. */
export const isImputed = (fit: Fit) => fit.spec.missing === "impute";

function imputationContent(fit: Fit, { imputations, columns }: Imputation): Content {
  const filled = columns.map(
    (one) => `${termName(one.name, fit)} (${count(one.missing)} missing, ${one.model})`,
  );
  const slopes = allSlopes(fit).map((one) => ({
    name: slopeLabel(one, fit),
    share: one.missingInformation ?? null,
    df: one.df ?? null,
  }));
  return {
    caption: `Imputed ${imputations} times: ${filled.join(", ")}. The missing information is the share of a coefficient’s variance that the gaps cause.`,
    numbers: [
      ["term", "missing_information", "df"],
      ...slopes.map((one) => [one.name, one.share, one.df]),
    ],
    grid: {
      head: ["Term", "Missing information", "Degrees of freedom"],
      rows: slopes.map(({ name, share, df }) => ({
        cells: [name, share === null ? "" : percent(Math.round(100 * share) / 100), decimal(df, 0)],
      })),
    },
  };
}

export const missingCovariates: Exhibit = {
  id: "missing",
  kind: "table",
  title: "Missing predictors",
  applies: ({ fit }) => fit.missing !== undefined || fit.imputation !== undefined,
  build({ fit }) {
    if (fit.imputation) return imputationContent(fit, fit.imputation);
    const { missing = [] } = fit;
    return {
      caption:
        "Each is regressed on the complete predictors and on the incomplete ones above it. The log-likelihood and AIC include these regressions.",
      numbers: [
        ["term", "missing", "regression"],
        ...missing.map((one) => [one.term, one.missing, one.model]),
      ],
      grid: {
        head: ["Predictor", "Missing", "Regression"],
        rows: missing.map((one) => ({
          cells: [termName(one.term, fit), count(one.missing), one.model],
        })),
      },
    };
  },
};
