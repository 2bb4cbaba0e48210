// The fitted curves of a figure: averaged over everybody's other predictors, or with those held still.
import {
  type Averages,
  averages,
  type CallOptions,
  type Fit,
  type PredictOptions,
  type PredictorSummary,
  predict,
  type Table,
  type Warning,
} from "ogive";
import type { Curve } from "../plots/curves.js";
import { MOST_GROUPS } from "../plots/look.js";
import { columnTitle } from "../reading/titles.js";
import { count, listed } from "../text/format.js";
import type { Control, Picks, Subject } from "./exhibit.js";
import { type Groups, groupsOf } from "./groups.js";
import {
  byControl,
  heldControls,
  heldText,
  latentText,
  type Setting,
  scenario,
  whom,
} from "./scenario.js";

/** A figure's many averages are over a sample of so many rows. */
const MOST_ROWS = 20_000;

/** An analysis that was saved with values held still keeps them. */
export const isHeld = (picks: Picks) =>
  picks.others ? picks.others === "held" : Object.keys(picks).some((key) => key.startsWith("at "));

export const secondIn = (fit: Fit, picks: Picks, varied?: PredictorSummary) =>
  varied && fit.predictors.find((one) => one !== varied && one.name === picks.and);

const othersIn = (fit: Fit, picks: Picks, varied?: PredictorSummary) =>
  fit.predictors.filter((one) => one !== varied && one !== secondIn(fit, picks, varied));

/** "By", a second "By", and what to do with the remaining predictors. */
export function curveControls(fit: Fit, picks: Picks, varied?: PredictorSummary, none?: string) {
  const second = secondIn(fit, picks, varied);
  const rest = fit.predictors.filter((one) => one !== varied);
  const and: Control = {
    key: "and",
    label: "And by",
    value: second?.name ?? "",
    choices: [
      { value: "", label: "Nothing else" },
      ...rest.map(({ name }) => ({ value: name, label: columnTitle(name, fit) })),
    ],
  };
  const others: Control = {
    key: "others",
    label: "Other predictors",
    value: isHeld(picks) ? "held" : "averaged",
    choices: [
      { value: "averaged", label: "Averaged over the rows" },
      { value: "held", label: "Held fixed" },
    ],
  };
  return [
    ...byControl(fit, varied, none),
    ...(varied && rest.length > 0 ? [and] : []),
    ...(othersIn(fit, picks, varied).length > 0 ? [others] : []),
    ...heldControls(fit, picks, varied).filter(
      ({ key, minor }) => !minor || (isHeld(picks) && key !== `at ${second?.name}`),
    ),
  ];
}

/** Each of some labels within each group of the second predictor. */
export const within = (labels: string[], second?: Groups) =>
  second?.labels.flatMap((outer) => labels.map((inner) => `${inner}, ${outer}`)) ?? labels;

/** The groups of the second predictor, if the figure has room for so many times `lines`. */
export function secondGroups(subject: Subject, picks: Picks, varied?: PredictorSummary, lines = 1) {
  const predictor = secondIn(subject.fit, picks, varied);
  const groups = predictor && groupsOf(subject, predictor);
  const total = lines * (groups?.labels.length ?? 0);
  if (total <= MOST_GROUPS) return groups;
  throw new Error(
    `That would be ${total} curves, and at most ${MOST_GROUPS} can be told apart. Choose another “And by”.`,
  );
}

export function crossed(first: Groups, second?: Groups): Pick<Groups, "labels" | "of" | "note"> {
  if (!second) return first;
  return {
    labels: within(first.labels, second),
    note: first.note + second.note,
    of(row) {
      const [inner, outer] = [first.of(row), second.of(row)];
      return inner < 0 || outer < 0 ? -1 : outer * first.labels.length + inner;
    },
  };
}

