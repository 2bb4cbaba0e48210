import { isTable } from "../data/shape.js";
import { dispatch } from "../engine/dispatch.js";
import { asOgiveError } from "../engine/failure.js";
import type { ComputeTask } from "../engine/protocol.js";
import type { CallOptions } from "../types/spec.js";
import type { Data } from "../types/table.js";
import { checkCallOptions, plainCopy } from "./arguments.js";
import { selectColumns } from "./select-columns.js";
import { checkWholeFit } from "./whole-fit.js";

/** An operation's named arguments. One that reads data has the key `data`. */
type Arguments = { data?: Data } & Record<string, unknown>;

/** Runs an operation of the C++ engine, which validates the arguments. */
export async function compute<Result>(
  operation: string,
  args: Arguments,
  callOptions?: CallOptions,
): Promise<Result> {
  return dispatch<Result>(toTask(operation, args), checkCallOptions(callOptions));
}

function toTask(operation: string, args: Arguments): ComputeTask {
  try {
    const { data, ...rest } = args;
    const request = plainCopy(rest);
    if ("fit" in args) checkWholeFit(request.fit);
    if (Array.isArray(request.fits)) request.fits.forEach(checkWholeFit);
    const selection = "data" in args ? selectColumns(data as Data, request) : null;
    const steps = (isTable(data) && data.steps) || [];
    const rowsRemoved = steps.reduce((sum, { removed }) => sum + removed, 0);
    if (rowsRemoved > 0) request.rowsRemoved = rowsRemoved;
    return { kind: "compute", operation, request, data: selection };
  } catch (error) {
    throw asOgiveError(error);
  }
}
