import type { Data, Table } from "../types/table.js";
import { Context } from "./context.js";
import { convert } from "./convert.js";
import { checkColumn, isTable, namesIn, shapeOf } from "./shape.js";

export function columnNames(data: Data): string[] {
  return isTable(data) ? namesIn(data) : shapeOf(data).names;
}

/**
 * The wanted columns of any data as a table. A `Float64Array` is shared, and never written to.
 * `factors` are known to hold labels, which a few rows such as "1", "2" and "3a" would not show.
 */
export function toTable(
  data: Data,
  wanted: (name: string) => boolean = () => true,
  factors: readonly string[] = [],
): Table {
  if (isTable(data)) {
    const isWanted = namesIn(data).map((name) => wanted(name));
    const columns = data.columns.filter((_, index) => isWanted[index]);
    for (const column of columns) checkColumn(column, data.rowCount);
    return { ...data, columns };
  }
  const shape = shapeOf(data);
  const context = new Context({ types: Object.fromEntries(factors.map((name) => [name, "text"])) });
  context.withoutFile = true;
  const names = shape.names.filter((name) => wanted(name));
  const { columns } = convert({ ...shape, names }, context);
  return { rowCount: shape.rowCount, columns, warnings: context.warnings };
}
