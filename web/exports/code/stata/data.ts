// Reading a file and preparing it, in Stata.
import type { Action } from "../actions.js";
import { wrapped } from "../language.js";
import type { Source, SourceColumn } from "../source.js";
import { apply, column as columnValue, isLogical, lacks, type Value } from "../values.js";
import { isPlain, quote, Writer } from "./values.js";

export const comment = (text: string) => wrapped(text, "*");

const READERS = new Map([
  ["stata", "use"],
  ["spss", "import spss using"],
  ["sas", "import sas using"],
]);

/** A command takes a file's name as it stands, so one that Stata would expand cannot be written. */
const fileName = (name: string) =>
  isPlain(name) ? `"${name}"` : lacks("a file or sheet with such a name. Rename it");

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
  if (source.member !== undefined || /\.(gz|bz2|xz|zst|por)$/i.test(file))
    lacks("reading a file of this kind");
  const reader = /\.xpt$/i.test(file) ? "import sasxport5" : READERS.get(format);
  if (reader) return [`${reader} ${fileName(file)}, clear`, "rename * v#, addnumber"];
  if (format !== "csv" && !(format === "excel" && /\.xlsx?$/i.test(file)))
    lacks("reading a file of this kind");
  const top = headerRow || first;
  const separator =
    delimiter === " " ? '" \\t", collapse' : delimiter === "\t" ? '"\\t"' : fileName(delimiter);
  return [
    ...(format === "excel"
      ? [
          `import excel using ${fileName(file)}, sheet(${fileName(source.sheet ?? "")}) cellrange(A${top}) allstring("%21.0g") clear`,
        ]
      : [
          `import delimited using ${fileName(file)}, delimiters(${separator}) encoding(${fileName(encoding)}) rowrange(${top}) ///`,
          "    varnames(nonames) stringcols(_all) bindquotes(strict) maxquotedrows(unlimited) emptylines(include) clear",
        ]),
    `keep in 1/${last - top + 1}`,
    "foreach cell of varlist _all {",
    "    capture assert missing(`cell')",
    "    if _rc == 0 drop `cell'",
    "}",
    "rename * v#, addnumber",
    ...(first > top ? [`drop in 1/${first - top}`] : []),
    ...(last - first + 1 > rowCount
      ? ["egen filled_ = rownonmiss(v*), strok", "drop if filled_ == 0", "drop filled_"]
      : []),
  ];
}

const isAmong = (name: string, type: Value["type"], items: (string | number)[]) =>
  new Writer().is(apply("%in%", columnValue(name, type), apply("list", ...items)), true);

function converted(
  { column, name, position, marks }: SourceColumn,
  { format, decimal, dateOrder = "ymd" }: Source,
): string[] {
  const cell = `v${position}`;
  const isTyped = READERS.has(format);
  const codes = marks
    .filter((mark) => mark.trim() !== "" && Number.isFinite(Number(mark)))
    .map(Number);
  if (column.type === "text") {
    const text = isLogical(column.labels) ? `strlower(strtrim(${cell}))` : `ustrtrim(${cell})`;
    if (column.stringCodes) lacks("labels for texts");
    return [
      ...(column.numberCodes && isTyped
        ? [
            `decode ${cell} if !missing(${cell})${codes.length > 0 ? ` & !${isAmong(cell, "number", codes)}` : ""}, generate(${name})`,
          ]
        : [...(isTyped ? [`tostring ${cell}, replace`] : []), `generate ${name} = ${text}`]),
      ...(marks.length > 0 ? [`replace ${name} = "" if ${isAmong(name, "text", marks)}`] : []),
    ];
  }
  const blanked =
    codes.length > 0 ? [`replace ${name} = . if ${isAmong(name, "number", codes)}`] : [];
  if (column.date) {
    if (isTyped)
      return [
        `generate double ${name} = ${cell} if !missing(${cell})`,
        `replace ${name} = cond(strpos(strlower("\`: format ${cell}'"), "%tc"), ${name} / 86400000, ${name}) - td(01jan1970)`,
      ];
    const read = (order: string) => `date(${cell}, "${order}", 2049)`;
    const orders = [
      ...new Set([format === "excel" ? "MDY" : dateOrder.toUpperCase(), "YMD", "DMY"]),
    ];
    const days = orders
      .slice(0, -1)
      .reduceRight(
        (rest, order) => `cond(missing(${read(order)}), ${rest}, ${read(order)})`,
        read(orders.at(-1) as string),
      );
    return [
      `generate double ${name} = ${days} - td(01jan1970)`,
      ...(marks.length > 0 ? [`replace ${name} = . if ${isAmong(cell, "text", marks)}`] : []),
    ];
  }
  if (isTyped)
    return [
      `destring ${cell}, replace force`,
      `generate double ${name} = ${cell} if !missing(${cell})`,
      ...blanked,
    ];
  const hasCommas = decimal === "," && format === "csv";
  const digits = `ustrregexra(${cell}, "[${hasCommas ? "." : ","}\\p{Zs}\\p{Sc}]", "")`;
  const plain = hasCommas ? `subinstr(${digits}, ",", ".", 1)` : digits;
  return [`generate double ${name} = real(subinstr(${plain}, "%", "e-2", 1))`, ...blanked];
}

export function read(source: Source): string[] {
  const { columns, rowCount } = source;
  return [
    ...cells(source),
    ...columns.flatMap((one) => converted(one, source)),
    `keep ${columns.map(({ name }) => name).join(" ")}`,
    `assert _N == ${rowCount}`,
    ...columns.flatMap(({ name, missing }) =>
      missing > 0
        ? [`quietly count if missing(${name})`, `assert r(N) == ${missing}`]
        : [`assert !missing(${name})`],
    ),
  ];
}

const mentions = (value: Value, name: string): boolean =>
  value.op === "column" ? value.value === name : value.args.some((arg) => mentions(arg, name));

export function act(action: Action): string[] {
  const writer = new Writer();
  const after = (...lines: string[]) => [...writer.before, ...lines];
  switch (action.do) {
    case "say":
      return comment(action.text);
    case "assign": {
      const { name, value } = action;
      const making = (target: string) =>
        `generate ${value.type === "text" ? "" : "double "}${target} = ${writer.write(value)}`;
      // The column may exist already, with another type.
      if (mentions(value, name))
        return after(making("new_"), `drop ${name}`, `rename new_ ${name}`);
      return after(...(action.replaces ? [`capture drop ${name}`] : []), making(name));
    }
    case "keep":
      return after(`keep if ${writer.is(action.test, true)}`);
    case "repeat":
      return [
        `generate long ${action.row} = _n`,
        `expand ${writer.write(action.times)}`,
        `bysort ${action.row}: generate long ${action.piece} = _n`,
      ];
    case "label":
      return [
        isPlain(action.text)
          ? `label variable ${action.name} "${action.text}"`
          : `mata: st_varlabel("${action.name}", ${quote(action.text)})`,
      ];
    case "join":
      return [
        "preserve",
        ...read(action.source),
        `drop if missing(${action.keys.join(", ")})`,
        "tempfile second",
        'save "`second\'"',
        "restore",
        `joinby ${action.keys.join(" ")} using "\`second'"${action.keepsAll ? ", unmatched(master)" : ""}`,
        ...(action.keepsAll ? ["drop _merge"] : []),
      ];
    case "count":
      return [`assert _N == ${action.rows}`];
  }
}
