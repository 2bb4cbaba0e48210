// The module's messages quote the API's words. This is the one place that turns them into the app's.
import type { ReadOptions, Spec, Table } from "ogive";
import { columnsUsed } from "../model/columns-used.js";
import { entryOf } from "../model/spec.js";
import { capitalised } from "../text/format.js";
import { FAMILIES, familyOf, optionsOf, QUESTIONS } from "./index.js";
import { OPTIONS, type Option, SUBSET_FOLD, SURVEY_FOLD } from "./options.js";

/** The labels of the reading options on the Data tab. */
export const READING_LABELS = {
  member: "File in the archive",
  sheet: "Sheet",
  delimiter: "Separator",
  decimal: "Decimal mark",
  dateOrder: "Dates",
  encoding: "Encoding",
  headerRow: "Row of names",
  firstRow: "First row of data",
  lastRow: "Last row",
  missing: "Also missing",
  missingByColumn: "Missing codes",
  swappedDates: "Swapped dates",
  notMissing: "Not missing",
  types: "Type",
} satisfies Record<Exclude<keyof ReadOptions, "name">, string>;

const READING_VALUES: Record<string, Record<string, string>> = {
  dateOrder: { dmy: "Day first", mdy: "Month first", ymd: "Year first" },
  types: { text: "Category", number: "Number", date: "Date" },
};

/** Controls that are not among the options, and settings that go by a part of themselves. */
const OTHER_PLACES: Record<string, string> = {
  levels: "the list of categories",
  cluster: "“Rows belong together by”",
  competing: "the competing events",
  formula: "the formula",
  model: "“Kind of model”",
  survey: "a survey design",
  qic: "QIC",
  accelerate: "acceleration",
  testParallel: "the test that each effect is constant",
};
const PARTS: Record<string, string> = {
  quadrature: "quadrature.points",
  spline: "spline.knots",
  random: "frailty",
};

/** The words by which a message leads up to a value, and what the form calls them. */
const LEADS: Record<string, string> = {
  method: "algorithm",
  variance: "standard errors",
  structure: "random effects that are",
  ...Object.fromEntries(
    ["link", "baseline", "type", "family", "correlation", "distribution", "penalty", "ties"].map(
      (key) => [key, key],
    ),
  ),
};

const MENTION =
  /(\b(?:the )?options? |\bthe (?="[\w.]+" option)|\b[a-z]+ )?"([\w.-]+)"( option\b)?/gi;

/** An example in JSON, with the words that lead up to it. */
const EXAMPLE =
  /[,:]? ?(?:such as|as in|for example,?|like)? ?(?:"?\w+"?: )?\{(?:[^{}]|\{[^{}]*\})*\}/g;

