import { toTable } from "../data/to-table.js";
import type { Fit, Warning } from "../types/fit.js";
import type { SimulateOptions, Simulation } from "../types/simulation.js";
import type { CallOptions, Spec } from "../types/spec.js";
import type { Column, Data } from "../types/table.js";
import { compute } from "./compute.js";
import { textFactors } from "./select-columns.js";

interface DrawnColumn {
  name: string;
  /** With `labels`, places among them. */
  values: number[];
  labels?: string[];
}

interface Draws {
  /** For each drawn row, its row in the data. */
  rows: number[];
  columns: DrawnColumn[];
  /** Columns of the old outcome that the drawn ones leave out of date. */
  replaced: string[];
  spec: Spec;
  warnings: Warning[];
}

/** Draws a new outcome from a fit for each row of `data`, with new random effects. */
export async function simulate(
  fit: Fit,
  data: Data,
  options: SimulateOptions = {},
  callOptions?: CallOptions,
): Promise<Simulation> {
  const draws = await compute<Draws>("simulate", { fit, data, options }, callOptions);
  const { rows, replaced, spec, warnings } = draws;
  const given = toTable(data, (name) => !replaced.includes(name), textFactors(fit));
  const columns = new Map(given.columns.map((column) => [column.name, gather(column, rows)]));
  for (const drawn of draws.columns) columns.set(drawn.name, asColumn(drawn));
  if (spec.weights !== undefined) {
    const values = new Float64Array(rows.length).fill(1);
    columns.set(spec.weights, { name: spec.weights, type: "number", values });
  }
  return { data: { rowCount: rows.length, columns: [...columns.values()] }, spec, warnings };
}

function gather(column: Column, rows: number[]): Column {
  return column.type === "number"
    ? { ...column, values: Float64Array.from(rows, (row) => column.values[row] ?? Number.NaN) }
    : { ...column, codes: Int32Array.from(rows, (row) => column.codes[row] ?? -1) };
}

function asColumn({ name, values, labels }: DrawnColumn): Column {
  return labels
    ? { name, type: "text", codes: Int32Array.from(values), labels, ordered: true }
    : { name, type: "number", values: Float64Array.from(values) };
}
