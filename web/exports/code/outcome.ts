// The left side of a formula, as plain columns.
import type { Fit, Table } from "ogive";
import { columnOf, extent } from "../../data/columns.js";
import { evaluate, type Scope } from "./expressions.js";
import { argumentsOf, isCall, parse, type Syntax } from "./syntax.js";
import {
  apply,
  asNumber,
  asTest,
  byPlace,
  choice,
  constant,
  isKnown,
  lacks,
  stored,
  type Value,
} from "./values.js";

/** A plain outcome has `value`. A time has `time` and `event` if it is only ever cut short, and otherwise `low` and `high`. */
export type Role = "value" | "entry" | "time" | "event" | "rival" | "low" | "high";
export type Outcome<T> = Partial<Record<Role, T>>;

function statusOf(node: Syntax | undefined, scope: Scope, table: Table): Value {
  if (!node) return constant(1);
  const status = asNumber(evaluate(node, scope));
  const found = node.kind === "name" ? columnOf(table, node.text) : undefined;
  const countsFromOne = found?.type === "number" && extent(found).max === 2;
  return countsFromOne ? apply("==", status, 2) : status;
}

function censored(left: Syntax, scope: Scope, table: Table): Outcome<Value> {
  const number = (node?: Syntax) => asNumber(evaluate(node as Syntax, scope));
  if (isCall(left, "Interval")) {
    const [low, high, entry] = argumentsOf(left, "lo hi entry");
    return { low: number(low), high: number(high), ...(entry && { entry: number(entry) }) };
  }
  if (!isCall(left, "Surv")) return { time: number(left), event: constant(1) };
  const [first, second, third, type] = argumentsOf(left, "time time2 event type");
  const time = number(first);
  if (type?.text === "interval2") return { low: time, high: number(second) };
  if (type?.text === "interval") {
    const is = (code: number) => apply("==", number(third), code);
    return {
      low: choice(is(2), null, time),
      high: choice(is(0), null, choice(is(3), number(second), time)),
    };
  }
  const event = statusOf(third ?? second, scope, table);
  if (type?.text === "left")
    return { low: choice(event, time, null), high: choice(isKnown(event), time, null) };
  return second && third ? { entry: time, time: number(second), event } : { time, event };
}

/** An event counts at the end of its period, and anything else at the start. */
function grouped(
  { entry, time, event, ...rest }: Outcome<Value>,
  breaks: number | readonly number[],
): Outcome<Value> {
  if (!time || !event) return lacks("periods with an outcome that is an interval");
  const ends = typeof breaks === "number" ? [] : breaks.filter((end) => end > 0);
  const band = (at: Value, right: number) => apply("band", at, apply("list", ...ends), right);
  const multiple = (op: string, at: Value, slack: number) =>
    apply(op, apply(slack < 0 ? "-" : "+", apply("/", at, breaks as number), Math.abs(slack)));
  const down = (at: Value) =>
    typeof breaks === "number"
      ? apply("*", multiple("floor", at, 1e-9), breaks)
      : byPlace(band(at, 0), [0, ...ends]);
  const up =
    typeof breaks === "number"
      ? apply("*", apply("pmax", multiple("ceiling", time, -1e-9), 1), breaks)
      : byPlace(band(time, 1), ends);
  const ifNoEvent = rest.rival ? choice(rest.rival, up, down(time)) : down(time);
  return {
    ...rest,
    ...(entry && { entry: down(entry) }),
    time: choice(event, up, ifNoEvent),
    event,
  };
}

export function outcomeOf({ spec }: Fit, scope: Scope, table: Table): Outcome<Value> {
  const left = parse(spec.formula).args[0] as Syntax;
  if (isCall(left, "cbind")) lacks("several outcomes in one model");
  if (["ordinal", "multinomial", "gee"].includes(spec.model)) {
    if (isCall(left, "Interval")) lacks("a category that is known only to lie in a range");
    return { value: stored(evaluate(left, scope)) };
  }
  const outcome = censored(left, scope, table);
  if (spec.competing) outcome.rival = asTest(asNumber(evaluate(parse(spec.competing), scope)));
  const hasPeriods = spec.model === "discrete-hazard" || spec.baseline === "step";
  return hasPeriods && spec.breaks !== undefined ? grouped(outcome, spec.breaks) : outcome;
}

/** The outcome of the model for the competing events. */
export const rivalOf = (outcome: Outcome<string>): Outcome<string> => ({
  ...outcome,
  event: outcome.rival,
});