/** What the quoted words alone do not tell. A code for one column must not be declared for all. */
const REPHRASED: [RegExp, string][] = [
  [/"survey": \{ "weights": .*? \}/g, '"survey.weights"'],
  [/"missing"( option)?(?= \{| for this column)/g, '"missingByColumn"$1'],
  [/\btype to text\b/g, "type to Category"],
  [/("swappedDates" option to )true([^.]*\bto )false/g, "$1“Swap them back”$2“Keep them”"],
];

function placeOf({ label, prominent, switched, fold = "Advanced options" }: Option): string {
  return `“${switched?.label ?? label}”${prominent ? "" : ` (in ${fold})`}`;
}

function modelNamed(model: string): string | undefined {
  const question = QUESTIONS.find(({ families }) => families.some((one) => one.model === model));
  return question && `“${familyOf({ model }).label}” (under “${question.title}”)`;
}

interface Dictionary {
  place(key: string): string | undefined;
  /** Without a key, the label that any option has for the value. */
  label(value: string, key?: string): string | undefined;
}

function modelWords(spec?: Spec): Dictionary {
  const options = FAMILIES.some(({ model }) => model === spec?.model)
    ? optionsOf(spec as Spec)
    : OPTIONS;
  const find = (key: string) =>
    options.find((one) => one.key === (entryOf(PARTS, key) ?? key)) ??
    options.find((one) => one.key.endsWith(`.${key}`) || key.startsWith(`${one.key}.`));
  return {
    place(key) {
      const option = find(key);
      return entryOf(OTHER_PLACES, key) ?? (option && placeOf(option));
    },
    label: (value, key) =>
      (key === undefined ? options : [find(key)])
        .map((one) => entryOf(one?.names, value))
        .find(Boolean),
  };
}

const readingWords: Dictionary = {
  place(key) {
    const label = entryOf(READING_LABELS, key);
    return (
      label &&
      (key === "types" ? "the column’s type (on the Data tab)" : `“${label}” (on the Data tab)`)
    );
  },
  label: (value, key) =>
    key === undefined
      ? entryOf(READING_VALUES.dateOrder, value)
      : entryOf(entryOf(READING_VALUES, key), value),
};

function translated(message: string, dictionaries: Dictionary[], ownWords: Set<string>): string {
  const first = (look: (words: Dictionary) => string | undefined) =>
    dictionaries.map(look).find(Boolean);
  let lastKey: string | undefined;
  function mention(whole: string, before = "", word = "", after = ""): string {
    const lead = before.trim().toLowerCase();
    const isOption = lead.includes("option") || after !== "";
    if (/^(columns?|levels?|labels?|category|sheet|stratum|terms?)$/.test(lead)) return whole;
    const key = entryOf(LEADS, lead) ? lead : lastKey;
    const value = !isOption && key !== undefined && first((words) => words.label(word, key));
    if (value && (key === lead || lead === "to" || !ownWords.has(word))) {
      lastKey = key;
      return `${key === lead ? `${LEADS[lead]} ` : before}“${value}”`;
    }
    if (lead === "model" && modelNamed(word)) return modelNamed(word) ?? whole;
    if (ownWords.has(word) && !isOption) return whole;
    const place = first((words) => words.place(word));
    if (place) {
      lastKey = word;
      return /^the |option/.test(before.toLowerCase()) ? place : before + place;
    }
    const label = first((words) => words.label(word));
    const named = modelNamed(word) ?? (label && `“${label}”`);
    return named ? before + named + after : whole;
  }
  return REPHRASED.reduce((text, [from, to]) => text.replace(from, to), message)
    .replace(EXAMPLE, (example) => (/:/.test(example.slice(example.indexOf("{"))) ? "" : example))
    .replace(MENTION, (whole, before, word, after) => {
      const words = mention(whole, before, word, after);
      return /^[A-Z]/.test(whole) ? capitalised(words) : words;
    });
}

/** A column with more holds identifiers, and may have a million. */
const MOST_LABELS = 1000;

/** The names and labels that a message may quote, which stay as they are whatever they look like. */
function ownWordsOf(table: Table | undefined, spec?: Spec): Set<string> {
  const used = table && spec && columnsUsed(spec, table);
  const words = (table?.columns ?? []).flatMap((column) => {
    const isQuoted =
      column.type === "text" &&
      column.labels.length <= MOST_LABELS &&
      (used?.includes(column.name) ?? true);
    return [column.name, ...(isQuoted ? column.labels : [])];
  });
  return new Set(words);
}

/** For a message about the reading of a file. */
export const inReadingWords = (message: string, table?: Table) =>
  translated(message, [readingWords], ownWordsOf(table));

/** For a message about a model. The module passes on some of the reader's, which are told by their text. */
export function inFormWords(message: string, spec: Spec, table?: Table): string {
  const fromReader = [
    ...(table?.warnings ?? []).flatMap((one) => [one.message, one.shareable]),
    ...(table?.columns ?? []).map(({ fault }) => fault?.message),
  ];
  const isReaders = fromReader.includes(message) || /\breadTable\b/.test(message);
  const dictionaries = isReaders
    ? [readingWords, modelWords(spec)]
    : [modelWords(spec), readingWords];
  return translated(message, dictionaries, ownWordsOf(table, spec));
}

/** A message that is shown in the very place that it points to. */
export const withoutPlace = (message: string, place: "on the Data tab" | `in ${string}`) =>
  message.replaceAll(` (${place})`, "");

/** An embedded fit has none of these places. */
export const withoutPlaces = (message: string) =>
  [SUBSET_FOLD, SURVEY_FOLD, "Advanced options"].reduce(
    (text, fold) => withoutPlace(text, `in ${fold}`),
    withoutPlace(message, "on the Data tab"),
  );
