// From the syntax of an expression to its value, with labels, codes and types settled.
import { argumentsOf, flagOf, isCall, type Syntax } from "./syntax.js";
import {
  apply,
  asNumber,
  asTest,
  asText,
  bandOf,
  byPlace,
  type Constant,
  choice,
  constant,
  lacks,
  lookup,
  meaning,
  stored,
  type Value,
} from "./values.js";

/** Gives a column of the table, if there is one of that name. */
export type Scope = (name: string) => Value | undefined;

const NAMED = new Map([
  ["NA", null],
  ["Inf", Infinity],
  ["T", 1],
  ["F", 0],
]);
const FACTORS = ["factor", "ordered", "as.factor", "as.ordered", "relevel", "labelled"];
const OPERATIONS = new Map<string, (a: number, b: number) => number>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["/", (a, b) => a / b],
]);

/** The items of a list that does not depend on the data. */
function itemsOf(node: Syntax): Constant[] | undefined {
  if (node.kind === "text") return [node.text];
  if (node.kind === "number")
    return [/^[tf]/i.test(node.text) ? Number(flagOf(node, false)) : Number(node.text)];
  if (node.kind === "name")
    return NAMED.has(node.text) ? [NAMED.get(node.text) ?? null] : undefined;
  const parts = (isCall(node, "seq") ? argumentsOf(node, "from to by") : node.args).map((arg) =>
    arg ? itemsOf(arg) : [1],
  );
  if (parts.includes(undefined)) return undefined;
  const items = parts.flat() as Constant[];
  const [a = 0, b, by = 1] = items as number[];
  if (isCall(node, "c", "(")) return items;
  if (isCall(node, "as.Date")) return [Date.parse(String(a)) / 86_400_000];
  if (isCall(node, ":", "seq") && b !== undefined) {
    const step = Math.abs(by) * (Math.sign(b - a) || 1);
    return Array.from({ length: Math.floor((b - a) / step + 1e-10) + 1 }, (_, k) =>
      Number((a + k * step).toPrecision(15)),
    );
  }
  const operation = OPERATIONS.get(node.text);
  if (!operation || items.length !== node.args.length) return undefined;
  return [b === undefined ? operation(0, a) : operation(a, b)];
}

const listed = (node: Syntax | undefined) =>
  (node && itemsOf(node)) ?? lacks("a list that is worked out from the data");

/** As C's %g writes it. */
function withDigits(end: number, digits: number): string {
  if (!Number.isFinite(end)) return end < 0 ? "-Inf" : "Inf";
  const [mantissa, power] = end
    .toExponential(digits - 1)
    .split("e")
    .map(Number) as [number, number];
  if (power >= -4 && power < digits) return String(Number(end.toPrecision(digits)));
  return `${mantissa}e${power < 0 ? "-" : "+"}${String(Math.abs(power)).padStart(2, "0")}`;
}

function intervalNames(
  breaks: number[],
  digits: number,
  right: boolean,
  closed: boolean,
): string[] {
  const ends = breaks.map((end) => withDigits(end, digits));
  if (new Set(ends).size < ends.length && digits < 17)
    return intervalNames(breaks, digits + 1, right, closed);
  return ends.slice(1).map((end, k) => {
    const opening = !right || (closed && k === 0) ? "[" : "(";
    return `${opening}${ends[k]},${end}${right || (closed && k === ends.length - 2) ? "]" : ")"}`;
  });
}

function cut(node: Syntax, scope: Scope): Value {
  const [x, given, labels, lowest, side, digits] = argumentsOf(
    node,
    "x breaks labels include.lowest right dig.lab ordered_result",
  );
  const breaks = (itemsOf(given as Syntax) as number[] | undefined)?.toSorted((a, b) => a - b);
  const arePlaces =
    labels !== undefined && /^(F|FALSE|false)$/.test(labels.text) && labels.kind !== "text";
  if (!breaks || breaks.length < 2)
    return arePlaces
      ? asIs(node, scope)
      : { ...apply("as.character", asIs(node, scope)), type: "text" };
  const number = asNumber(evaluate(x as Syntax, scope));
  const [right, closed] = [flagOf(side, true), flagOf(lowest, false)];
  let place = bandOf(number, breaks.slice(1, -1), right);
  const [least, most] = [breaks[0] as number, breaks.at(-1) as number];
  if (least > -Infinity)
    place = choice(apply(right && !closed ? ">" : ">=", number, least), place, null);
  if (most < Infinity)
    place = choice(apply(right || closed ? "<=" : "<", number, most), place, null);
  if (arePlaces) return place;
  const names = labels
    ? listed(labels).map(String)
    : intervalNames(breaks, digits ? Number(digits.text) : 3, right, closed);
  return { ...byPlace(place, names), coding: { labels: names } };
}

