// Which rows a model uses. A fit only counts them, so they are found again here.
import { type CallOptions, type Column, prepare, type Spec, type Table } from "ogive";
import { columnOf, isMissing } from "../data/columns.js";
import { columnsUsed } from "../model/columns-used.js";
import { columnsIn, quoteName } from "../model/formula.js";
import { readGrouping } from "../model/grouping.js";
import { hasIntervals } from "../model/traits.js";
import { responseOf } from "../reading/outcome.js";
import type { Outline } from "../reading/outline.js";
import type { Subject } from "./exhibit.js";

export type RowTest = (row: number) => boolean;

/** Something that keeps a row out. A row may have several. */
export interface Gap {
  columns: string[];
  isZeroWeight?: boolean;
  has: RowTest;
}

export interface Rows {
  isInSubset: RowTest;
  isUsed: RowTest;
  gaps: Gap[];
  inSubset: number;
  used: number;
}

type Stated = Omit<Outline, "rows">;

export function freeName(table: Table, stem: string): string {
  let name = stem;
  while (columnOf(table, name)) name += "_";
  return name;
}

export function countRows({ rowCount }: Table, test: RowTest): number {
  let total = 0;
  for (let row = 0; row < rowCount; row++) if (test(row)) total++;
  return total;
}

/** The predictors that a row may lack and still be used. */
export function optionalIn({ predictors, missing, imputation }: Stated): string[] {
  return [
    ...predictors.filter(({ mayBeMissing }) => mayBeMissing).map(({ name }) => name),
    ...(missing?.flatMap(({ term }) => [term, ...columnsIn(term)]) ?? []),
    ...(imputation?.columns.map(({ name }) => name) ?? []),
  ];
}

/** The column that says which rows belong to one patient, school or the like. */
export const unitOf = ({ fit, table }: Subject<Stated>) =>
  columnOf(table, readGrouping(fit.spec)?.column);

function gapsOf({ fit, table }: Subject<Stated>): Gap[] {
  const { subset: _, ...spec } = fit.spec;
  const named = (names: string[]) => names.flatMap((name) => columnOf(table, name) ?? []);
  // An empty end of an interval is open.
  const ends = hasIntervals(spec) ? columnsIn(responseOf(fit)) : [];
  const spared = [...ends, ...optionalIn(fit)];
  const needed = columnsUsed(spec, table).filter((name) => !spared.includes(name));
  const gaps = [ends, ...needed.map((name) => [name])]
    .filter((columns) => columns.length > 0)
    .map((columns): Gap => {
      const own = named(columns);
      return { columns, has: (row) => own.every((column) => isMissing(column, row)) };
    });
  const weights = columnOf(table, spec.weights ?? spec.survey?.weights);
  if (weights?.type !== "number") return gaps;
  const has = (row: number) => weights.values[row] === 0;
  return [...gaps, { columns: [weights.name], isZeroWeight: true, has }];
}

async function subsetTest(table: Table, subset?: string, call?: CallOptions): Promise<RowTest> {
  if (!subset) return () => true;
  const name = freeName(table, "passes");
  const columns = table.columns.filter((column) => columnsIn(subset).includes(column.name));
  const step = { derive: name, as: `ifelse(${subset}, 1, 0)` };
  const passes = columnOf(await prepare({ ...table, columns }, [step], call), name);
  return (row) => passes?.type === "number" && passes.values[row] === 1;
}

export async function rowsOf(subject: Subject<Stated>, call?: CallOptions): Promise<Rows> {
  const { fit, table } = subject;
  const isInSubset = await subsetTest(table, fit.spec.subset, call);
  const gaps = gapsOf(subject).filter(({ has }) => countRows(table, has) > 0);
  const isUsed = (row: number) => isInSubset(row) && !gaps.some(({ has }) => has(row));
  const [inSubset, used] = [countRows(table, isInSubset), countRows(table, isUsed)];
  return { isInSubset, isUsed, gaps, inSubset, used };
}

/** A table and a `subset` that keep these rows. The others stay in a survey's design. */
export function restrictedTo(table: Table, test: RowTest) {
  const name = freeName(table, "kept");
  const values = Float64Array.from({ length: table.rowCount }, (_, row) => Number(test(row)));
  const column: Column = { name, type: "number", values };
  const subset: Spec["subset"] = `${quoteName(name)} == 1`;
  return { table: { ...table, columns: [...table.columns, column] }, subset, added: name };
}

/** The same, for the very rows of a fit. */
export async function sameRows(subject: Subject<Outline>, call?: CallOptions) {
  const { used, isUsed } = await rowsOf(subject, call);
  if (used !== subject.fit.rows.used)
    throw new Error(
      "The model left out rows in which a term of its formula has no value. Compute that term as a column on the Data tab, and use the column.",
    );
  return restrictedTo(subject.table, isUsed);
}
