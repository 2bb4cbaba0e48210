// The form and the formula box edit one string. This file cuts that string into pieces and joins
// them again, and keeps whatever it does not recognise. Only the module decides what it means.

const TOKEN =
  /`(?:\\.|[^`\\])*`|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\d+\.?\d*(?:e[+-]?\d+)?|[\p{L}._][\p{L}\p{N}._]*|[=!<>]=|:::?|%\w*%|\s+|./gisu;

/** Stands in a formula for a role that has no column yet. */
export const BLANK = "?";

export interface FormulaParts {
  response: string;
  /** A term that is taken out keeps its sign, as in `- id`. */
  terms: string[];
}

export const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];

/** Cuts before each separator that is outside brackets and quotes. Pieces keep their separator. */
function cutBefore(text: string, separators: string[]): string[] {
  const pieces = [""];
  let depth = 0;
  for (const token of tokensOf(text)) {
    if (token === "(") depth++;
    if (token === ")") depth--;
    if (depth === 0 && separators.includes(token)) pieces.push("");
    pieces[pieces.length - 1] += token;
  }
  return pieces;
}

export function splitOn(text: string, separator: string): string[] {
  return cutBefore(text, [separator]).map((piece, i) =>
    piece.slice(i > 0 ? separator.length : 0).trim(),
  );
}

export function splitFormula(formula: string): FormulaParts {
  const [response = "", ...right] = splitOn(formula, "~");
  const terms = cutBefore(right.join(" ~ "), ["+", "-"])
    .map((piece) =>
      piece
        .trim()
        .replace(/^\+\s*/, "")
        .replace(/^-\s*/, "- "),
    )
    .filter((term) => term !== "" && term !== "1");
  return { response, terms };
}

export function joinTerms(terms: string[]): string {
  const all = terms[0] === undefined || terms[0].startsWith("-") ? ["1", ...terms] : terms;
  return all.map((term, i) => (i === 0 || term.startsWith("-") ? term : `+ ${term}`)).join(" ");
}

export function joinFormula({ response, terms }: FormulaParts): string {
  return `${response || BLANK} ~ ${joinTerms(terms)}`;
}

/** `Surv(time, status)` gives `Surv` and its two arguments. Anything else is no call. */
export function splitCall(text: string): { name: string; args: string[] } | undefined {
  const [, name, inside] = /^(?:[\w.]+:::?)?([A-Za-z][\w.]*)\s*\((.*)\)$/s.exec(text.trim()) ?? [];
  if (name === undefined || inside === undefined) return undefined;
  let depth = 0;
  for (const token of tokensOf(inside)) {
    if (token === "(") depth++;
    if (token === ")" && --depth < 0) return undefined;
  }
  return { name, args: splitOn(inside, ",") };
}

export function quoteName(name: string): string {
  const isPlain = /^[A-Za-z][\w.]*$/.test(name) && !/^(true|false|NA|Inf|NaN)$/i.test(name);
  return isPlain ? name : `\`${name.replace(/[`\\]/g, "\\$&")}\``;
}

export const quoteText = (text: string) => `"${text.replace(/["\\]/g, "\\$&")}"`;

export const unquote = (token: string) =>
  /^[`"']/.test(token) ? token.slice(1, -1).replace(/\\(.)/gs, "$1") : token;

const isName = (token: string) => token !== "." && /^(`.+`$|[\p{L}._])/su.test(token);

/** The column that `text` names, if it is nothing more than a name. */
export function nameIn(text: string): string | undefined {
  const [token, ...rest] = tokensOf(text.trim());
  return token !== undefined && rest.length === 0 && isName(token) ? unquote(token) : undefined;
}

const CONSTANT = /^(TRUE|FALSE|true|false|NA|Inf|NaN)$/;

/** Every name but those of constants, packages, functions and their keyword arguments. */
export function columnsIn(text: string): string[] {
  const tokens = tokensOf(text).filter((token) => token.trim() !== "");
  const names = tokens.filter(
    (token, i) =>
      isName(token) &&
      !CONSTANT.test(token) &&
      !["(", "=", "::", ":::"].includes(tokens[i + 1] ?? ""),
  );
  return [...new Set(names.map(unquote))];
}

/** `type = "left"` among a call's arguments gives `type`. */
export const keywordOf = (arg: string) =>
  splitOn(arg, "=").length > 1 ? splitOn(arg, "=")[0] : undefined;

export const hasBlank = (text: string) => tokensOf(text).includes(BLANK);

export const withoutBlanks = (text: string, name: string) =>
  tokensOf(text)
    .map((token) => (token === BLANK ? name : token))
    .join("");

/** Equal for two spellings of a term that differ only in their spaces. */
export const squeezed = (term: string) =>
  tokensOf(term)
    .filter((token) => token.trim())
    .join("");

/** What keeps a half-typed formula from being cut into pieces. */
export function unfinished(formula: string): string | undefined {
  const tokens = tokensOf(formula);
  if (tokens.some((token) => /^["'`]$/.test(token))) return "A quotation mark is not closed.";
  let depth = 0;
  for (const token of tokens) {
    if (token === "(") depth++;
    if (token === ")" && --depth < 0) return "A closing bracket has no opening one.";
  }
  if (depth > 0) return "A bracket is not closed.";
  const tildes = splitOn(formula, "~").length - 1;
  if (tildes === 1 || formula.trim() === "") return undefined;
  return "It needs one ~, between the outcome and the predictors.";
}
