// The steps that prepare data, in words.
import type { Step, StepKind, StepReport, StepsByKind } from "ogive";
import { count, counted, listed } from "../text/format.js";
import { titleOf } from "./titles.js";

/** In the order of the menu. */
export const STEP_NAMES: Record<StepKind, string> = {
  keep: "Keep some rows",
  complete: "Keep complete rows",
  derive: "Compute a column",
  recode: "Recode or merge values",
  band: "Cut a number into bands",
  missing: "Mark values as missing",
  label: "Give a label and a unit",
  long: "Reshape from wide to long",
  split: "Split follow-up",
  join: "Join a second file",
};

export const kindOf = (step: Step) =>
  (Object.keys(STEP_NAMES) as StepKind[]).find((kind) => kind in step);

/** What a step does, as words with the user's own expression apart, if it has one. */
export type Wording = [words: string, code?: string];

const shown = (value: unknown) => (typeof value === "string" ? `“${value}”` : String(value));
const into = (name: string | undefined) => (name === undefined ? "" : ` as ${name}`);

function changesIn(to: StepsByKind["recode"]["to"]): string {
  const olds = (next: unknown) => Object.keys(to).filter((old) => to[old] === next);
  return [...new Set(Object.values(to))]
    .map((next) => `${listed(olds(next).map(shown))} to ${next === null ? "missing" : shown(next)}`)
    .join("; ");
}

/** Each follows its verb. */
const OBJECTS: { [Kind in StepKind]: (step: StepsByKind[Kind]) => Wording } = {
  keep: ({ keep }) => ["rows where", keep],
  complete: ({ complete }) => [`rows that have a value for ${listed(complete)}`],
  derive: ({ derive, as }) => [`${derive} as`, as],
  recode: (step) => [`${step.recode}${into(step.into)}: ${changesIn(step.to)}`],
  band: (step) => [`${step.band} at ${listed(step.at.map(String))}${into(step.into)}`],
  missing: ({ missing, codes }) => [`${listed(codes.map(shown))} as missing in ${missing}`],
  label: ({ label, as, unit }) => [`${label} as “${titleOf(label, { label: as, unit })}”`],
  long: ({ long, time }) => [
    `${Object.entries(long)
      .map(([name, parts]) => `${listed(parts)} as ${name}`)
      .join("; ")}, with a row for each ${time}`,
  ],
  split: ({ split, at, into: name }) => [
    `follow-up (${split}) at ${typeof at === "string" ? at : listed(at.map(String))}${into(name)}`,
  ],
  join: ({ join, by }) => [`${join} by ${listed([by].flat())}`],
};

const VERBS: Record<StepKind, [order: string, past: string]> = {
  keep: ["Keep", "kept"],
  complete: ["Keep", "kept"],
  derive: ["Compute", "computed"],
  recode: ["Recode", "recoded"],
  band: ["Cut", "cut"],
  missing: ["Treat", "treated"],
  label: ["Label", "labelled"],
  long: ["Stack", "stacked"],
  split: ["Split", "split"],
  join: ["Join", "joined"],
};

const objectOf = (kind: StepKind, step: Step) => (OBJECTS[kind] as (step: Step) => Wording)(step);

/** Undefined for a step that is not well formed, as one that was typed may be. */
export function stepWording(step: Step): Wording | undefined {
  try {
    const kind = kindOf(step) as StepKind;
    const [words, code] = objectOf(kind, step);
    return typeof (code ?? "") === "string" ? [`${VERBS[kind][0]} ${words}`, code] : undefined;
  } catch {
    return undefined;
  }
}

/** What became of the rows and cells, beside the count of rows that are left. */
export function effectOf({ removed, added, undecided, unmatched, changed }: StepReport): string {
  return [
    removed && `${count(removed)} removed`,
    undecided && `${count(undecided)} of them for a missing value`,
    added && `${count(added)} added`,
    unmatched && `${count(unmatched)} without a match`,
    changed && `${counted(changed, "cell")} changed`,
  ]
    .filter(Boolean)
    .join(", ");
}

/** For the methods paragraph. A label needs no mention. */
export function stepSentence(report: StepReport): string | undefined {
  const { kind, step, rowsBefore, rowCount, added, unmatched, undecided } = report;
  const share = `the ${count(rowCount)} of ${counted(rowsBefore, "row")}`;
  if ("label" in step) return undefined;
  if ("complete" in step) return `We kept ${share} that had a value for ${listed(step.complete)}.`;
  if ("keep" in step) {
    const gaps = undecided ? ` (for ${count(undecided)} others this was unknown)` : "";
    return `We kept ${share} where ${step.keep}${gaps}.`;
  }
  const notes = [
    unmatched && `${count(unmatched)} of ${counted(rowsBefore, "row")} had no match`,
    (added || rowCount !== rowsBefore) && `this gave ${counted(rowCount, "row")}`,
  ].filter(Boolean);
  const words = objectOf(kind, step).join(" ");
  return `We ${VERBS[kind][1]} ${[words, ...notes].join("; ")}.`;
}
