import type { Column, Spec, Table } from "ogive";
import { columnOf, type Tally, tally } from "../data/columns.js";
import { familyOf } from "../families/index.js";
import { BLANK, nameIn, splitFormula } from "../model/formula.js";
import { readGrouping } from "../model/grouping.js";
import { isOrdered, type Role, readDuration, readResponse, readStatus } from "../model/response.js";
import { levelsOf } from "../model/spec.js";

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

/** The order of labels is never assumed. */
export const needsOrder = (spec: Spec, column: Column) =>
  column.type === "text" &&
  !column.ordered &&
  column.labels.length > 2 &&
  !levelsOf(spec, column.name);

function gapIn(role: Role, arg: string, spec: Spec, table: Table): string | undefined {
  if (arg === BLANK) return `Choose a column for “${role.label}”.`;
  const duration = readDuration(arg);
  if (duration && !(duration.from && duration.to)) return "Choose both dates.";
  const column = columnOf(table, nameIn(arg));
  if (!column || column.fault) return undefined;
  const values = tally(column);
  if (role.kind === "status" && values && readStatus(arg).value === undefined) {
    return standardEvent(values) ? undefined : "Choose the value that means the event happened.";
  }
  if (isOrdered(role, spec) && values && needsOrder(spec, column)) {
    return "Put the categories in order, and confirm it.";
  }
  return undefined;
}

/** What the user still has to choose. Anything else that is wrong is for the module to say. */
export function nextStep(spec: Spec, table: Table): string | undefined {
  const { shape, args } = readResponse(spec.formula, familyOf(spec).shapes);
  const { response } = splitFormula(spec.formula);
  const isUnknownShape = args.every((arg) => arg === BLANK) && !/^$|\?/.test(response);
  if (isUnknownShape) return undefined;
  const gap = shape.roles
    .map((role, i) => gapIn(role, args[i] ?? BLANK, spec, table))
    .find(Boolean);
  if (gap) return gap;
  if (readGrouping(spec)?.column === BLANK)
    return "Choose the column that says which rows belong together.";
  return spec.serial && !spec.time ? "Choose a column for “Time step”." : undefined;
}
