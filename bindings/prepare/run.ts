import { hasSimilar } from "../data/text-column.js";
import { toTable } from "../data/to-table.js";
import { OgiveError } from "../errors.js";
import type { Step, StepKind, StepsByKind } from "../types/steps.js";
import type { Data, MissingMark, Table, TableWarning } from "../types/table.js";
import { checkStep } from "./check.js";
import { placeOf } from "./columns.js";
import { band, complete, derive, keep } from "./expressions.js";
import { join } from "./join.js";
import { long } from "./long.js";
import { split } from "./split.js";
import { label, markMissing, recode } from "./values.js";
import { refuse, type Setting, Work } from "./work.js";

type Apply<Given> = (work: Work, step: Given) => void | Promise<void>;

const STEPS: { [Kind in StepKind]: Apply<StepsByKind[Kind]> } = {
  keep,
  complete,
  derive,
  recode,
  band,
  missing: markMissing,
  label,
  long,
  split,
  join,
};

/** A warning of a suspect code, or of two spellings, goes once they have. */
function stillTrue(warning: TableWarning, { columns }: Table): boolean {
  if (warning.column === undefined) return true;
  const column = columns.find(({ name }) => name === warning.column);
  if (warning.code === "similar-labels")
    return column?.type === "text" && hasSimilar(column.labels);
  if (!column || !warning.values) return column !== undefined;
  const holds = (value: MissingMark) =>
    column.type === "text" ? placeOf(column, value) >= 0 : column.values.includes(Number(value));
  return warning.values.some(holds);
}

async function runStep(before: Table, step: Step, kind: StepKind, setting: Setting) {
  if (before.rowCount === 0) refuse("no-variation", "The data has no rows.");
  const work = new Work(before, setting);
  await (STEPS[kind] as Apply<Step>)(work, step);
  const { table, counts } = work;
  const steps = [
    ...(before.steps ?? []),
    {
      kind,
      step,
      rowsBefore: before.rowCount,
      ...counts,
      added: table.rowCount - before.rowCount + counts.removed,
      rowCount: table.rowCount,
      reads: [...work.reads],
      writes: [...work.writes],
    },
  ];
  const warnings = [
    ...(table.warnings ?? []).filter((warning) => stillTrue(warning, table)),
    ...work.warnings.map((warning) => ({ ...warning, step: steps.length })),
  ];
  return { ...table, steps, warnings };
}

/** Steps count on from those that made `data`, as its report lists them. */
export async function runSteps(data: Data, steps: readonly Step[], setting: Setting) {
  if (!Array.isArray(steps))
    refuse("bad-option", 'The steps must be a list, such as [{"keep": "age >= 40"}].');
  let table = toTable(data);
  table.steps ??= [];
  for (const step of steps) {
    setting.call.signal?.throwIfAborted();
    let place = `Step ${(table.steps?.length ?? 0) + 1}`;
    try {
      const kind = checkStep(step);
      place += ` (${kind})`;
      table = await runStep(table, step, kind, setting);
    } catch (cause) {
      if (!(cause instanceof OgiveError)) throw cause;
      const message = cause.message
        .replace(/^The formula\b/, "The expression")
        .replace("write ~ between outcome and predictors, and == to", "write == to")
        .replace("join terms with +,", "put text in quotes,");
      throw new OgiveError(cause.code, `${place}: ${message}`, { cause });
    }
  }
  return table;
}
