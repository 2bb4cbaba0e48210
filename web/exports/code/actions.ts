// The steps of a recipe, as the few actions that a script in either language is made of.
import type { Column, Step, StepKind, StepReport, StepsByKind, Table } from "ogive";
import { columnOf } from "../../data/columns.js";
import { evaluate, type Scope } from "./expressions.js";
import type { Names } from "./names.js";
import { type Source, sourceOf } from "./source.js";
import { parse } from "./syntax.js";
import {
  allOf,
  apply,
  asNumber,
  asTest,
  asText,
  bandOf,
  byPlace,
  type Constant,
  choice,
  column,
  constant,
  isKnown,
  lacks,
  lookup,
  meaning,
  stored,
  type Value,
} from "./values.js";

export type Action =
  | { do: "say"; text: string }
  | { do: "assign"; name: string; value: Value; replaces?: boolean }
  | { do: "keep"; test: Value }
  /** Repeats each row. `row` numbers the rows as they were, and `piece` the copies of each. */
  | { do: "repeat"; times: Value; row: string; piece: string }
  | { do: "label"; name: string; text: string }
  | { do: "join"; source: Source; keys: string[]; keepsAll: boolean }
  | { do: "count"; rows: number };

export const assign = (name: string, value: Value): Action => ({
  do: "assign",
  name,
  value: stored(value),
});

export const scopeOf =
  (table: Table, names: Names): Scope =>
  (name) => {
    const found = columnOf(table, name);
    return (
      found && {
        ...column(names.of(name), found.type),
        ...(found.type === "text" && { coding: found }),
      }
    );
  };

export interface Setting {
  names: Names;
  before: Table;
  after: Table;
  report: StepReport;
  /** The second file of a join. */
  second?: Table;
}

function valueIn({ before, names }: Setting, name: string): Value {
  return scopeOf(before, names)(name) as Value;
}

/** Gives a column of the step's result the type that it has there. */
function make({ before, after, names }: Setting, name: string, value: Value): Action {
  const isNumber = columnOf(after, name)?.type === "number";
  const typed = !isNumber
    ? asText(value)
    : value.type === "text"
      ? apply("as.numeric", value)
      : stored(value);
  return {
    do: "assign",
    name: names.of(name),
    value: typed,
    replaces: columnOf(before, name) !== undefined,
  };
}

function changed(
  setting: Setting,
  name: string,
  changes: [string, Constant][],
  into: string,
): Action[] {
  const value = valueIn(setting, name);
  const isDate = (old: string) => value.type === "number" && /^\d{4}-\d\d-\d\d$/.test(old);
  const pairs = changes
    .map(([old, next]): [Constant, Constant] => [
      isDate(old) ? Date.parse(old) / 86_400_000 : meaning(value, old),
      next,
    ])
    .filter(([old]) => old !== null);
  return [make(setting, into, pairs.length > 0 ? lookup(value, pairs, value) : value)];
}

export interface Spell {
  entry: string;
  exit: string;
  /** Names for the columns that a split makes. `period` counts from 1. */
  row: string;
  period: string;
}

/** Cuts (entry, exit] at these times. The test that it gives is for a row's last piece. */
export function splitAt(cuts: readonly number[], spell: Spell, names: Names): [Action[], Value] {
  const [entry, exit, period] = [column(spell.entry), column(spell.exit), column(spell.period)];
  const [pieces, piece] = [names.fresh("pieces"), names.fresh("piece")];
  const isLast = apply("==", column(piece), column(pieces));
  const spanned = apply("+", apply("-", bandOf(exit, cuts, true), period), 1);
  const actions: Action[] = [
    assign(spell.period, choice(isKnown(exit), bandOf(entry, cuts, false), null)),
    assign(pieces, choice(isKnown(period), apply("pmax", spanned, 1), 1)),
    { do: "repeat", times: column(pieces), row: spell.row, piece },
    assign(spell.period, apply("-", apply("+", period, column(piece)), 1)),
    assign(
      spell.entry,
      choice(apply("==", column(piece), 1), entry, byPlace(apply("-", period, 1), cuts)),
    ),
    assign(spell.exit, choice(isLast, exit, byPlace(period, cuts))),
  ];
  return [actions, isLast];
}

function splitAtOnset(onset: Value, spell: Spell, names: Names): [Action[], Value] {
  const [entry, exit] = [column(spell.entry), column(spell.exit)];
  const [pieces, piece] = [names.fresh("pieces"), names.fresh("piece")];
  const isLast = apply("==", column(piece), column(pieces));
  const isWhole = allOf([isKnown(entry), isKnown(exit)]);
  const isReached = allOf([isKnown(onset), apply("<", onset, exit)]);
  const actions: Action[] = [
    assign(pieces, choice(allOf([isWhole, isReached, apply(">", onset, entry)]), 2, 1)),
    { do: "repeat", times: column(pieces), row: spell.row, piece },
    assign(spell.period, choice(isWhole, allOf([isReached, isLast]), null)),
    assign(spell.entry, choice(apply("==", column(piece), 1), entry, onset)),
    assign(spell.exit, choice(isLast, exit, onset)),
  ];
  return [actions, isLast];
}

const labelsIn = (table: Table, name: string) => {
  const found = columnOf(table, name);
  return found?.type === "text" ? found.labels : [];
};

