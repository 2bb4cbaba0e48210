import type { Residuals, Table } from "../index.js";
import { spell } from "../prepare/columns.js";
import { printable } from "../summary/text.js";

/** A spreadsheet runs text that starts like a formula, unless an apostrophe comes first. */
function textField(text: string): string {
  const guarded = Number.isFinite(Number(text))
    ? text
    : text.replace(/(^|[;\t\n\r])(?=[\s"]*[=+\-@].)/g, "$1'");
  const field = guarded.split("\n").map(printable).join("\n");
  return /[",;\n]/.test(field) ? `"${field.replaceAll('"', '""')}"` : field;
}

export function toCsv({ rowCount, columns }: Table): string {
  const writers = columns.map((column) => {
    if (column.type === "number") return (row: number) => spell(column, row);
    const fields = column.labels.map(textField);
    return (row: number) => fields[column.codes[row] as number] ?? "";
  });
  const lines = [columns.map(({ name }) => textField(name)).join(",")];
  // A blank line would be skipped when the file is read.
  for (let row = 0; row < rowCount; row++)
    lines.push(writers.map((write) => write(row)).join(",") || "NA");
  return lines.join("\n");
}

/** A line for each row or cluster, led by what the user's file calls it. */
export function residualsCsv({ columns, values, rows, unit, clusters }: Residuals): string {
  const lines = values.map((row, i) =>
    [clusters ? textField(clusters[i] ?? "") : rows[i], ...(row ?? columns.map(() => ""))].join(),
  );
  return [[unit ?? "row", ...columns].map(textField).join(), ...lines].join("\n");
}
