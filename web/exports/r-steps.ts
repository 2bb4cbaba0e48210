// The steps that prepare data, in base R. Names and values are only ever written as R's strings.
import type { Step, StepKind, StepReport, StepsByKind } from "ogive";
import { tokensOf, unquote } from "../model/formula.js";

type Value = string | number | boolean | null;

const constant = (value: Value) =>
  value === null
    ? "NA"
    : typeof value === "boolean"
      ? value
        ? "TRUE"
        : "FALSE"
      : JSON.stringify(value);
const vector = (values: Value[]) => `c(${values.map(constant).join(", ")})`;
const column = (name: string) => `data[[${constant(name)}]]`;

/** The module has accepted it, so it calls only the functions of formulas. R reads a few spellings otherwise. */
function expression(text: string): string {
  const tokens = tokensOf(text).filter((token) => token.trim() !== "");
  const written = tokens.map((token, i) => {
    if ([token, tokens[i + 1]].some((one) => one?.startsWith("::"))) return "";
    if (/^["']./s.test(token)) return constant(unquote(token));
    if (/^`./s.test(token)) return column(unquote(token));
    if (/^(true|false)$/.test(token)) return token.toUpperCase();
    return /^([<>=&|]|[=!<>]=|%\w+%)$/.test(token) ? ` ${token} ` : token === "," ? ", " : token;
  });
  return `with(data, ${written.join("")})`;
}

const numbering = (id?: string) => (id === undefined ? [] : [`${column(id)} <- rows`]);

function splitting(step: StepsByKind["split"]): string[] {
  const { split, event, at, into, entry, censored = 0, id } = step;
  const cuts = typeof at === "string" ? `${column(at)}[i]` : vector(at);
  const period =
    typeof at === "string"
      ? `as.numeric(!is.na(${column(at)}) & ${column(at)} <= ${column(entry ?? "start")})`
      : `cut(${column(entry ?? "start")}, c(-Inf, ${at.join(", ")}, Inf), right = FALSE)`;
  return [
    `from <- ${entry === undefined ? "numeric(nrow(data))" : column(entry)}`,
    `to <- ${column(split)}`,
    `cuts <- lapply(seq_along(to), function(i) { at <- ${cuts}; at[which(at > from[i] & at < to[i])] })`,
    "rows <- rep(seq_along(to), lengths(cuts) + 1)",
    "data <- data[rows, , drop = FALSE]",
    `${column(entry ?? "start")} <- unlist(Map(c, from, cuts))`,
    `${column(split)} <- unlist(Map(c, cuts, to))`,
    `${column(event)}[duplicated(rows, fromLast = TRUE) & !is.na(${column(event)})] <- ${constant(censored)}`,
    `${column(into)} <- ${period}`,
    ...numbering(id),
  ];
}

function joining(step: StepsByKind["join"]): string[] {
  const [by, on] = [vector([step.by].flat()), vector([step.on ?? step.by].flat())];
  return [
    `second <- tables[[${constant(step.join)}]]`,
    `second <- second[complete.cases(second[${on}]), , drop = FALSE]`,
    `added <- ${step.columns ? vector(step.columns) : `setdiff(names(second), ${on})`}`,
    `second <- setNames(cbind(second[${on}], second[added]), c(${by}, paste0(${constant(step.prefix ?? "")}, added)))`,
    `data <- merge(data, second, by = ${by}, all.x = ${constant(step.unmatched !== "drop")}, sort = FALSE)`,
  ];
}

const LINES: { [Kind in StepKind]: (step: StepsByKind[Kind]) => string[] } = {
  keep: ({ keep }) => [`data <- data[which(as.logical(${expression(keep)})), , drop = FALSE]`],
  complete: ({ complete }) => [
    `data <- data[complete.cases(data[${vector(complete)}]), , drop = FALSE]`,
  ],
  derive: ({ derive, as }) => [`${column(derive)} <- ${expression(as)}`],
  recode: ({ recode, to, into = recode }) => [
    `old <- as.character(${column(recode)})`,
    `place <- match(old, ${vector(Object.keys(to))})`,
    `${column(into)} <- type.convert(ifelse(is.na(place), old, ${vector(Object.values(to))}[place]), na.strings = character(), as.is = TRUE)`,
  ],
  band: ({ band, at, right = false, labels, into = band }) => [
    `${column(into)} <- cut(${column(band)}, c(-Inf, ${at.join(", ")}, Inf), ${labels ? `${vector(labels)}, ` : ""}right = ${constant(right)})`,
  ],
  missing: ({ missing, codes }) => [
    `${column(missing)}[as.character(${column(missing)}) %in% ${vector(codes)}] <- NA`,
    `if (is.character(${column(missing)})) ${column(missing)} <- type.convert(${column(missing)}, as.is = TRUE)`,
  ],
  label: ({ label, as, unit }) =>
    Object.entries({ label: as, units: unit }).flatMap(([key, text]) =>
      text === undefined ? [] : [`attr(${column(label)}, "${key}") <- ${constant(text)}`],
    ),
  long: ({ long, time, times, id }) => {
    const size = Object.values(long)[0]?.length;
    return [
      "wide <- data",
      `rows <- rep(seq_len(nrow(wide)), each = ${size})`,
      `data <- wide[rows, setdiff(names(wide), ${vector(Object.values(long).flat())}), drop = FALSE]`,
      `${column(time)} <- rep(${times ? vector(times) : `1:${size}`}, nrow(wide))`,
      ...Object.entries(long).map(
        ([name, parts]) => `${column(name)} <- c(t(as.matrix(wide[${vector(parts)}])))`,
      ),
      ...numbering(id),
    ];
  },
  split: splitting,
  join: joining,
};

/** R code that takes the same steps, and stops if one leaves another number of rows. */
export function stepsInR(reports: StepReport[]): string {
  const joins = reports.some(({ kind }) => kind === "join");
  const heading = [
    "# First read the file into the data frame `data`, with the same names, types and missing values.",
    ...(joins ? ["# Put each second file in the list `tables`, under its file name."] : []),
    "# Text must be character, and codes from Stata or SPSS are not matched to their labels.",
    "# R orders and names levels in its own way, so check each reference level.",
  ];
  const blocks = reports.map(({ kind, step, rowsBefore, rowCount }) => [
    ...(LINES[kind] as (step: Step) => string[])(step),
    ...(rowCount === rowsBefore && kind !== "keep" ? [] : [`stopifnot(nrow(data) == ${rowCount})`]),
  ]);
  return `${[heading, ...blocks].map((lines) => lines.join("\n")).join("\n\n")}\n`;
}