/** Each series holds its values along `x` once for each group of the second predictor. */
export function curvesAlong(
  x: number[],
  series: (Record<"y" | "low" | "high", number[]> & { name: string })[],
  second?: Groups,
): Curve[] {
  const names = within(
    series.map(({ name }) => name),
    second,
  );
  return names.map((name, group) => {
    const { y = [], low = [], high = [] } = series[group % series.length] ?? {};
    const start = Math.floor(group / series.length) * x.length;
    const own = (values: number[]) => values.slice(start, start + x.length);
    return { name, group, x, y: own(y), low: own(low), high: own(high) };
  });
}

export const legendOf = (fit: Fit, picks: Picks, varied?: PredictorSummary) =>
  [varied, secondIn(fit, picks, varied)]
    .flatMap((one) => (one ? columnTitle(one.name, fit) : []))
    .join(", ");

/** Rows spread evenly by the golden ratio, which follows no pattern in a file. A design or an imputation needs all. */
export function sampleOf({ fit, table }: Subject): Table {
  const share = MOST_ROWS / fit.rows.used;
  if (share > 0.5 || fit.spec.survey || fit.imputation) return table;
  const kept: number[] = [];
  for (let row = 0; row < table.rowCount; row++) {
    if ((row * 0.6180339887498949) % 1 < share) kept.push(row);
  }
  const columns = table.columns.map((column) =>
    column.type === "number"
      ? { ...column, values: Float64Array.from(kept, (row) => column.values[row] ?? Number.NaN) }
      : { ...column, codes: Int32Array.from(kept, (row) => column.codes[row] ?? -1) },
  );
  return { rowCount: kept.length, columns };
}

/** How many were averaged: "137 rows", or "1,681 observations" if the rows are counts. */
export function sizeText({ spec }: Fit, { groups }: Averages): string {
  const total = groups.reduce((sum, group) => sum + (spec.weights ? group.weight : group.rows), 0);
  return `${count(total)} ${spec.weights ? "observations" : "rows"}`;
}

export interface Fitted {
  columns: (string | number)[];
  /** A row for each value, within each value of the second predictor. */
  estimate: number[][];
  low: number[][];
  high: number[][];
  /** Sentences for the caption, with a space before them, or nothing. */
  text: string;
  warnings: Warning[];
}

export async function fittedAt(
  subject: Subject,
  picks: Picks,
  varied: PredictorSummary | undefined,
  values: Setting[],
  options: PredictOptions,
  call?: CallOptions,
): Promise<Fitted> {
  const { fit } = subject;
  const second = secondIn(fit, picks, varied);
  const others = othersIn(fit, picks, varied);
  const asked = { ...whom(fit, picks), ...options };
  const holds = isHeld(picks) || others.length === 0;
  const table = holds ? subject.table : sampleOf(subject);
  const found: Fitted = { columns: [], estimate: [], low: [], high: [], text: "", warnings: [] };
  let averaged = "";
  for (const outer of second ? groupsOf(subject, second).values : [""]) {
    if (holds) {
      const settings = second ? { ...picks, [`at ${second.name}`]: String(outer) } : picks;
      const part = await predict(fit, scenario(fit, settings, varied, values), asked, call);
      found.columns = part.columns;
      for (const key of ["estimate", "low", "high"] as const) found[key].push(...part[key]);
      continue;
    }
    const set = {
      ...(varied && { variable: varied.name, values }),
      at: second && { [second.name]: outer },
    };
    const part = await averages(fit, table, { ...asked, values: undefined, ...set }, call);
    found.columns = part.columns;
    found.warnings.push(
      ...part.warnings.filter(({ code }) => !["rows-dropped", "no-effect"].includes(code)),
    );
    averaged = sizeText(fit, part);
    for (const key of ["estimate", "low", "high"] as const)
      found[key].push(...part.averages.map((one) => one[key].map((value) => value ?? Number.NaN)));
  }
  const names = listed(others.map(({ name }) => columnTitle(name, fit)));
  const rows = `${table === subject.table ? "the" : "a sample of"} ${averaged}`;
  const standardised = ` Predictions are averaged over ${rows}, each with its own ${names}.`;
  found.text = holds ? heldText(fit, picks, varied, others) : standardised + latentText(fit, picks);
  return found;
}
