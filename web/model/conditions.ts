// A test of rows is one string, which menus can edit while it is simple conditions joined by &.
import { BLANK, nameIn, quoteName, splitCall, splitOn } from "./formula.js";

export const COMPARISONS = ["==", "!=", ">=", "<=", ">", "<"];

export interface Condition {
  column?: string;
  /** A comparison, or else `known` or `missing`. */
  relation: string;
  /** As it is written in the test. */
  value: string;
}

export const NEW_CONDITION: Condition = { relation: "==", value: BLANK };

const LITERAL = /^(\?|-?[\d.]+(e[+-]?\d+)?|"(\\.|[^"\\])*"|as\.Date\("[^"]*"\))$/;

function conditionIn(text: string): Condition | undefined {
  const named = (part: string, rest: Omit<Condition, "column">) => {
    const column = nameIn(part);
    return column === undefined && part !== BLANK ? undefined : { column, ...rest };
  };
  const call = splitCall(text.replace(/^!/, ""));
  if (call?.name === "is.na" && call.args.length === 1) {
    const relation = text.startsWith("!") ? "known" : "missing";
    return named(call.args[0] ?? "", { relation, value: BLANK });
  }
  for (const relation of COMPARISONS) {
    const [left = "", value = "", ...more] = splitOn(text, relation);
    if (LITERAL.test(value) && more.length === 0) return named(left, { relation, value });
  }
  return undefined;
}

/** Undefined if the test is more than menus can show. */
export function conditionsIn(test: string): Condition[] | undefined {
  if (test.trim() === "") return [];
  const conditions = splitOn(test, "&").map(conditionIn);
  return conditions.every((one) => one !== undefined) ? conditions : undefined;
}

export const testOf = (conditions: Condition[]) =>
  conditions
    .map(({ column, relation, value }) => {
      const name = column === undefined ? BLANK : quoteName(column);
      if (COMPARISONS.includes(relation)) return `${name} ${relation} ${value}`;
      return `${relation === "known" ? "!" : ""}is.na(${name})`;
    })
    .join(" & ");
