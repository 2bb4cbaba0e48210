// Reading a file and preparing it, in R.
import type { Action } from "../actions.js";
import { wrapped } from "../language.js";
import type { Source, SourceColumn } from "../source.js";
import { isLogical, lacks } from "../values.js";
import { call, literal, quote, vector, write } from "./values.js";

export const comment = (text: string) => wrapped(text, "#");

/** By format, what reads a file that states its own types. */
const READERS = new Map([
  ["stata", "haven::read_dta"],
  ["spss", "haven::read_sav"],
  ["sas", "haven::read_sas"],
  ["parquet", "arrow::read_parquet"],
  ["arrow", "arrow::read_feather"],
]);

const NUMBER = `to_number <- function(x, marks = NULL, decimal = ".") {
  if (is.character(x)) {
    x[trimws(x) %in% marks] <- NA
    x <- gsub(paste0("[", if (decimal == ".") "," else ".", " '$\\u00a0\\u202f\\u20ac\\u00a3]"), "", x)
    x <- suppressWarnings(as.numeric(sub("%", "e-2", chartr(",\\u2212", ".-", x))))
  }
  x <- if (inherits(x, "POSIXct")) as.numeric(x) / 86400 else as.numeric(x)
  replace(x, x %in% suppressWarnings(as.numeric(marks)), NA)
}`;

const TEXT = `to_text <- function(x, marks = NULL) {
  labels <- trimws(as.character(if (inherits(x, "haven_labelled")) haven::as_factor(x) else x))
  replace(labels, is.na(x) | labels %in% c("", marks) | as.character(x) %in% marks, NA)
}`;

const DATE = `# A date becomes the days since 1 January 1970.
to_days <- function(x, order, marks = NULL) {
  orders <- c(outer(c(order, "ymd", "dby", "bdy"), c("", "HM", "HMS"), paste))
  read <- function(x) as.numeric(lubridate::parse_date_time(x, orders, quiet = TRUE)) / 86400
  days <- read(x)
  replace(days, days %in% read(as.character(marks)), NA)
}`;

const isDate = ({ column }: SourceColumn) => column.type === "number" && column.date;

export function opening(sources: Source[]): string[] {
  const all = sources.flatMap(({ columns }) => columns);
  const has = (type: string) => all.some(({ column }) => column.type === type);
  const hasDates = sources.some(({ format, columns }) => format === "csv" && columns.some(isDate));
  return [has("number") && NUMBER, has("text") && TEXT, hasDates && DATE].flatMap((one, k, all) =>
    one ? [...(all.slice(0, k).some(Boolean) ? [""] : []), one] : [],
  );
}

function readerOf({ format, file, member, sheet }: Source): string | undefined {
  if (member !== undefined) lacks("reading a file inside an archive. Unpack it first");
  if (/\.xpt$/i.test(file)) return "haven::read_xpt";
  if (/\.por$/i.test(file)) return "haven::read_por";
  if (format !== "r") return READERS.get(format);
  return /\.rds$/i.test(file)
    ? "readRDS"
    : `(function(file) { load(file); get(${quote(sheet ?? "")}) })`;
}

function cells(source: Source): string[] {
  const {
    format,
    file,
    headerRow,
    first,
    last,
    rowCount,
    delimiter = ",",
    encoding = "utf-8",
  } = source;
  const reader = readerOf(source);
  if (reader) return [`cells <- ${reader}(${quote(file)})`];
  if (format !== "csv" && !(format === "excel" && /\.xls[xm]?$/i.test(file)))
    lacks("reading a file of this kind");
  const top = headerRow || first;
  const lines =
    format === "excel"
      ? [
          `cells <- as.data.frame(readxl::read_excel(${quote(file)}, sheet = ${literal(source.sheet ?? 1)},`,
          `  range = readxl::cell_rows(${top}:${last}), col_names = FALSE, col_types = "text", .name_repair = "minimal"))`,
          'cells[is.na(cells)] <- ""',
        ]
      : [
          `cells <- read.csv(${quote(file)}, sep = ${quote(delimiter.replace(" ", ""))}, ${/^utf-?8$/i.test(encoding) ? 'encoding = "UTF-8"' : `fileEncoding = ${quote(encoding)}`}, header = FALSE,`,
          `  skip = ${top - 1}, nrows = ${last - top + 1}, colClasses = "character", na.strings = NULL, blank.lines.skip = FALSE)`,
        ];
  return [
    ...lines,
    `cells <- cells[${first - top + 1}:${last - top + 1}, colSums(cells != "") > 0, drop = FALSE]`,
    ...(last - first + 1 > rowCount
      ? ['cells <- cells[rowSums(cells != "") > 0, , drop = FALSE]']
      : []),
  ];
}

function converted(one: SourceColumn, { format, decimal, dateOrder = "ymd" }: Source): string {
  const { column, position, marks } = one;
  const [cell, listed] = [`cells[[${position}]]`, marks.length > 0 && vector(marks)];
  if (column.type === "text") {
    const text = call("to_text", cell, listed);
    return isLogical(column.labels) ? `tolower(${text})` : text;
  }
  if (column.date && format === "csv") return call("to_days", cell, quote(dateOrder), listed);
  const number = call(
    "to_number",
    cell,
    listed,
    decimal === "," && format === "csv" && 'decimal = ","',
  );
  return column.date && format === "excel" ? `${number} - 25569` : number;
}

export function read(source: Source, into = "data"): string[] {
  const { columns, rowCount } = source;
  return [
    ...cells(source),
    `${into} <- data.frame(row.names = seq_len(nrow(cells)))`,
    ...columns.map((one) => `${into}$${one.name} <- ${converted(one, source)}`),
    `stopifnot(nrow(${into}) == ${rowCount}, colSums(is.na(${into})) == ${vector(columns.map(({ missing }) => missing))})`,
  ];
}

export function act(action: Action): string[] {
  switch (action.do) {
    case "say":
      return comment(action.text);
    case "assign": {
      const { name, value } = action;
      return [
        `data$${name} <- ${value.op === "constant" ? write(value) : `with(data, ${write(value)})`}`,
      ];
    }
    case "keep":
      return [`data <- subset(data, ${write(action.test)})`];
    case "repeat":
      return [
        `rows <- rep(seq_len(nrow(data)), ${action.times.op === "constant" ? `each = ${write(action.times)}` : `data$${write(action.times)}`})`,
        "data <- data[rows, , drop = FALSE]",
        `data$${action.row} <- rows`,
        `data$${action.piece} <- sequence(tabulate(rows))`,
      ];
    case "label":
      return [`attr(data$${action.name}, "label") <- ${quote(action.text)}`];
    case "join":
      return [
        ...read(action.source, "second"),
        `second <- second[complete.cases(second[${vector(action.keys)}]), , drop = FALSE]`,
        `data <- merge(data, second, by = ${vector(action.keys)}, all.x = ${action.keepsAll ? "TRUE" : "FALSE"}, sort = FALSE)`,
      ];
    case "count":
      return [`stopifnot(nrow(data) == ${action.rows})`];
  }
}
