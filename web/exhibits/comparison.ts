import { type CallOptions, type ComparedModel, compare, type Fit, OgiveError } from "ogive";
import { thinned } from "../plots/ticks.js";
import { shownAs } from "../reading/estimates.js";
import { categoriesOf } from "../reading/outcome.js";
import { againstText, allSlopes, mainSlopes, sharedRatio, slopeLabel } from "../reading/terms.js";
import { capitalised, count, decimal, percent, pValue } from "../text/format.js";
import type { Content } from "./exhibit.js";

export interface NamedFit {
  name: string;
  fit: Fit;
}

/** The module numbers fits by their place in the call, which is not their number in the app. */
function inModelNames(message: string, models: NamedFit[]): string {
  const named = (place: string) => models[Number(place) - 1]?.name ?? place;
  return message
    .replace(/\bfits? (\d+(?:(?:,| and) \d+)*)/gi, (_, places) => places.replace(/\d+/g, named))
    .replace(/,? or, if [^.]*nested[^.]*\./, ".")
    .replace(/ [^.]*\b(nested: true|testTerms)[^.]*\./g, "");
}

/** What can be said of fits that must not be ranked. */
const unranked = (models: NamedFit[], why: string): Content => ({
  caption: `These models are not ranked. ${why}`,
  numbers: [
    ["model", "formula", "observations", "parameters"],
    ...models.map(({ name, fit }) => [name, fit.spec.formula, fit.nobs, fit.df]),
  ],
  grid: {
    head: ["Model", "Observations", "Parameters"],
    rows: models.map(({ name, fit }) => ({ cells: [name, count(fit.nobs), String(fit.df)] })),
  },
});

const CRITERIA = [
  { key: "logLik", head: "Log-likelihood", name: "log_likelihood", digits: 2 },
  { key: "aic", head: "AIC", name: "aic", digits: 1 },
  { key: "bic", head: "BIC", name: "bic", digits: 1 },
] as const;

const TEST_NAMES = { "likelihood ratio": "likelihood-ratio", wald: "Wald" };

function ranked(models: NamedFit[], compared: ComparedModel[]): Content {
  const rows = compared.map((row, i) => ({
    ...row,
    name: models[i]?.name ?? "",
    against: models[i - 1]?.name,
  }));
  const shown = CRITERIA.filter(({ key }) => rows.some((row) => Number.isFinite(row[key])));
  const remarks = rows.flatMap(({ name, against, test, note }) => {
    const said = [
      test && `${TEST_NAMES[test.method]} test.`,
      test?.boundary &&
        "It adds a variance, and the p-value allows for that variance’s boundary at zero.",
      note && inModelNames(note, models),
    ].filter(Boolean);
    return said.length > 0
      ? [`${name}${against ? ` against ${against}` : ""}: ${said.join(" ")}`]
      : [];
  });
  return {
    caption: ["A lower AIC or BIC is better.", ...remarks].join(" "),
    numbers: [
      [
        "model",
        "formula",
        "parameters",
        ...shown.map(({ name }) => name),
        "chi_square",
        "df",
        "p_value",
        "against",
      ],
      ...rows.map((row) => [
        ...[row.name, row.formula, row.df, ...shown.map(({ key }) => row[key])],
        ...[row.test?.statistic, row.test?.df, row.test?.pValue, row.test && row.against],
      ]),
    ],
    grid: {
      head: ["Model", "Parameters", ...shown.map(({ head }) => head), "χ²", "df", "p"],
      rows: rows.map(({ test, ...row }) => ({
        cells: [
          ...[
            row.name,
            String(row.df),
            ...shown.map(({ key, digits }) => decimal(row[key], digits)),
          ],
          ...(test
            ? [decimal(test.statistic, 2), String(test.df), pValue(test.pValue)]
            : ["", "", ""]),
        ],
      })),
    },
  };
}

/** Estimating equations have no likelihood to compare. */
const quasiCriteria = (models: NamedFit[]): Content => ({
  caption: "A lower QIC is better.",
  numbers: [
    ["model", "formula", "observations", "qic"],
    ...models.map(({ name, fit }) => [name, fit.spec.formula, fit.nobs, fit.qic]),
  ],
  grid: {
    head: ["Model", "Observations", "QIC"],
    rows: models.map(({ name, fit }) => ({ cells: [name, count(fit.nobs), decimal(fit.qic, 1)] })),
  },
});

export async function criteria(models: NamedFit[], call?: CallOptions): Promise<Content> {
  try {
    const fits = models.map(({ fit }) => fit);
    const compared = await compare(fits, {}, call);
    const byQic = fits.every(({ qic }) => qic !== undefined);
    return byQic ? quasiCriteria(models) : ranked(models, compared.models);
  } catch (error) {
    if (!(error instanceof OgiveError && error.code === "bad-option")) throw error;
    return unranked(models, inModelNames(error.message, models));
  }
}

/** The order of the outcome decides each slope's sign. A sentence if the models differ in it, or nothing. */
function ordersText(models: NamedFit[]): string {
  const ordered = models.filter(
    ({ fit }) => fit.spec.model !== "multinomial" && categoriesOf(fit).length > 0,
  );
  const orders = ordered.map(({ fit }) => thinned(categoriesOf(fit), 10).join(" < "));
  if (new Set(orders).size < 2) return "";
  return ` The outcome’s categories differ: ${ordered.map(({ name }, i) => `${orders[i]} in ${name}`).join("; ")}.`;
}

/** Slopes share a row only if they are set against the same levels. */
export function sideBySide(models: NamedFit[]): Content {
  const columns = models.map(({ name, fit }) => {
    const main = mainSlopes(fit);
    const ratio = sharedRatio(main);
    const cells = allSlopes(fit).map((slope) => {
      const isMain = main.includes(slope) && (!ratio || slope.ratio !== undefined);
      const label = [slopeLabel(slope, fit), againstText(slope, fit), !isMain && "coefficient"];
      const measure = (isMain && ratio && slope.ratio?.name) || "estimate";
      const shown = shownAs(slope, fit, measure !== "estimate");
      return { label: label.filter(Boolean).join(", "), measure, ...shown };
    });
    const head = `${name}\n${capitalised(ratio ?? "estimate")} (${percent(fit.level)} CI)`;
    return { name, head, cells: new Map(cells.map((cell) => [cell.label, cell])) };
  });
  const labels = [...new Set(columns.flatMap(({ cells }) => [...cells.keys()]))];
  return {
    caption: `An empty cell means that the model lacks the term.${ordersText(models)}`,
    numbers: [
      ["model", "term", "measure", "value", "low", "high"],
      ...columns.flatMap(({ name, cells }) =>
        [...cells.values()].map((one) => [
          name,
          one.label,
          one.measure,
          one.estimate,
          one.low,
          one.high,
        ]),
      ),
    ],
    grid: {
      head: ["Term", ...columns.map(({ head }) => head)],
      rows: labels.map((label) => ({
        cells: [label, ...columns.map(({ cells }) => cells.get(label)?.text ?? "")],
      })),
    },
  };
}
