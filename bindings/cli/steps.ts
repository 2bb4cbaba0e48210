import { countOf } from "../data/text.js";
import { prepare, type Step, type StepReport, type Table } from "../index.js";
import { UsageError } from "./arguments.js";

type ReadBytes = (file: string) => Promise<Uint8Array>;

/** `given` is JSON, or the name of a file that holds it. A join names a file too. */
export async function applySteps(table: Table, given: string, read: ReadBytes): Promise<Table> {
  const json = /^\s*[[{]/.test(given) ? given : new TextDecoder().decode(await read(given));
  let steps: Step[];
  try {
    steps = JSON.parse(json);
  } catch (error) {
    throw new UsageError(`--steps is not valid JSON: ${(error as Error).message}.`);
  }
  const tables = new Map<string, Uint8Array>();
  for (const step of Array.isArray(steps) ? steps : []) {
    const { join } = (step ?? {}) as { join?: unknown };
    if (typeof join === "string") tables.set(join, await read(join));
  }
  return prepare(table, steps, { tables: Object.fromEntries(tables) });
}

export function flowLine(report: StepReport, index: number): string {
  const { kind, rowCount, removed, added, undecided, unmatched, changed } = report;
  const facts = [
    countOf(rowCount, "row"),
    removed && `${removed} removed${undecided ? ` (${undecided} for a missing test)` : ""}`,
    added && `${added} added`,
    unmatched && `${unmatched} without a match`,
    changed && `${countOf(changed, "cell")} changed`,
  ];
  return `step ${index + 1} (${kind}): ${facts.filter(Boolean).join(", ")}`;
}
