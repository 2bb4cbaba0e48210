import type { Fit, Table, TableWarning } from "ogive";
import { columnsUsed } from "../model/columns-used.js";
import { repeatedRowWarnings } from "./repeated-rows.js";

/** A warning of the module or of its reader. */
export interface Note {
  code: string;
  message: string;
}

/** The reader's own messages quote cells, so only the Data tab shows them. */
const ABOUT_COLUMN: Partial<Record<TableWarning["code"], string>> = {
  "similar-labels":
    "has labels that differ only by case, spacing or punctuation. They count as different categories.",
  "set-missing": "has cells that could not be read, which count as missing.",
  renamed: "has another name in the file.",
};

/** What was doubtful in reading the columns that a fit uses, with no cell and no row. */
function columnWarnings(fit: Fit, table: Table): Note[] {
  const used = columnsUsed(fit.spec, table);
  const warnings = (table.warnings ?? []).flatMap(({ code, column, shareable }) => {
    if (column === undefined || !used.includes(column)) return [];
    const doubt =
      ABOUT_COLUMN[code] ?? "has values that may not have been read as they were meant.";
    return [{ code, message: shareable ?? `Column “${column}” ${doubt}` }];
  });
  const fresh = warnings.filter(
    ({ message }) => !fit.warnings.some((one) => one.message === message),
  );
  return [...new Map(fresh.map((one) => [one.message, one])).values()];
}

/** The warnings that may go with a fit to somebody who lacks its data. */
export const warningsToHandOn = (fit: Fit, table: Table): Note[] => [
  ...fit.warnings.map(({ code, message }) => ({ code, message })),
  ...columnWarnings(fit, table),
  ...repeatedRowWarnings(fit, table),
];
