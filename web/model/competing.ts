// The setting `competing`, as the form writes it: `cause == "death" | cause == "transplant"`.
import { splitCall, splitFormula, splitOn } from "./formula.js";
import { readStatus, writeStatus } from "./response.js";

/** The status column and event of a formula's `Surv()`, as far as they are plain. */
export function statusIn(formula: string): ReturnType<typeof readStatus> {
  const call = splitCall(splitFormula(formula).response);
  const hasStatus = call?.name === "Surv" && call.args.length > 1;
  return hasStatus ? readStatus(call.args.at(-1) ?? "") : {};
}

/** The values of `column` that compete. Undefined for a test that is beyond the form. */
export function competingValues(test: unknown, column: string | undefined): string[] | undefined {
  if (test === undefined) return [];
  const parts = splitOn(String(test), "|");
  const values = parts.flatMap((part) => {
    const status = readStatus(part);
    const isPlain = status.column === column && splitOn(part, "&").length === 1;
    return isPlain && status.value !== undefined ? [status.value] : [];
  });
  return values.length === parts.length ? values : undefined;
}

export const writeCompeting = (column: string, values: string[], isText: boolean) =>
  values.map((value) => writeStatus(column, value, isText)).join(" | ") || undefined;

/** What is left of the test once the formula has another status column or event. */
export function competingAfter(test: unknown, before: string, after: string): unknown {
  const { column } = statusIn(before);
  if (test === undefined || !competingValues(test, column)) return test;
  const now = statusIn(after);
  if (now.column !== column) return undefined;
  const kept = splitOn(String(test), "|").filter((part) => readStatus(part).value !== now.value);
  return kept.join(" | ") || undefined;
}
