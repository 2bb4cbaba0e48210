import { type CallOptions, type DescribedVariable, describe, type NumberDescription } from "ogive";
import { cellText, columnOf } from "../data/columns.js";
import { quoteName } from "../model/formula.js";
import { withLevelsOf } from "../model/spec.js";
import type { Outline } from "../reading/outline.js";
import { groupName, titleOf } from "../reading/titles.js";
import { count, decimal } from "../text/format.js";
import type { Layout } from "./characteristics.js";
import type { Content, GridRow, Numbers, Subject } from "./exhibit.js";
import { restrictedTo, rowsOf as rowsIn, sameRows, unitOf } from "./rows.js";
import { withWarnings } from "./tests.js";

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

async function rowsFor(subject: Subject<Outline>, rows: Layout["rows"], call?: CallOptions) {
  const { fit, table } = subject;
  const unit = unitOf(subject);
  if (rows === "analysed") return sameRows(subject, call);
  if (rows === "all" || !unit) return { table, subset: fit.spec.subset };
  const { isInSubset } = await rowsIn(subject, call);
  const seen = new Set([""]);
  const isFirst = (id: string) => !seen.has(id) && Boolean(seen.add(id));
  return restrictedTo(table, (row) => isInSubset(row) && isFirst(cellText(unit, row)));
}

export async function characteristicsContent(
  subject: Subject<Outline>,
  { shown, by, rows, isMedian }: Layout,
  call?: CallOptions,
): Promise<Content> {
  if (shown.length === 0) throw new Error("Tick a column under “Columns”.");
  const { fit } = subject;
  const titleFor = (name: string) => titleOf(name, columnOf(subject.table, name));
  const names = shown.map(({ name }) => name);
  const { weights, survey, levels } = withLevelsOf(fit.spec, by ? [...names, by] : names);
  const variables = shown.map(({ name, isFactor }) =>
    isFactor ? `factor(${quoteName(name)})` : name,
  );
  const { table, subset } = await rowsFor(subject, rows, call);
  const result = await describe(table, { variables, by, weights, subset, survey, levels }, call);
  const groups = [{ label: "All", count: result.count }, ...result.groups];
  const hasDifference = result.groups.length > 1;
  const unit = unitOf(subject)?.label ?? unitOf(subject)?.name;
  const kinds = [
    shown.some(({ isFactor }) => !isFactor) &&
      `numbers as ${isMedian ? "median (quartiles)" : "mean (SD)"}`,
    shown.some(({ isFactor }) => isFactor) &&
      "categories as count (percentage of those with a value)",
  ];
  const caption = [
    by && `By ${titleFor(by)}.`,
    `The table gives ${kinds.filter(Boolean).join(", and ")}.`,
    survey?.weights && "Counts are of rows, and all else is weighted.",
    unit &&
      (rows === "first"
        ? `Each ${unit} counts once, by its first row.`
        : `Every row counts, however many share one ${unit}.`),
    fit.rows.used < (fit.rows.inSubset ?? fit.rows.given) &&
      `Rows that the model leaves out for missing values are ${rows === "analysed" ? "not " : ""}included.`,
    hasDifference &&
      `SMD, standardised difference${result.groups.length > 2 ? ", averaged over pairs of groups" : ""}.`,
  ];
  const labels = groups.map(({ label }) => label);
  return {
    caption: withWarnings(caption.filter(Boolean).join(" "), result.warnings, fit.warnings),
    numbers: [
      COLUMNS,
      ...result.variables.flatMap((one, i) => numbersOf(one, names[i] ?? "", labels)),
    ],
    grid: {
      head: [
        "Characteristic",
        ...groups.map(
          ({ label, count: size }, i) =>
            `${by && i > 0 ? groupName(label, by, fit) : label}\nn = ${count(size)}`,
        ),
        ...(hasDifference ? ["SMD"] : []),
      ],
      rows: result.variables.flatMap((one, i) => rowsOf(one, titleFor(names[i] ?? ""), isMedian)),
    },
  };
}
