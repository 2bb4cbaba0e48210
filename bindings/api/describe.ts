import { columnNames } from "../data/to-table.js";
import { asOgiveError } from "../engine/failure.js";
import type { DescribeSpec, Description } from "../types/description.js";
import type { CallOptions } from "../types/spec.js";
import type { Data } from "../types/table.js";
import { compute } from "./compute.js";

/** The baseline table: each variable overall and by group, plain or weighted by a survey design. */
export async function describe(
  data: Data,
  spec: DescribeSpec = {},
  callOptions?: CallOptions,
): Promise<Description> {
  let columns: string[];
  try {
    // Only the columns that a request mentions are sent to the engine.
    columns = spec?.variables === undefined ? columnNames(data) : [];
  } catch (error) {
    throw asOgiveError(error);
  }
  return compute("describe", { data, spec, columns }, callOptions);
}