function split(step: StepsByKind["split"], setting: Setting): Action[] {
  const { names, after } = setting;
  const spell = {
    entry: names.of(step.entry ?? "start"),
    exit: names.of(step.split),
    row: step.id === undefined ? names.fresh("row") : names.of(step.id),
    period: names.of(step.into),
  };
  const [actions, isLast] =
    typeof step.at === "string"
      ? splitAtOnset(valueIn(setting, step.at), spell, names)
      : splitAt(step.at, spell, names);
  const event = valueIn(setting, step.event);
  const censored = meaning(
    event,
    step.censored ?? event.coding?.labels.find((label) => /^false$/i.test(label)) ?? 0,
  );
  const labels = labelsIn(after, step.into);
  return [
    ...(step.entry === undefined ? [assign(spell.entry, constant(0))] : []),
    ...actions,
    assign(
      names.of(step.event),
      choice(apply("|", isLast, apply("is.na", event)), event, censored),
    ),
    ...(labels.length > 0 ? [assign(spell.period, byPlace(column(spell.period), labels))] : []),
  ];
}

function long(step: StepsByKind["long"], setting: Setting): Action[] {
  const { names } = setting;
  const groups = Object.entries(step.long);
  const piece = names.fresh("occasion");
  const row = step.id === undefined ? names.fresh("row") : names.of(step.id);
  // A stacked column may take the name of a part of another, so all are worked out first.
  const isReused = groups.some(([, parts]) =>
    parts.some((part) => part === step.time || Object.hasOwn(step.long, part)),
  );
  const stacks = groups.map(([name, parts]) => {
    const values = parts.map((part) => valueIn(setting, part));
    const value = values.reduceRight((rest, part, k) =>
      choice(apply("==", column(piece), k + 1), part, rest),
    );
    return { name, value, held: names.fresh(name) };
  });
  return [
    { do: "repeat", times: constant(groups[0]?.[1].length ?? 1), row, piece },
    ...(isReused ? stacks.map(({ held, value }) => assign(held, value)) : []),
    ...stacks.map(({ name, value, held }) =>
      make(setting, name, isReused ? column(held, value.type) : value),
    ),
    make(setting, step.time, step.times ? byPlace(column(piece), step.times) : column(piece)),
  ];
}

function join(step: StepsByKind["join"], setting: Setting): Action[] {
  const { names, report, second = lacks("a join whose second file is not here") } = setting;
  const [by, on] = [[step.by].flat(), [step.on ?? step.by].flat()];
  const wanted = new Map(
    report.writes.map((name) => [name.slice(step.prefix?.length ?? 0), names.of(name)]),
  );
  const actions: Action[] = [];
  const asNumbers: string[] = [];
  const keys = by.map((name, k) => {
    const own = valueIn(setting, name);
    const isAlike = own.type === columnOf(second, on[k])?.type;
    const key = isAlike ? names.of(name) : names.fresh(`${name} key`);
    // Text such as 007 matches the number 7.
    if (!isAlike) {
      actions.push(assign(key, asNumber(own)));
      asNumbers.push(on[k] as string);
    }
    wanted.set(on[k] as string, key);
    return key;
  });
  const retyped = (one: Column): Column =>
    one.type === "text" && asNumbers.includes(one.name)
      ? {
          name: one.name,
          type: "number",
          values: Float64Array.from(one.codes, (code) => Number(one.labels[code])),
        }
      : one;
  const source = sourceOf(
    step.join,
    { ...second, columns: second.columns.map(retyped) },
    step.read ?? {},
    wanted,
  );
  return [...actions, { do: "join", source, keys, keepsAll: step.unmatched !== "drop" }];
}

const computed = (text: string, { before, names }: Setting) =>
  evaluate(parse(text), scopeOf(before, names));

const STEPS: { [Kind in StepKind]: (step: StepsByKind[Kind], setting: Setting) => Action[] } = {
  keep: ({ keep }, setting) => [{ do: "keep", test: asTest(asNumber(computed(keep, setting))) }],
  complete: ({ complete }, setting) => [
    { do: "keep", test: allOf(complete.map((name) => isKnown(valueIn(setting, name)))) },
  ],
  derive: ({ derive, as }, setting) => [make(setting, derive, computed(as, setting))],
  recode: ({ recode, to, into = recode }, setting) =>
    changed(setting, recode, Object.entries(to), into),
  missing: ({ missing, codes }, setting) =>
    changed(
      setting,
      missing,
      codes.map((code) => [String(code), null]),
      missing,
    ),
  band: ({ band, at, right = false, into = band }, setting) => [
    make(
      setting,
      into,
      byPlace(bandOf(valueIn(setting, band), at, right), labelsIn(setting.after, into)),
    ),
  ],
  label: ({ label, as = label, unit }, { names }) => [
    { do: "label", name: names.of(label), text: unit ? `${as} (${unit})` : as },
  ],
  long,
  split,
  join,
};

export function actionsOf(setting: Setting): Action[] {
  const { kind, step, rowsBefore, rowCount } = setting.report;
  const write = STEPS[kind] as ((step: Step, setting: Setting) => Action[]) | undefined;
  const actions = write?.(step, setting) ?? lacks(`the step “${kind}”`);
  return rowCount === rowsBefore && kind !== "keep"
    ? actions
    : [...actions, { do: "count", rows: rowCount }];
}
