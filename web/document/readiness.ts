import type { Spec, Table } from "ogive";
import { columnOf, type Tally, tally } from "../data/columns.js";
import { familyOf } from "../families/index.js";
import { BLANK, hasBlank, unfinished } from "../model/formula.js";
import { readGrouping } from "../model/grouping.js";
import { type Role, readDuration, readResponse, readStatus } from "../model/response.js";
import type { Draft } from "./draft.js";
import { orderingOf } from "./levels.js";
import { statusOf, unanswered } from "./status.js";

/** The value that means "event" in a standard coding: 0/1, 1/2 or true/false. */
export function standardEvent(values: Tally[]): string | undefined {
  const labels = values.map(({ label }) => label);
  const codings = [
    ["0", "1"],
    ["1", "2"],
    ["false", "true"],
  ];
  return codings.find((coding) => labels.every((label) => coding.includes(label)))?.[1];
}

function gapIn(role: Role, arg: string, table: Table): string | undefined {
  if (arg === BLANK) return `Choose a column for “${role.label}”.`;
  const duration = readDuration(arg);
  if (duration && !(duration.from && duration.to)) return "Choose both dates.";
  if (role.kind !== "status") return undefined;
  const { column: name, value } = readStatus(arg);
  const column = columnOf(table, name);
  const values = column && !column.fault && tally(column);
  if (!values) return undefined;
  const hasCodes = column.type === "text" && Boolean(column.numberCodes ?? column.stringCodes);
  const isFound = ({ label }: Tally) =>
    label.toLowerCase() === value?.toLowerCase() || Number(label) === Number(value);
  // A change of reading can take away the value that was chosen.
  const isChosen = value === undefined ? standardEvent(values) : hasCodes || values.some(isFound);
  return isChosen ? undefined : "Choose the value that means the event happened.";
}

/** What the user still has to choose. Anything else that is wrong is for the module to say. */
export function nextStep(draft: Draft, spec: Spec, table: Table): string | undefined {
  const fault = unfinished(spec.formula);
  if (fault) return `Finish the formula. ${fault}`;
  const response = readResponse(spec.formula, familyOf(spec).shapes);
  const gap = response?.shape.roles
    .map((role, i) => gapIn(role, response.args[i] ?? BLANK, table))
    .find(Boolean);
  if (gap) return gap;
  const doubted = unanswered(draft, statusOf(spec, table)?.others ?? [])[0];
  if (doubted !== undefined) return `Say whether “${doubted}” is censoring or a competing event.`;
  if (orderingOf(draft, spec, table)?.isSettled === false)
    return "Put the categories in order, and confirm it.";
  if (readGrouping(spec)?.column === BLANK)
    return "Choose the column that says which rows belong together.";
  if (hasBlank(String(spec.subset)))
    return "Finish the condition in “Use only some rows”, or remove it.";
  return hasBlank(spec.formula)
    ? `Put a column in place of the ${BLANK} in the formula.`
    : undefined;
}
