// Values in R. A user's text is only ever written as a string, and in ASCII, whatever R's locale.
import { POWER } from "../syntax.js";
import { apply, type Constant, lacks, type Value } from "../values.js";

export const quote = (text: string) =>
  `"${text.replace(/["\\]/g, "\\$&").replace(/[^ -~]/gu, (letter) => `\\U{${Math.max(1, letter.codePointAt(0) ?? 1).toString(16)}}`)}"`;

export function literal(value: Constant): string {
  if (typeof value === "string") return quote(value);
  return value === null || Number.isNaN(value) ? "NA" : String(value).replace("Infinity", "Inf");
}

export const vector = (values: readonly Constant[]) =>
  values.length === 1 ? literal(values[0] ?? null) : `c(${values.map(literal).join(", ")})`;

/** Arguments that are absent are left out. */
export const call = (name: string, ...args: (string | false | undefined)[]) =>
  `${name}(${args.filter(Boolean).join(", ")})`;

/** Those of formulas that R has under the same name. No other name is ever called. */
const FUNCTIONS =
  `log log2 log10 log1p exp sqrt abs sign sin cos floor ceiling trunc round pmin pmax ifelse is.na is.infinite
  as.numeric as.character factor cut scale mean sd median min max quantile seq c`.split(/\s+/);

function powerOf({ op, args, value }: Value): number {
  const isSigned =
    op === "constant"
      ? typeof value === "number" && value < 0
      : args.length === 1 && "+-".includes(op);
  return POWER.get(isSigned ? "sign" : op) ?? (op === "band" || op === "holds" ? 6 : Infinity);
}

function operation(value: Value): string {
  const power = powerOf(value);
  const [left, right] = value.args.map((arg, k) => {
    const chains =
      k === 0 &&
      value.args.length === 2 &&
      !["^", "==", "!=", "<", ">", "<=", ">="].includes(value.op);
    return powerOf(arg) > power || (chains && powerOf(arg) === power)
      ? write(arg)
      : `(${write(arg)})`;
  });
  if (right === undefined) return value.op + left;
  return [left, value.op, right].join("^:".includes(value.op) ? "" : " ");
}

function lookup({ args, pairs = [] }: Value): string {
  const [key, otherwise] = args.map(write) as [string, string];
  const [from, to] = [pairs.map((pair) => pair[0]), pairs.map((pair) => pair[1])];
  const areInOrder = from.every((one, k) => one === k + 1) && args[0]?.op === "band";
  const found = `${to.length === 1 ? `c(${vector(to)})` : vector(to)}[${areInOrder ? key : `match(${key}, ${vector(from)})`}]`;
  if (otherwise === "NA") return found;
  const isListed = write(apply("%in%", args[0] as Value, apply("list", ...from)));
  return `ifelse(${isListed}, ${new Set(to).size === 1 ? literal(to[0] ?? null) : found}, ${otherwise})`;
}

export function write(value: Value): string {
  const { op, args } = value;
  if (op === "column") return String(value.value);
  if (op === "constant")
    return value.type === "test"
      ? String(Boolean(value.value)).toUpperCase()
      : literal(value.value ?? null);
  if (op === "lookup") return lookup(value);
  if (POWER.has(op)) return operation(value);
  const written = args.map((arg) => (arg.keyword ? `${arg.keyword} = ` : "") + write(arg));
  const [first, second, third] = written;
  if (op === "list") return call("c", ...written);
  if (op === "band")
    return `1 + ${call("findInterval", first, second, third === "1" && "left.open = TRUE")}`;
  if (op === "complete") return call("complete.cases", ...written);
  if (op === "holds")
    return args[0]?.op === "complete" ? (first as string) : `(${first}) %in% TRUE`;
  // R would write 100000 as 1e+05.
  if (
    op === "as.character" &&
    args[0]?.type === "number" &&
    !["cut", "factor"].includes(args[0].op)
  )
    return `ifelse(is.na(${first}), NA, sprintf("%.15g", ${first}))`;
  if (op === "scale" || op === "quantile") return `as.vector(${call(op, ...written)})`;
  return FUNCTIONS.includes(op) ? call(op, ...written) : lacks("one of the functions used");
}

/** A long call, with its named arguments on a second line. */
export function folded(line: string): string[] {
  const at =
    line.startsWith("model <-") && line.length > 100
      ? line.search(/, (link|ties|dist|family|nominal|scale|weights|data) = /)
      : -1;
  return at < 0 ? [line] : [line.slice(0, at + 1), ` ${line.slice(at + 1)}`];
}
