// Values in Stata, where a missing number is larger than any other and a test is never missing.
import { apply, type Constant, choice, constant, lacks, type Value } from "../values.js";

/** What could end a string, start a macro or a comment, or is not printed. */
const SPECIAL = /(["`$\\]|\/(?=[/*])|\*(?=\/)|[\p{C}\p{Zl}\p{Zp}])/u;

export const isPlain = (text: string) => !SPECIAL.test(text);

/** An expression for this text. Stata has no escapes, so a special letter is given by its code. */
export function quote(text: string): string {
  const parts = text
    .split(SPECIAL)
    .flatMap((part, k) =>
      k % 2 === 1 ? [`uchar(${part.codePointAt(0)})`] : part ? [`"${part}"`] : [],
    );
  return parts.length > 1 ? `(${parts.join(" + ")})` : (parts[0] ?? '""');
}

export function literal(value: Constant, isText = false): string {
  if (typeof value === "string") return quote(value);
  if (value === null || Number.isNaN(value)) return isText ? '""' : ".";
  if (!Number.isFinite(value)) return value > 0 ? "maxdouble()" : "mindouble()";
  return value < 0 ? `(${value})` : String(value);
}

const SAME = new Map(
  Object.entries({
    log: "ln",
    log10: "log10",
    log1p: "ln1p",
    exp: "exp",
    sqrt: "sqrt",
    abs: "abs",
    sign: "sign",
    sin: "sin",
    cos: "cos",
    floor: "floor",
    ceiling: "ceil",
    trunc: "trunc",
    "%%": "mod",
  }),
);
const SUMMARIES = new Map(
  Object.entries({ mean: "mean", sd: "sd", min: "min", max: "max", median: "p50" }),
);
const OPPOSITES = new Map(
  Object.entries({ "==": "!=", "!=": "==", "<": ">=", ">": "<=", "<=": ">", ">=": "<" }),
);

/** Whether a test is never missing. */
const isDecided = ({ op, args }: Value): boolean =>
  ["!", "&", "|"].includes(op)
    ? args.every(isDecided)
    : ["holds", "complete", "is.na", "is.infinite", "%in%"].includes(op);

/** Writes values, and collects the commands that must run before them. */
export class Writer {
  readonly before: string[] = [];

  /** A condition for the test being `wanted`. It is false where the test is missing. */
  is(test: Value, wanted: boolean): string {
    const { op, args } = test;
    const [first, second] = args as [Value, Value];
    if (op === "!") return this.is(first, !wanted);
    if (op === "&" || op === "|") {
      const both = args.map((arg) => this.is(arg, wanted));
      return (op === "&") === wanted ? both.join(" & ") : `(${both.join(" | ")})`;
    }
    if (OPPOSITES.has(op)) {
      const relation = wanted ? op : OPPOSITES.get(op);
      const unknown = args.filter((arg) => arg.op !== "constant").map((arg) => this.write(arg));
      const guard =
        unknown.length === 0 || (relation === "==" && unknown.length === 1)
          ? ""
          : ` & !missing(${unknown.join(", ")})`;
      return `${this.#operand(first)} ${relation} ${this.#operand(second)}${guard}`;
    }
    const not = wanted ? "" : "!";
    if (op === "holds") return wanted ? this.is(first, true) : `!(${this.is(first, true)})`;
    if (op === "complete")
      return `${wanted ? "!" : ""}missing(${args.map((arg) => this.write(arg)).join(", ")})`;
    // Stata reads an infinity as missing.
    if (op === "is.na" || op === "is.infinite") return `${not}missing(${this.write(first)})`;
    if (op === "%in%") {
      const items = second.args.map(({ value = null }) => literal(value, first.type === "text"));
      // inlist() takes at most nine texts.
      const lists = [];
      for (let k = 0; k < items.length; k += 9)
        lists.push(`inlist(${this.write(first)}, ${items.slice(k, k + 9).join(", ")})`);
      return `${not}(${lists.join(" | ") || 0})`;
    }
    return this.is(apply("!=", { ...test, type: "number" }, 0), wanted);
  }

  #operand(value: Value): string {
    return ["+", "-", "*", "/", "^"].includes(value.op)
      ? `(${this.write(value)})`
      : this.write(value);
  }

  #summary({ args }: Value, result: string): string {
    const name = `summary_${this.before.length / 4 + 1}_`;
    const values = this.write(args[0] as Value);
    this.before.push(
      `generate double values_ = ${values}`,
      "quietly summarize values_, detail",
      `scalar ${name} = r(${result})`,
      "drop values_",
    );
    return `scalar(${name})`;
  }

  #lookup({ args, pairs = [], type }: Value): string {
    const [key, otherwise] = args as [Value, Value];
    const written = this.#operand(key);
    const opened = pairs.map(
      ([from, to]) =>
        `cond(${written} == ${literal(from, key.type === "text")}, ${literal(to, type === "text")}, `,
    );
    return `${opened.join("")}${this.write(otherwise)}${")".repeat(pairs.length)}`;
  }

  write(value: Value): string {
    const { op, args, type } = value;
    if (op === "constant") return literal(value.value ?? null, type === "text");
    if (op === "column") return String(value.value);
    if (type === "test")
      return isDecided(value) ? `(${this.is(value, true)})` : this.write(choice(value, 1, 0));
    const [first, second, third] = args as [Value, Value, Value];
    const summary = SUMMARIES.get(op);
    if (summary) return this.#summary(value, summary);
    if (op === "lookup") return this.#lookup(value);
    if (op === "ifelse") {
      if (isDecided(first))
        return `cond(${this.is(first, true)}, ${this.write(second)}, ${this.write(third)})`;
      const missing = this.write(constant(null, type));
      return `cond(${this.is(first, true)}, ${this.write(second)}, cond(${this.is(first, false)}, ${this.write(third)}, ${missing}))`;
    }
    if (op === "band") {
      const x = this.#operand(first);
      const passed = second.args.map(
        (cut) => ` + (${x} ${third.value ? ">" : ">="} ${this.write(cut)})`,
      );
      return `cond(missing(${x}), ., 1${passed.join("")})`;
    }
    if (["+", "-", "*", "/", "^"].includes(op))
      return args.length === 1
        ? `0 ${op} ${this.#operand(first)}`
        : `${this.#operand(first)} ${op} ${this.#operand(second)}`;
    if (op === "pmin" || op === "pmax") {
      const list = args
        .filter(({ keyword }) => keyword !== "na.rm")
        .map((arg) => this.write(arg))
        .join(", ");
      const skips = args.some((arg) => arg.keyword === "na.rm" && arg.value);
      return skips
        ? `${op.slice(1)}(${list})`
        : `cond(missing(${list}), ., ${op.slice(1)}(${list}))`;
    }
    // Other functions take their arguments by position.
    const names =
      op === "scale" ? ["x", "center", "scale"] : ["x", op === "log" ? "base" : "digits"];
    const unnamed = args.filter(({ keyword }) => !keyword);
    const [x, y, z] = names.map(
      (name) => args.find(({ keyword }) => keyword === name) ?? unnamed.shift(),
    ) as [Value, Value?, Value?];
    if (op === "as.numeric") return x.type === "text" ? `real(${this.write(x)})` : this.write(x);
    if (op === "as.character")
      return `cond(missing(${this.write(x)}), "", strofreal(${this.write(x)}, "%18.0g"))`;
    if (op === "log2" || (op === "log" && y))
      return `(ln(${this.write(x)}) / ln(${y ? this.write(y) : 2}))`;
    if (op === "%/%") return `floor(${this.write(apply("/", x, y as Value))})`;
    if (op === "scale") {
      if (z?.type !== "number" && y && !(y.type === "test" && y.value))
        lacks("scaling about a stated centre");
      const setting = (given: Value | undefined, name: string, neutral: number) =>
        given?.type === "number" ? given : (given?.value ?? 1) ? apply(name, x) : constant(neutral);
      return `(${this.write(apply("/", apply("-", x, setting(y, "mean", 0)), setting(z, "sd", 1)))})`;
    }
    if (op === "round") {
      // R and Ogive round a half to the even neighbour, and Stata rounds it up.
      const unit = literal(10 ** Number(y?.value ?? 0));
      const scaled = `${this.#operand(x)} * ${unit}`;
      return `(cond(mod(${scaled}, 2) == 0.5, floor(${scaled}), floor(${scaled} + 0.5)) / ${unit})`;
    }
    const name =
      SAME.get(op) ??
      lacks(
        /^(quantile|cut|factor)$/.test(op)
          ? `${op}() where it learns from the data`
          : "one of the functions used",
      );
    return `${name}(${[x, y].flatMap((arg) => (arg ? [this.write(arg)] : [])).join(", ")})`;
  }
}
