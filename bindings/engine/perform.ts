import { labelsOf } from "../data/column-labels.js";
import { resultWarnings } from "../data/result-warnings.js";
import type { Range } from "../data/suspect-numbers.js";
import { readTable } from "../read/read-table.js";
import type { Warning } from "../types/fit.js";
import { asOgiveError } from "./failure.js";
import { runOnInstance } from "./instance.js";
import type { EngineTable, Outcome, ProgressListener, Selection, Task } from "./protocol.js";
import { Sharing } from "./sharing.js";

/** The engine announces a long call in a report whose iteration is -1. */
function keepingNotice(onProgress: ProgressListener): ProgressListener {
  let notice: string | undefined;
  return (progress) => {
    if (progress.iteration >= 0) return onProgress(notice ? { ...progress, notice } : progress);
    notice = progress.stage;
    onProgress({ stage: "Starting", iteration: 0, logLik: Number.NaN, notice });
  };
}

/** Carries out a task on this thread. It never rejects, and `onProgress` must not throw. */
export async function perform(task: Task, onProgress: ProgressListener): Promise<Outcome> {
  try {
    if (task.kind === "read") return { result: await readTable(...task.args) };
    const used = new Set<string>();
    const ranges = new Map<string, Range>();
    const data = task.data && engineTable(task.data, used, ranges);
    const sharing = task.sharing ? new Sharing(task.sharing) : null;
    const outcome = await runOnInstance(
      task.operation,
      task.request,
      data,
      keepingNotice(onProgress),
      sharing,
    );
    if (task.data && "result" in outcome) {
      const { warnings } = outcome.result as { warnings?: Warning[] };
      warnings?.unshift(...resultWarnings(task.data.table, used, task.request, ranges));
      if (warnings) Object.assign(outcome.result as object, labelsOf(task.data.table, used));
    }
    return outcome;
  } catch (error) {
    const { code, message } = asOgiveError(error);
    return { error: { code, message } };
  }
}

/** Notes in `used` the columns that C++ reads, which are fewer than a selection holds. */
function engineTable(
  { table, names }: Selection,
  used: Set<string>,
  ranges: Map<string, Range>,
): EngineTable {
  const columns = new Map(table.columns.map((column) => [column.name, column]));
  return {
    rowCount: table.rowCount,
    rowNumbers: table.rowNumbers,
    names,
    noteRange: (name, least, most) => ranges.set(name, { least, most }),
    column: (name) => {
      used.add(name);
      return (
        columns.get(name) ?? {
          name,
          type: "number",
          values: new Float64Array(),
          fault: { code: "internal", message: `Column ${name} was not passed to the engine.` },
        }
      );
    },
  };
}
