import { isRecord } from "../data/shape.js";
import { asOgiveError } from "../engine/failure.js";
import type { PrepareOptions, Step } from "../types/steps.js";
import type { Data, Table } from "../types/table.js";
import { checkCallOptions, plainCopy } from "./arguments.js";

/** A new table, made from `data` by each step in turn. Its `steps` say what each did. */
export async function prepare(
  data: Data,
  steps: readonly Step[],
  options: PrepareOptions = {},
): Promise<Table> {
  const { tables = {}, ...rest } = options ?? {};
  const call = checkCallOptions(isRecord(options as unknown) ? rest : options);
  const copied = plainCopy(steps, ["steps"]);
  // Loaded late, so that a page that prepares nothing does not download it.
  const { runSteps } = await import("../prepare/run.js");
  try {
    return await runSteps(data, copied, { tables, call });
  } catch (error) {
    call.signal?.throwIfAborted();
    throw asOgiveError(error);
  }
}
