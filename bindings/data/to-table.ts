import type { Data, Table } from "../types/table.js";
import { Context } from "./context.js";
import { convert } from "./convert.js";
import { checkColumn, isTable, shapeOf } from "./shape.js";

export function columnNames(data: Data): string[] {
  return isTable(data) ? data.columns.map((column) => column.name) : shapeOf(data).names;
}

/** The wanted columns of any data as a table. A `Float64Array` is shared, and never written to. */
export function toTable(data: Data, wanted: (name: string) => boolean = () => true): Table {
  if (isTable(data)) {
    const columns = data.columns.filter((column) => wanted(column.name));
    for (const column of columns) checkColumn(column, data.rowCount);
    return { ...data, columns };
  }
  const shape = shapeOf(data);
  const context = new Context({});
  const names = shape.names.filter((name) => wanted(name));
  const { columns } = convert({ ...shape, names }, context);
  return { rowCount: shape.rowCount, columns, warnings: context.warnings };
}
