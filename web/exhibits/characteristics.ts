import { type DescribedVariable, describe, type NumberDescription } from "ogive";
import { columnOf, tally } from "../data/columns.js";
import { nameIn, quoteName } from "../model/formula.js";
import { withLevelsOf } from "../model/spec.js";
import { categoriesOf, responseOf } from "../reading/outcome.js";
import { columnTitle } from "../reading/titles.js";
import { count, decimal } from "../text/format.js";
import type { Exhibit, GridRow, Numbers, Picks, Subject } from "./exhibit.js";
import { withWarnings } from "./tests.js";

const MOST_GROUPS = 6;
const SUMMARIES = [
  { value: "mean", label: "Mean (SD)" },
  { value: "median", label: "Median (quartiles)" },
];

/** The outcome, if it is a column of a few categories, and the predictors. */
function variablesOf({ fit }: Subject): { name: string; isFactor: boolean }[] {
  const outcome = nameIn(responseOf(fit));
  const size = categoriesOf(fit).length;
  return [
    ...fit.predictors.map(({ name, type }) => ({ name, isFactor: type === "factor" })),
    ...(outcome === undefined ? [] : [{ name: outcome, isFactor: size > 0 && size <= 12 }]),
  ];
}

/** Only columns of the model, since the table is handed on with it. */
const groupingsOf = (subject: Subject) =>
  variablesOf(subject)
    .map(({ name }) => name)
    .filter((name) => {
      const column = columnOf(subject.table, name);
      const size = (column && tally(column)?.length) ?? 0;
      return size > 1 && size <= MOST_GROUPS;
    });

const groupingIn = (subject: Subject, { by }: Picks) =>
  groupingsOf(subject).find((name) => name === by);

/** The summary of a single observation would be that observation. */
const summariesOf = <Summary extends { count: number }>(one: {
  overall: Summary;
  groups: Summary[];
}) => [one.overall, ...one.groups].map((summary) => (summary.count > 1 ? summary : undefined));

function numberText(one: NumberDescription, isMedian: boolean, spread: number | null): string {
  const digits = spread ? Math.min(6, Math.max(0, 2 - Math.floor(Math.log10(spread)))) : 1;
  const shown = (value: number | null) => decimal(value, digits);
  return isMedian
    ? `${shown(one.median)} (${one.quartiles.map(shown).join(" to ")})`
    : `${shown(one.mean.estimate)} (${shown(one.sd)})`;
}

function rowsOf(variable: DescribedVariable, title: string, isMedian: boolean): GridRow[] {
  const all = [variable.overall, ...variable.groups];
  const last = (text: string) => (variable.groups.length > 1 ? [text] : []);
  const difference = last(decimal(variable.standardisedDifference, 2));
  const nested = (cells: string[]): GridRow => ({ kind: "nested", cells: [...cells, ...last("")] });
  const missing =
    variable.overall.missing > 0
      ? [nested(["Missing", ...all.map((one) => count(one.missing))])]
      : [];
  if (variable.type === "number") {
    const cells = summariesOf(variable).map((one) =>
      one ? numberText(one, isMedian, variable.overall.sd) : "–",
    );
    return [{ cells: [title, ...cells, ...difference] }, ...missing];
  }
  const levels = variable.levels.map((level, i) => {
    const cells = summariesOf(variable).map((one) => {
      const share = 100 * (one?.proportions[i]?.estimate ?? 0);
      return one ? `${count(one.counts[i] ?? 0)} (${share.toFixed(1)}%)` : "–";
    });
    return nested([level, ...cells]);
  });
  return [{ cells: [title, ...all.map(() => ""), ...difference] }, ...levels, ...missing];
}

const COLUMNS = [
  ...["variable", "level", "group", "count", "missing", "proportion"],
  ...["mean", "sd", "median", "lower_quartile", "upper_quartile", "standardised_difference"],
];

function numbersOf(variable: DescribedVariable, name: string, groups: string[]): Numbers {
  const difference = variable.standardisedDifference;
  if (variable.type === "number") {
    return summariesOf(variable).flatMap((one, g) =>
      one
        ? [
            [
              name,
              "",
              groups[g],
              one.count,
              one.missing,
              null,
              one.mean.estimate,
              one.sd,
              one.median,
              ...one.quartiles,
              difference,
            ],
          ]
        : [],
    );
  }
  const blanks = Array(5).fill(null);
  return summariesOf(variable).flatMap((one, g) =>
    one
      ? variable.levels.map((level, i) => [
          name,
          level,
          groups[g],
          one.counts[i],
          one.missing,
          one.proportions[i]?.estimate,
          ...blanks,
          difference,
        ])
      : [],
  );
}

export const characteristics: Exhibit = {
  id: "characteristics",
  kind: "table",
  title: "Baseline characteristics",
  step: "describe",
  applies: ({ fit }) => fit.predictors.length > 0,
  controls(subject, picks) {
    const choices = [
      { value: "", label: "No groups" },
      ...groupingsOf(subject).map((value) => ({ value, label: value })),
    ];
    return [
      { key: "by", label: "By", value: groupingIn(subject, picks) ?? "", choices },
      { key: "numbers", label: "Numbers as", value: picks.numbers ?? "mean", choices: SUMMARIES },
    ];
  },
  async build(subject, picks, call) {
    const { fit, table } = subject;
    const by = groupingIn(subject, picks);
    const all = variablesOf(subject);
    const shown = all.length > 1 ? all.filter(({ name }) => name !== by) : all;
    const { weights, subset, survey, levels } = withLevelsOf(
      fit.spec,
      all.map(({ name }) => name),
    );
    const variables = shown.map(({ name, isFactor }) =>
      isFactor ? `factor(${quoteName(name)})` : name,
    );
    const result = await describe(table, { variables, by, weights, subset, survey, levels }, call);
    const groups = [{ label: "All", count: result.count }, ...result.groups];
    const hasDifference = result.groups.length > 1;
    const isMedian = picks.numbers === "median";
    const nameOf = (i: number) => shown[i]?.name ?? "";
    const caption = [
      by && `By ${columnTitle(by, fit)}.`,
      `Numbers are ${isMedian ? "median (quartiles)" : "mean (SD)"}, and categories are count (share of those with a value).`,
      survey?.weights && "Counts are of rows, and all else is weighted.",
      fit.rows.used < (fit.rows.inSubset ?? fit.rows.given) &&
        "Rows that the fit left out for missing values are included.",
      hasDifference &&
        `SMD, standardised difference${result.groups.length > 2 ? ", averaged over pairs of groups" : ""}.`,
    ];
    return {
      caption: withWarnings(caption.filter(Boolean).join(" "), result.warnings, fit.warnings),
      numbers: [
        COLUMNS,
        ...result.variables.flatMap((one, i) =>
          numbersOf(
            one,
            nameOf(i),
            groups.map(({ label }) => label),
          ),
        ),
      ],
      grid: {
        head: [
          "Characteristic",
          ...groups.map((group) => `${group.label}\nn = ${count(group.count)}`),
          ...(hasDifference ? ["SMD"] : []),
        ],
        rows: result.variables.flatMap((one, i) =>
          rowsOf(one, columnTitle(nameOf(i), fit), isMedian),
        ),
      },
    };
  },
};
