import type { Fit, Table, TableWarning, Warning } from "ogive";
import { columnsUsed } from "../model/columns-used.js";

/** The reader's own messages quote cells, so only the Data tab shows them. */
const ABOUT_COLUMN: Partial<Record<TableWarning["code"], string>> = {
  "similar-labels":
    "has labels that differ only by case, spacing or punctuation. They count as different categories.",
  "set-missing": "has cells that could not be read, which count as missing.",
  renamed: "has another name in the file.",
};

const ROWS = /\brows? \d+(?:, \d+)*(?: and \d+(?: more)?)?/g;

export const withoutRows = ({ code, message }: Warning): Warning => ({
  code,
  message: ["rows-dropped", "crossing", "extrapolation"].includes(code)
    ? message.replace(ROWS, "some rows").replace(" (some rows)", "")
    : message,
});

/** What was doubtful in reading the columns that a fit uses, with no cell and no row. */
export function columnWarnings(fit: Fit, table: Table): TableWarning[] {
  const used = columnsUsed(fit.spec, table);
  const warnings = (table.warnings ?? []).flatMap(({ code, column }) => {
    if (column === undefined || !used.includes(column)) return [];
    const doubt =
      ABOUT_COLUMN[code] ?? "has values that may not have been read as they were meant.";
    return [{ code, column, message: `Column “${column}” ${doubt}` }];
  });
  return [...new Map(warnings.map((one) => [one.message, one])).values()];
}

/** The warnings that may go with a fit to somebody who lacks its data. */
export const warningsToHandOn = (fit: Fit, table: Table): Warning[] => [
  ...fit.warnings.map(withoutRows),
  ...columnWarnings(fit, table),
];
