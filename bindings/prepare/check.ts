// Steps come from files and links as well as from code, so their shape is checked before use.
import { isRecord } from "../data/shape.js";
import { quote } from "../data/text.js";
import type { StepKind, StepsByKind } from "../types/steps.js";
import { refuse } from "./work.js";

interface Rule {
  expected: string;
  test(value: unknown): boolean;
  isOptional?: boolean;
}

const isName = (value: unknown) => typeof value === "string" && value.trim() !== "";
const isValue = (value: unknown) => isName(value) || Number.isFinite(value);
const isListOf = (value: unknown, test: (item: unknown) => boolean): value is unknown[] =>
  Array.isArray(value) && value.length > 0 && value.every(test);
const isSetOf = (value: unknown, test: (item: unknown) => boolean) =>
  isListOf(value, test) && new Set(value).size === value.length;
const isRecordOf = (value: unknown, test: (item: unknown) => boolean) =>
  isRecord(value) && isListOf(Object.values(value), test);
const areCuts = (value: unknown) =>
  isListOf(value, Number.isFinite) &&
  (value as number[]).every((cut, i, all) => i === 0 || cut > (all[i - 1] as number));

const rule = (expected: string, test: Rule["test"]): Rule => ({ expected, test });
const optional = (given: Rule): Rule => ({ ...given, isOptional: true });

const NAME = rule("the name of a column", isName);
const NAMES = rule("a list of different columns", (value) => isSetOf(value, isName));
const KEY = rule("a column, or a list of them", (value) => isName(value) || NAMES.test(value));
const TEXT = optional(rule("text", isName));
const FLAG = optional(rule("true or false", (value) => typeof value === "boolean"));

const RULES: { [Kind in StepKind]: Record<keyof StepsByKind[Kind], Rule> } = {
  keep: { keep: rule('a test in quotes, such as "age >= 40"', isName) },
  complete: { complete: NAMES },
  derive: { derive: NAME, as: rule('an expression in quotes, such as "time / 365.25"', isName) },
  recode: {
    recode: NAME,
    to: rule('old values with their new ones, such as {"M": "male", "?": null}', (value) =>
      isRecordOf(value, (item) => item === null || isValue(item)),
    ),
    into: optional(NAME),
  },
  band: {
    band: NAME,
    at: rule("a list of increasing numbers", areCuts),
    right: FLAG,
    labels: optional(rule("a list of different texts", NAMES.test)),
    into: optional(NAME),
  },
  missing: {
    missing: NAME,
    codes: rule('a list of values, such as [999, "unknown"]', (value) => isListOf(value, isValue)),
  },
  label: { label: NAME, as: TEXT, unit: TEXT },
  long: {
    long: rule('new columns with those that they stack, such as {"pain": ["p1", "p2"]}', (value) =>
      isRecordOf(value, NAMES.test),
    ),
    time: NAME,
    times: optional(
      rule(
        "a list of different numbers, or of different texts",
        (value) => isSetOf(value, Number.isFinite) || isSetOf(value, isName),
      ),
    ),
    id: optional(NAME),
  },
  split: {
    split: NAME,
    event: NAME,
    at: rule("a list of increasing times, or a column", (value) => isName(value) || areCuts(value)),
    into: NAME,
    entry: optional(NAME),
    censored: optional(rule("one value of the status", isValue)),
    id: optional(NAME),
  },
  join: {
    join: rule('the name of a table, which the call gives in "tables"', isName),
    by: KEY,
    on: optional(KEY),
    columns: optional(NAMES),
    prefix: TEXT,
    unmatched: optional(rule('"keep" or "drop"', (value) => value === "keep" || value === "drop")),
    many: FLAG,
    read: optional(rule("options of readTable", isRecord)),
  },
};

const KINDS = Object.keys(RULES) as StepKind[];

/** What kind of step this is. Fails unless it has that kind's keys and no others. */
export function checkStep(step: unknown): StepKind {
  const given = isRecord(step) ? Object.keys(step).filter((key) => step[key] !== undefined) : [];
  const [kind, ...others] = KINDS.filter((one) => given.includes(one));
  if (!isRecord(step) || kind === undefined || others.length > 0) {
    refuse(
      "bad-option",
      `A step is an object with exactly one of the keys ${KINDS.join(", ")}, as in {"keep": "age >= 40"}.`,
    );
  }
  const rules: Record<string, Rule> = RULES[kind];
  const unknown = given.find((key) => !Object.hasOwn(rules, key));
  if (unknown !== undefined) {
    const keys = Object.keys(rules).join(", ");
    refuse("bad-option", `${quote(unknown)} has no meaning here. This step takes ${keys}.`);
  }
  for (const [key, { expected, test, isOptional }] of Object.entries(rules)) {
    if (given.includes(key) ? !test(step[key]) : !isOptional)
      refuse("bad-option", `${quote(key)} must be ${expected}.`);
  }
  return kind;
}
