import { count } from "../text/format.js";
import type { Exhibit } from "./exhibit.js";

export const missingCovariates: Exhibit = {
  id: "missing",
  kind: "table",
  title: "Missing predictors",
  applies: ({ fit }) => fit.missing !== undefined,
  build({ fit: { missing = [] } }) {
    return {
      caption:
        "Each is regressed on the complete predictors and on the incomplete ones above it. The log-likelihood and AIC include these regressions.",
      numbers: [
        ["term", "missing", "regression"],
        ...missing.map((one) => [one.term, one.missing, one.model]),
      ],
      grid: {
        head: ["Predictor", "Missing", "Regression"],
        rows: missing.map((one) => ({ cells: [one.term, count(one.missing), one.model] })),
      },
    };
  },
};
