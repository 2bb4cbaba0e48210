// Formulas and expressions as trees. The module has accepted the text, so nothing is refused here.
import { tokensOf } from "../../model/formula.js";

/** An operator is a call named by its symbol, and brackets are a call named "(". */
export interface Syntax {
  kind: "number" | "text" | "name" | "call";
  text: string;
  args: Syntax[];
  /** As an argument, the name that it was given. */
  keyword?: string;
}

/** Higher binds tighter, in R and here alike. */
export const POWER = new Map(
  [
    "~",
    "| ||",
    "& &&",
    "!",
    "== != < > <= >=",
    "+ -",
    "* /",
    "%in% %% %/%",
    ":",
    "sign",
    "^",
  ].flatMap((symbols, i) => symbols.split(" ").map((symbol) => [symbol, i + 1] as const)),
);

const isWord = (token = "") => /^[\w.\u0080-\u{10ffff}]/u.test(token);

/** The form's tokens, with those joined that the module reads as one. */
function wordsOf(text: string): string[] {
  const words: string[] = [];
  let last = "";
  for (const token of tokensOf(
    text.replace(
      /(`(?:\\.|[^`\\])*`|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')|%\/%/gs,
      (_, quoted) => quoted ?? "%div%",
    ),
  )) {
    if (token.startsWith("::")) words.pop();
    else if ((isWord(token) && isWord(last)) || (token === last && "|&".includes(token)))
      words[words.length - 1] += token;
    else if (!/^[ \t\r\n]+$/.test(token)) words.push(token === "%div%" ? "%/%" : token);
    last = token;
  }
  return words;
}

const call = (text: string, ...args: Syntax[]): Syntax => ({ kind: "call", text, args });

export function parse(text: string): Syntax {
  const words = wordsOf(text);
  let at = 0;
  const accept = (symbol: string) => words[at] === symbol && ++at > 0;
  const powerNext = () => POWER.get(words[at] ?? "") ?? 0;

  function argument(): Syntax {
    if (words[at + 1] !== "=") return tighterThan(0);
    const keyword = words[at];
    at += 2;
    return { ...tighterThan(0), keyword };
  }

  function operand(): Syntax {
    const word = words[at++] ?? "";
    if (["~", "!", "+", "-"].includes(word))
      return call(word, tighterThan(POWER.get("+-".includes(word) ? "sign" : word) as number));
    if (word === "(") {
      const inner = tighterThan(0);
      accept(")");
      return call("(", inner);
    }
    if (/^["'`]/.test(word)) {
      const inside = word
        .slice(1, -1)
        .replace(/\\(.)/gs, (both, next) => (next === word[0] || next === "\\" ? next : both));
      return { kind: word[0] === "`" ? "name" : "text", text: inside, args: [] };
    }
    if (/^(\.?\d|(TRUE|FALSE|true|false)$)/.test(word))
      return { kind: "number", text: word.replace(/L$/, ""), args: [] };
    if (!accept("(")) return { kind: "name", text: word, args: [] };
    const args: Syntax[] = [];
    while (at < words.length && !accept(")")) {
      args.push(argument());
      accept(",");
    }
    return call(word, ...args);
  }

  function tighterThan(floor: number): Syntax {
    let left = operand();
    while (powerNext() > floor) {
      const power = powerNext();
      const symbol = words[at++] as string;
      left = call(symbol, left, tighterThan(symbol === "^" ? power - 1 : power));
    }
    return left;
  }

  return tighterThan(0);
}

export const isCall = (node: Syntax, ...names: string[]) =>
  node.kind === "call" && names.includes(node.text);

/** A call's arguments in the order of `parameters`, matched by keyword and then by position. */
export function argumentsOf({ args }: Syntax, parameters: string): (Syntax | undefined)[] {
  const unnamed = args.filter(({ keyword }) => !keyword);
  return parameters
    .split(" ")
    .map((name) => args.find(({ keyword }) => keyword === name) ?? unnamed.shift());
}

export const flagOf = (node: Syntax | undefined, otherwise: boolean) =>
  node ? /^(T|TRUE|true|1)$/.test(node.text) : otherwise;

/** The calls of these names, without those inside them. */
export const callsIn = (node: Syntax, ...names: string[]): Syntax[] =>
  isCall(node, ...names) ? [node] : node.args.flatMap((arg) => callsIn(arg, ...names));
