import { isTable } from "../data/shape.js";
import { columnNames, toTable } from "../data/to-table.js";
import type { Selection } from "../engine/protocol.js";
import type { Fit } from "../types/fit.js";
import type { Data, Table, TableWarning } from "../types/table.js";
import { holdsOnlyNumbers } from "./arguments.js";

/** A dot that is not part of a name or a number: in a formula, "every other column". */
const LONE_DOT = /(?<![\w.])\.(?![\w.])/;

/** Characters that a formula may spell with an escape, so that the name does not appear as is. */
const ESCAPABLE = /[`\\]/;

/**
 * Converts only the columns that a request can mention, so that a wide table is cheap to convert
 * and to post to a worker. Only C++ parses formulas: this errs towards keeping a column.
 */
export function selectColumns(data: Data, request: { fit?: Partial<Fit> }): Selection {
  const text = [...collectStrings(request, new Set())].join("\n");
  const keepsAll = LONE_DOT.test(text);
  const wanted = (name: string) => keepsAll || text.includes(name) || ESCAPABLE.test(name);
  const table = toTable(data, wanted, textFactors(request.fit));
  const { rowCount, rowNumbers, columns } = table;
  // Whoever has a table has had its warnings already, but a suspect code or step is worth repeating.
  const warnings = isTable(data) ? suspectWarnings(table) : table.warnings;
  return { table: { rowCount, rowNumbers, columns, warnings }, names: columnNames(data) };
}

function suspectWarnings({ warnings }: Table): TableWarning[] {
  const isSuspect = (one: TableWarning) =>
    one?.code === "suspect-missing" || one?.step !== undefined;
  return Array.isArray(warnings) ? warnings.filter(isSuspect) : [];
}

/** The factors that a fit saw as text, which a few new rows such as "1" or "01" would not show. */
export function textFactors(fit: Partial<Fit> | undefined): string[] {
  const isText = (level: string) => Number.isNaN(Number(level)) || /^0\d/.test(level);
  const predictors = fit?.predictors ?? [];
  return predictors
    .filter((predictor) => predictor?.type === "factor" && predictor.levels?.some?.(isText))
    .map(({ name }) => name);
}

function collectStrings(value: unknown, found: Set<string>): Set<string> {
  if (typeof value === "string") {
    found.add(value);
  } else if (typeof value === "object" && value !== null) {
    const parts = Array.isArray(value) ? value : Object.entries(value).flat();
    if (!holdsOnlyNumbers(parts)) for (const part of parts) collectStrings(part, found);
  }
  return found;
}