/** Categories are kept as their labels. A model gives them their order. */
function factor(node: Syntax, scope: Scope): Value {
  const [x, levels, labels] = argumentsOf(node, "x levels labels");
  const value = evaluate(x as Syntax, scope);
  if (!isCall(node, "factor", "ordered") || !(levels || labels)) return value;
  if (!levels) return { ...apply("as.character", asIs(node, scope)), type: "text" };
  const from = listed(levels).map((level) => meaning(value, level));
  const to = (labels ? listed(labels) : from).map(String);
  return {
    ...lookup(
      value,
      from.map((level, k) => [level, to[k] as string]),
    ),
    coding: { labels: [...new Set(to)] },
  };
}

function numeric(node: Syntax, scope: Scope): Value {
  const x = node.args[0] as Syntax;
  const value = evaluate(x, scope);
  if (!isCall(x, "cut", ...FACTORS.slice(0, -1))) return stored(asNumber(value));
  // Of a factor, R gives the places of its levels.
  const labels = isCall(x, "relevel") ? undefined : x.args.length > 1 && value.coding?.labels;
  if (labels)
    return lookup(
      value,
      labels.map((label, k) => [label, k + 1]),
    );
  return value.type === "text"
    ? lacks("the places of levels that are not listed")
    : apply("as.numeric", apply("factor", value));
}

function equality(node: Syntax, scope: Scope): Value {
  const sides = node.args.map((arg) => evaluate(arg, scope)) as [Value, Value];
  const fixed = sides[1].op === "constant" ? 1 : sides[0].op === "constant" ? 0 : undefined;
  if (fixed === undefined)
    return apply(
      node.text,
      ...(sides.every(({ type }) => type === "text") ? sides : sides.map(asNumber)),
    );
  const other = stored(sides[1 - fixed] as Value);
  const [item = null] = itemsFor(other, node.args[fixed] as Syntax);
  return item === null
    ? apply(node.text, asText(other), asText(sides[fixed]))
    : apply(node.text, other, item);
}

/** A list's items as values of a column. TRUE is a label of its own in a column of true and false. */
function itemsFor(value: Value, list: Syntax): Constant[] {
  const isTruth = value.coding?.labels.every((label) => /^(true|false)$/.test(label));
  return listed(list).map((item) =>
    isTruth && typeof item === "number" ? String(item !== 0) : meaning(value, item),
  );
}

/** A call that means the same in R. */
function asIs(node: Syntax, scope: Scope): Value {
  const args = node.args.map((arg) => {
    const isFlag = /^(TRUE|FALSE|true|false)$/.test(arg.text)
      ? arg.kind === "number"
      : arg.keyword && /^[TF]$/.test(arg.text) && arg.kind === "name";
    const value = isFlag ? constant(Number(flagOf(arg, false)), "test") : evaluate(arg, scope);
    return {
      ...(value.op === "column" || value.coding ? asNumber(value) : value),
      keyword: arg.keyword,
    };
  });
  return apply(node.text, ...args);
}

export function evaluate(node: Syntax, scope: Scope): Value {
  const found = node.kind === "name" ? scope(node.text) : undefined;
  if (found) return found;
  const usesColumn = (one: Syntax): boolean =>
    one.kind === "name" ? scope(one.text) !== undefined : one.args.some(usesColumn);
  const items = usesColumn(node) ? undefined : itemsOf(node);
  if (items) return items.length === 1 ? constant(items[0] ?? null) : apply("list", ...items);
  if (node.kind === "name") lacks("a column that the data do not have");
  const arg = (k: number) => evaluate(node.args[k] as Syntax, scope);
  if (isCall(node, "(", "I")) return arg(0);
  if (isCall(node, ...FACTORS)) return factor(node, scope);
  if (isCall(node, "cut")) return cut(node, scope);
  if (isCall(node, "==", "!=")) return equality(node, scope);
  if (isCall(node, "as.numeric", "as.double")) return numeric(node, scope);
  if (isCall(node, "as.integer")) return apply("trunc", numeric(node, scope));
  if (isCall(node, "as.character")) return { ...asText(arg(0)), coding: undefined };
  if (isCall(node, "is.na")) return apply("is.na", arg(0));
  if (isCall(node, "addNA")) return choice(apply("is.na", arg(0)), "<NA>", arg(0));
  if (isCall(node, "&", "&&", "|", "||", "!"))
    return apply(node.text.charAt(0), ...node.args.map((_, k) => asTest(asNumber(arg(k)))));
  if (isCall(node, "%in%"))
    return apply(
      "%in%",
      stored(arg(0)),
      apply("list", ...itemsFor(arg(0), node.args[1] as Syntax)),
    );
  if (isCall(node, "ifelse")) {
    const [test, yes, no] = argumentsOf(node, "test yes no").map((one) =>
      evaluate(one as Syntax, scope),
    ) as [Value, Value, Value];
    return choice(asNumber(test), yes, no);
  }
  if (isCall(node, "strata"))
    return node.args.length === 1 ? arg(0) : lacks("a slope for each combination of strata");
  return asIs(node, scope);
}
