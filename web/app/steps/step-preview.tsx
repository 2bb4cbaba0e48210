import type { StepReport, Table } from "ogive";
import { cellText, columnOf, isMissing, tally } from "../../data/columns.js";
import { describeColumn } from "../../data/describe.js";
import { inReadingWords } from "../../families/form-words.js";
import { effectOf } from "../../reading/steps.js";
import { titleOf } from "../../reading/titles.js";
import { count, counted } from "../../text/format.js";
import { Scroller } from "../../ui/notices.js";

const ROWS_SHOWN = 6;
const MOST_COUNTED = 12;

const numberOf = (table: Table, row: number) => table.rowNumbers?.[row] ?? row + 1;

/** The warnings that a table's last step gave. */
export const StepWarnings = ({ table }: { table: Table }) =>
  (table.warnings ?? [])
    .filter(({ step }) => step === table.steps?.length)
    .map(({ message }) => (
      <p key={message} class="notice warning">
        {inReadingWords(message, table)}
      </p>
    ));

/** The first rows where each of the first few outcomes of a step occurs, then others. */
function tellingRows(table: Table, names: string[]): number[] {
  const columns = names.flatMap((name) => columnOf(table, name) ?? []);
  const firsts = new Map<string, number>();
  for (let row = 0; row < Math.min(table.rowCount, 5000) && firsts.size < ROWS_SHOWN; row++) {
    const key = columns.map((column) => cellText(column, row)).join("\n");
    if (!firsts.has(key)) firsts.set(key, row);
  }
  return [...firsts.values()];
}

/** What a step does to a few rows: the columns that it reads, then those that it makes. */
export function StepPreview({ before, after }: { before: Table; after: Table }) {
  const report = after.steps?.at(-1) as StepReport;
  const { kind, reads, writes, rowCount, rowsBefore } = report;
  const isFilter = kind === "keep" || kind === "complete";
  const isByColumn = ["derive", "recode", "band", "missing"].includes(kind);
  const base = isFilter || isByColumn ? before : after;
  const inputs = reads.filter((name) => isByColumn || !writes.includes(name));
  const columns = [
    ...inputs
      .flatMap((name) => columnOf(base, name) ?? [])
      .map((column) => ({ column, isMade: false })),
    ...writes
      .flatMap((name) => columnOf(after, name) ?? [])
      .map((column) => ({ column, isMade: true })),
  ];
  const rows =
    base === before
      ? tellingRows(before, reads)
      : Array.from({ length: Math.min(ROWS_SHOWN, rowCount) }, (_, row) => row);
  // Rows that share a number in the file cannot be told apart by it.
  const canMark = isFilter && before.steps?.every(({ added }) => added === 0) !== false;
  const isRemoved = (row: number) =>
    canMark && rowCount < rowsBefore && !after.rowNumbers?.includes(numberOf(before, row));
  const made = isByColumn ? columnOf(after, writes[0]) : undefined;
  const levels = made && tally(made);
  return (
    <>
      <p role="status">
        <b>{counted(rowCount, "row")}</b> <small>{effectOf(report)}</small>
      </p>
      {(!isFilter || canMark) && (
        <Scroller label="Preview of the step">
          <table class="preview">
            <thead>
              <tr>
                <th scope="col">Row</th>
                {columns.map(({ column, isMade }, i) => (
                  <th key={i} scope="col" class={isMade ? "made" : undefined}>
                    {kind === "label" ? titleOf(column.name, column) : column.name}
                    <small>{describeColumn(column)}</small>
                  </th>
                ))}
                {isFilter && <th scope="col">Kept</th>}
              </tr>
            </thead>
            <tbody>
              {rows.map((row) => (
                <tr key={row} class={isRemoved(row) ? "removed" : undefined}>
                  <th scope="row">{numberOf(base, row)}</th>
                  {columns.map(({ column, isMade }, i) => (
                    <td key={i} class={isMade ? "made" : undefined}>
                      {isMissing(column, row) ? <i>missing</i> : cellText(column, row)}
                    </td>
                  ))}
                  {isFilter && <th scope="row">{isRemoved(row) ? "no" : "yes"}</th>}
                </tr>
              ))}
            </tbody>
          </table>
        </Scroller>
      )}
      {levels && levels.length > 0 && levels.length <= MOST_COUNTED && (
        <p class="caption">
          In all: {levels.map((one) => `${one.label} (${count(one.count)})`).join(", ")}.
        </p>
      )}
      <StepWarnings table={after} />
    </>
  );
}
