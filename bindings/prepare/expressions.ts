// The steps that the engine's evaluator of formulas works out.
import { compute } from "../api/compute.js";
import { wordsOf } from "../data/column-labels.js";
import { quote } from "../data/text.js";
import type { Warning } from "../types/fit.js";
import type { BandStep, CompleteStep, DeriveStep, KeepStep } from "../types/steps.js";
import type { Column } from "../types/table.js";
import { bandLabels } from "./bands.js";
import { isEmpty, isMissing, rowsWhere } from "./columns.js";
import { refuse, rowNumber, type Work } from "./work.js";

interface Evaluated {
  columns: string[];
  notes: Warning[];
  /** With `labels`, places among them. */
  values: number[];
  labels?: string[];
  ordered?: boolean;
  date?: boolean;
  /** The expression is this column and nothing more. It then has no `values`. */
  copyOf?: string;
}

/** `into` names the column that will hold the result. Without one, the expression is a test. */
async function evaluate(work: Work, expression: string, into?: string): Promise<Evaluated> {
  const { table: data, setting } = work;
  const dates = data.columns.flatMap((one) =>
    one.type === "number" && one.date && expression.includes(one.name) ? [one.name] : [],
  );
  const request = { data, expression, dates, isTest: into === undefined };
  const result = await compute<Evaluated>("evaluate", request, setting.call);
  for (const name of result.columns) work.reads.add(name);
  for (const { message } of result.notes) work.warn(message, into);
  // Once it is transformed or tested, a code such as 999 can no longer be recognised.
  for (const { code, column, values = [] } of data.warnings ?? []) {
    if (code !== "suspect-missing" || !result.columns.includes(column ?? "")) continue;
    const unheeded = values.filter((value) => !expression.includes(String(value)));
    if (unheeded.length === 0) continue;
    const shown = unheeded.map((value) => JSON.stringify(value)).join(" and ");
    work.warn(
      `${quote(column ?? "")} has ${shown}, which may stand for a missing value but is used as a real one. If it is missing, mark it so in an earlier step.`,
      into,
    );
  }
  return result;
}

function keepRows(work: Work, rows: Int32Array): void {
  work.counts.removed = work.table.rowCount - rows.length;
  if (work.counts.removed > 0) work.take(rows);
}

export async function keep(work: Work, step: KeepStep): Promise<void> {
  const { values, notes } = await evaluate(work, step.keep);
  const rows = rowsWhere(values.length, (row) => values[row] === 1);
  const undecided = rowsWhere(values.length, (row) => Number.isNaN(values[row])).length;
  if (rows.length === 0) {
    const gaps = undecided > 0 ? ` and missing in ${undecided}` : "";
    const remedy = notes[0]?.message ?? "Check the test against the data.";
    refuse(
      "no-variation",
      `No row is kept: ${step.keep} is false in ${values.length - undecided} of the rows${gaps}, from row ${rowNumber(work.table, 0)} on. ${remedy}`,
    );
  }
  work.counts.undecided = undecided;
  keepRows(work, rows);
}

export function complete(work: Work, step: CompleteStep): void {
  const columns = step.complete.map((name) => work.column(name));
  const rows = rowsWhere(work.table.rowCount, (row) =>
    columns.every((column) => !isMissing(column, row)),
  );
  if (rows.length === 0) {
    const gap = columns.find((column) => isMissing(column, 0))?.name ?? "";
    refuse(
      "no-variation",
      `No row has a value in all these columns: row ${rowNumber(work.table, 0)} lacks ${quote(gap)}, for one. Leave out those that are mostly empty.`,
    );
  }
  keepRows(work, rows);
}

function columnOf(name: string, { values, labels, ordered, date }: Evaluated): Column {
  return labels
    ? { name, type: "text", codes: new Int32Array(values), labels, ...(ordered && { ordered }) }
    : { name, type: "number", values: new Float64Array(values), ...(date && { date }) };
}

export async function derive(work: Work, { derive: name, as }: DeriveStep): Promise<void> {
  const result = await evaluate(work, as, name);
  const column =
    result.copyOf === undefined ? columnOf(name, result) : { ...work.column(result.copyOf), name };
  if (isEmpty(column)) work.warn(`${quote(name)} is missing in every row.`, name);
  work.put(column);
}

export async function band(work: Work, step: BandStep): Promise<void> {
  const { at, right = false, into = step.band } = step;
  const source = work.numbers(step.band);
  if (source.date) {
    refuse(
      "bad-value",
      `${quote(step.band)} holds dates. Derive a number of days or years from it, and band that.`,
    );
  }
  const labels = step.labels ?? bandLabels(at, right);
  if (labels.length !== at.length + 1)
    refuse("bad-option", `"labels" must name each of the ${at.length + 1} bands.`);
  const name = `\`${step.band.replace(/[`\\]/g, "\\$&")}\``;
  const cut = `cut(${name}, c(-Inf, ${at.join(", ")}, Inf), FALSE, TRUE, ${right})`;
  const { values } = await evaluate(work, cut, into);
  const codes = new Int32Array(values.length);
  for (let row = 0; row < codes.length; row++) codes[row] = (values[row] || 0) - 1;
  const empty = labels.filter((_, code) => !codes.includes(code));
  if (empty.length > 0)
    work.warn(
      `No row of ${quote(step.band)} is in the band ${empty.map(quote).join(" or ")}.`,
      into,
    );
  work.put({ name: into, type: "text", codes, labels, ordered: true, ...wordsOf(source) });
}
