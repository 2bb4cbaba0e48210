import type { Warning } from "../types/fit.js";
import type { Column, MissingMark, Table } from "../types/table.js";
import type { Range } from "./suspect-numbers.js";
import { findSuspects, suspectWarning } from "./suspects.js";

/** The part of a request that can put a column's labels in order. */
interface Ordering {
  spec?: { levels?: Record<string, unknown> };
}

/** Those that the values show, and those that only the file's labels showed and are still there. */
function suspectsIn(column: Column, table: Table, request: Ordering, range?: Range): MissingMark[] {
  const order = request.spec?.levels?.[column.name];
  const found = findSuspects(column, Array.isArray(order) ? order.map(String) : undefined, range);
  if (column.type === "text") return found;
  const known = table.warnings?.find((one) => one.column === column.name && one.values)?.values;
  const remaining = known?.filter((value) => column.values.includes(Number(value))) ?? [];
  return [...new Set([...remaining, ...found])];
}

/**
 * What a result says about the cells of the columns that its call `used`. Results are handed on, so
 * these warnings quote no row, and no cell but a suspect code.
 */
export function resultWarnings(
  table: Table,
  used: Set<string>,
  request: Ordering,
  ranges?: ReadonlyMap<string, Range>,
): Warning[] {
  const ofAllRows = (table.warnings ?? []).flatMap(({ step, column, shareable }): Warning[] =>
    step !== undefined && column === undefined && shareable
      ? [{ code: "assumed", message: shareable }]
      : [],
  );
  const ofColumns = table.columns
    .filter(({ name }) => used.has(name))
    .flatMap((column) => {
      const warnings: Warning[] = (table.warnings ?? []).flatMap((one) =>
        one.column === column.name && one.code !== "suspect-missing" && one.shareable
          ? [{ code: one.code, message: one.shareable }]
          : [],
      );
      const suspects = suspectsIn(column, table, request, ranges?.get(column.name));
      if (suspects.length === 0) return warnings;
      const { message } = suspectWarning(column.name, suspects);
      return [...warnings, { code: "assumed" as const, message }];
    });
  return [...ofAllRows, ...ofColumns];
}
