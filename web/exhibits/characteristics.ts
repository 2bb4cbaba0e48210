import type { Column } from "ogive";
import { columnOf, tally } from "../data/columns.js";
import { nameIn } from "../model/formula.js";
import { categoriesOf, responseOf } from "../reading/outcome.js";
import type { Outline } from "../reading/outline.js";
import { armIn } from "./arms.js";
import { severalIn, writeSeveral } from "./controls.js";
import type { Control, Exhibit, Picks, Subject } from "./exhibit.js";
import { unitOf } from "./rows.js";

const MOST_GROUPS = 6;
const MOST_LEVELS = 20;
const MOST_OFFERED = 200;
const SUMMARIES = [
  { value: "mean", label: "Mean (SD)" },
  { value: "median", label: "Median (quartiles)" },
];

export interface Layout {
  shown: { name: string; isFactor: boolean }[];
  by?: string;
  rows: "all" | "analysed" | "first";
  isMedian: boolean;
}

const sizeOf = (column: Column) => tally(column)?.length ?? Infinity;
const choiceOf = ({ name, label = name }: Column) => ({ value: name, label });
const named = ({ table }: Subject<Outline>, names: (string | undefined)[]) =>
  [...new Set(names)].flatMap((name) => columnOf(table, name) ?? []);

/** The predictors, unless the reader has ticked others. Any other column would be handed on unasked. */
const tickedIn = (subject: Subject<Outline>, { columns }: Picks) =>
  named(subject, severalIn(columns) ?? subject.fit.predictors.map(({ name }) => name));

function groupingsOf(subject: Subject<Outline>, picks: Picks): Column[] {
  const { fit } = subject;
  const names = [...fit.predictors, ...tickedIn(subject, picks)].map(({ name }) => name);
  return named(subject, [...names, nameIn(responseOf(fit))]).filter(
    (column) => sizeOf(column) > 1 && sizeOf(column) <= MOST_GROUPS,
  );
}

/** A number with two values is a category. So is one with a few, unless the model takes it as a number. */
function isFactor({ fit }: Subject<Outline>, column: Column): boolean {
  const predictor = fit.predictors.find(({ name }) => name === column.name);
  if (column.type === "text" || predictor?.type === "factor") return true;
  const isOutcome = column.name === nameIn(responseOf(fit)) && categoriesOf(fit).length > 0;
  return sizeOf(column) <= (predictor ? 2 : isOutcome ? 12 : 5);
}

function rowChoices(subject: Subject<Outline>) {
  const { given, inSubset = given, used } = subject.fit.rows;
  const unit = unitOf(subject);
  return [
    { value: "all", label: "All" },
    used < inSubset && { value: "analysed", label: "Those analysed" },
    unit && { value: "first", label: `The first of each ${unit.label ?? unit.name}` },
  ].filter((one) => typeof one === "object");
}

function layoutOf(subject: Subject<Outline>, picks: Picks): Layout {
  const ticked = tickedIn(subject, picks);
  const wanted =
    groupingsOf(subject, picks).find(({ name }) => name === picks.by)?.name ??
    armIn(subject, picks)?.name;
  const others = ticked.filter(({ name }) => name !== wanted);
  // A column by itself would say nothing.
  const by = groupingsOf(subject, picks).find(
    ({ name }) => name === wanted && others.length > 0,
  )?.name;
  const rows = rowChoices(subject).find(({ value }) => value === picks.rows)?.value ?? "all";
  return {
    shown: (by ? others : ticked).map((one) => ({
      name: one.name,
      isFactor: isFactor(subject, one),
    })),
    by,
    rows: rows as Layout["rows"],
    isMedian: picks.numbers === "median",
  };
}

export const characteristics: Exhibit<Outline> = {
  id: "characteristics",
  kind: "table",
  title: "Baseline characteristics",
  step: "describe",
  applies: ({ fit }) => fit.predictors.length > 0,
  controls(subject, picks) {
    const { by = "", rows, shown } = layoutOf(subject, picks);
    const ticked = tickedIn(subject, picks);
    const groupings = groupingsOf(subject, picks).filter((one) =>
      ticked.some((other) => other !== one),
    );
    const offered = subject.table.columns.filter(
      (one, i) =>
        ticked.includes(one) ||
        (i < MOST_OFFERED &&
          !one.fault &&
          (one.type === "number" ? !one.date : sizeOf(one) <= MOST_LEVELS)),
    );
    const controls: Control[] = [
      {
        key: "by",
        label: "By",
        value: by,
        choices: [...groupings.map(choiceOf), { value: "", label: "Everyone together" }],
      },
      {
        key: "numbers",
        label: "Numbers as",
        value: picks.numbers ?? "mean",
        choices: shown.every((one) => one.isFactor) ? [] : SUMMARIES,
      },
      { key: "rows", label: "Rows", value: rows, choices: rowChoices(subject) },
      {
        key: "columns",
        kind: "several",
        label: "Describe",
        value: writeSeveral(ticked.map(({ name }) => name)),
        choices: offered.map(choiceOf),
        minor: "Columns",
      },
    ];
    return controls.filter(({ choices = [] }) => choices.length > 1);
  },
  async build(subject, picks, call) {
    const { characteristicsContent } = await import("./characteristics-content.js");
    return characteristicsContent(subject, layoutOf(subject, picks), call);
  },
};
