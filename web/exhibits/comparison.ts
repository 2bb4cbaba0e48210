import { type Coefficient, compare, type Fit } from "ogive";
import { sharedRatio, slopeLabel, slopesOf } from "../reading/terms.js";
import {
  capitalised,
  count,
  decimal,
  intervalText,
  percent,
  pValue,
  ratioText,
} from "../text/format.js";
import type { Content } from "./exhibit.js";

interface NamedFit {
  name: string;
  fit: Fit;
}

/** Estimating equations have no likelihood to compare. */
const quasiCriteria = (models: NamedFit[]): Content => ({
  caption: "A lower QIC is better, between fits of the same outcome and family to the same rows.",
  numbers: [
    ["model", "formula", "observations", "qic"],
    ...models.map(({ name, fit }) => [name, fit.spec.formula, fit.nobs, fit.qic]),
  ],
  grid: {
    head: ["Model", "Observations", "QIC"],
    rows: models.map(({ name, fit }) => ({ cells: [name, count(fit.nobs), decimal(fit.qic, 1)] })),
  },
});

export async function criteria(models: NamedFit[], signal?: AbortSignal): Promise<Content> {
  if (models.every(({ fit }) => fit.qic !== undefined)) return quasiCriteria(models);
  const comparison = await compare(
    models.map(({ fit }) => fit),
    {},
    { signal },
  );
  const rows = comparison.models.map((row, i) => ({ ...row, name: models[i]?.name ?? "" }));
  const notes = rows.flatMap(({ name, note }) => (note ? [`${name}: ${note}`] : []));
  return {
    caption: [
      "A lower AIC or BIC is better. Each likelihood-ratio test (χ²) is against the model in the row above.",
      ...notes,
    ].join(" "),
    numbers: [
      [
        "model",
        "formula",
        "parameters",
        "log_likelihood",
        "aic",
        "bic",
        "chi_square",
        "df",
        "p_value",
      ],
      ...rows.map(({ name, formula, df, logLik, aic, bic, test }) => [
        name,
        formula,
        df,
        logLik,
        aic,
        bic,
        test?.statistic,
        test?.df,
        test?.pValue,
      ]),
    ],
    grid: {
      head: ["Model", "Parameters", "Log-likelihood", "AIC", "BIC", "χ²", "df", "p"],
      rows: rows.map(({ name, df, logLik, aic, bic, test }) => ({
        cells: [
          ...[name, String(df), decimal(logLik, 2), decimal(aic, 1), decimal(bic, 1)],
          ...(test
            ? [decimal(test.statistic, 2), String(test.df), pValue(test.pValue)]
            : ["", "", ""]),
        ],
      })),
    },
  };
}

export function sideBySide(models: NamedFit[]): Content {
  const columns = models.map(({ name, fit }) => {
    const slopes = slopesOf(fit);
    const ratio = sharedRatio(slopes);
    const measure = `${capitalised(ratio ?? "estimate")} (${percent(fit.level)} CI)`;
    return {
      name,
      ratio,
      measure,
      slopes: new Map(slopes.map((slope) => [slopeLabel(slope, fit), slope])),
    };
  });
  const labels = [...new Set(columns.flatMap(({ slopes }) => [...slopes.keys()]))];
  const textOf = (slope: Coefficient | undefined, ratio?: string) => {
    if (!slope) return "";
    const [point, interval] =
      ratio && slope.ratio
        ? ratioText(slope.ratio)
        : [decimal(slope.estimate), intervalText(slope)];
    return `${point} (${interval})`;
  };
  return {
    caption: "An empty cell means that the model lacks the term.",
    numbers: [
      ["model", "term", "measure", "value", "low", "high"],
      ...columns.flatMap(({ name, ratio, slopes }) =>
        [...slopes].map(([label, slope]) => {
          const { estimate, low, high } = (ratio && slope.ratio) || slope;
          return [name, label, ratio ?? "estimate", estimate, low, high];
        }),
      ),
    ],
    grid: {
      head: ["Term", ...columns.map(({ name, measure }) => `${name}\n${measure}`)],
      rows: labels.map((label) => ({
        cells: [label, ...columns.map(({ slopes, ratio }) => textOf(slopes.get(label), ratio))],
      })),
    },
  };
}
