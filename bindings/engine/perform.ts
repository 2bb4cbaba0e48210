import { readTable } from "../read/read-table.js";
import { asOgiveError } from "./failure.js";
import { runOnInstance } from "./instance.js";
import type { EngineTable, Outcome, ProgressListener, Selection, Task } from "./protocol.js";
import { Sharing } from "./sharing.js";

/** Carries out a task on this thread. It never rejects, and `onProgress` must not throw. */
export async function perform(task: Task, onProgress: ProgressListener): Promise<Outcome> {
  try {
    if (task.kind === "read") return { result: await readTable(...task.args) };
    const data = task.data && engineTable(task.data);
    const sharing = task.sharing ? new Sharing(task.sharing) : null;
    return await runOnInstance(task.operation, task.request, data, onProgress, sharing);
  } catch (error) {
    const { code, message } = asOgiveError(error);
    return { error: { code, message } };
  }
}

function engineTable({ table, names }: Selection): EngineTable {
  const columns = new Map(table.columns.map((column) => [column.name, column]));
  return {
    rowCount: table.rowCount,
    rowNumbers: table.rowNumbers,
    names,
    column: (name) =>
      columns.get(name) ?? {
        name,
        type: "number",
        values: new Float64Array(),
        fault: { code: "internal", message: `Column ${name} was not passed to the engine.` },
      },
  };
}
