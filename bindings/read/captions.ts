// Under the names, survey tools and people put more headings: questions, answer options, units, ids.

import type { Context } from "../data/context.js";
import { quote } from "../data/text.js";
import { OgiveError } from "../errors.js";
import { filled, isValue, type Row, recursBelow, valueColumns } from "./layout.js";

const MOST_CAPTIONS = 4;
/** With fewer rows than this, a label that occurs once is nothing unusual. */
const FEWEST_ROWS = 8;

/** Cells that only a heading has: Qualtrics' ids, SurveyMonkey's words and HXL's tags. */
const SURE_HEADING = /^\{\s*["']ImportId["']|^Open-Ended Response$|^#[a-z]+ ?\+[a-z]/;
/** Such a cell in a column of numbers is a measurement with a slip, unlike "1. How old are you?". */
const NEAR_NUMBER =
  /^[-+<>≤≥]?\d(?!.*(?:\?|\p{L}{2,}\P{L}+\p{L}{2,}\P{L}+\p{L}|\p{Lo}{4}))(?!\d*[.):] ?\p{L}{2})/u;
const UNIT = /^[([].*[)\]]$/;

/** A line under the names, or a row of units that has none to give. */
const isRule = (row: Row) =>
  filled(row).length >= 2 && filled(row).every((cell) => /^[-–—=]+$/.test(cell));

/** What the rows of data say about a column. */
interface Profile {
  holdsValues: boolean;
  isComplete: boolean;
  /** Its texts, if they are a few that recur. */
  categories: Set<string> | undefined;
}

function profilesOf(body: readonly Row[], context: Context): Profile[] {
  const numeric = new Set(valueColumns(body, context));
  const data = body.slice(Math.min(MOST_CAPTIONS, body.length >> 1));
  const width = Math.max(0, ...body.slice(0, MOST_CAPTIONS).map(({ cells }) => cells.length));
  return Array.from({ length: width }, (_, at) => {
    const given = data
      .map(({ cells }) => cells[at] ?? "")
      .filter((cell) => !context.missing.has(cell));
    const labels = new Set(given);
    const recur = given.length >= Math.max(FEWEST_ROWS, 2 * labels.size);
    return {
      holdsValues: numeric.has(at),
      isComplete: given.length === data.length,
      categories: recur && !numeric.has(at) ? labels : undefined,
    };
  });
}

/** Counts the cells of a row by what they suggest. */
function weigh(row: Row, body: readonly Row[], profiles: readonly Profile[], context: Context) {
  const signs = { words: 0, units: 0, strangers: 0, questions: 0, gaps: 0, values: 0, answers: 0 };
  for (const [at, { holdsValues, isComplete, categories }] of profiles.entries()) {
    const cell = row.cells[at] ?? "";
    if (context.missing.has(cell) || context.missing.hasAmongNumbers(cell)) {
      if (/^[-–—]?$/.test(cell) && isComplete) signs.gaps++;
    } else if (holdsValues) {
      if (
        isValue(cell) ||
        NEAR_NUMBER.test(cell) ||
        recursBelow(row, at, body.slice(MOST_CAPTIONS))
      )
        signs.values++;
      else signs.words++;
      if (UNIT.test(cell) && !/\d/.test(cell)) signs.units++;
    } else if (categories?.has(cell)) {
      // A column of ticks repeats its heading, and nothing else.
      if (categories.size > 1) signs.answers++;
    } else if (categories && !recursBelow(row, at, body)) {
      signs.strangers++;
      const longest = Math.max(...[...categories].map((label) => label.length));
      if (cell === "Response" || /[?？:]$/.test(cell) || cell.length > 2 * longest + 5)
        signs.questions++;
    }
  }
  return signs;
}

/** `namesMore` says that the row has a cell in a column without a name. */
function isCaption(signs: ReturnType<typeof weigh>, namesMore: boolean): boolean {
  const { words, units, strangers, questions, gaps, values, answers } = signs;
  // An option such as "1" can head a column, but a row of data has little else.
  if (values > 0)
    return (
      gaps >= 2 && words + strangers >= 2 && words + strangers + gaps > 2 * values && answers === 0
    );
  if (words >= 2 || units > 0) return true;
  if (answers > 0) return gaps >= 2 && words + questions > answers;
  return (
    questions > 0 ||
    strangers >= 3 ||
    (words > 0 && strangers + gaps > 0) ||
    ((strangers > 0 || namesMore) && gaps >= 2)
  );
}

/** The first row of data: past any further headings under the names. */
export function findFirstRow(rows: readonly Row[], headerRow: number, context: Context): number {
  const { firstRow } = context.options;
  if (firstRow !== undefined) {
    if (firstRow > headerRow) return firstRow;
    const message = `The "firstRow" option must be past the column names, which are in row ${headerRow}.`;
    throw new OgiveError("bad-option", message);
  }
  if (headerRow === 0) return 1;
  const body = rows.filter((row) => row.number > headerRow);
  const profiles = profilesOf(body, context);
  const names = rows.find((row) => row.number === headerRow)?.cells ?? [];
  const namesMore = (row: Row) => row.cells.some((cell, at) => at > 0 && cell && !names[at]);
  const candidates = body.slice(0, Math.min(MOST_CAPTIONS + 1, body.length));
  const isSure = (row: Row) => row.cells.some((cell) => SURE_HEADING.test(cell));
  const sure = candidates.findLastIndex(isSure) + 1;
  const firstData = candidates.findIndex(
    (row, at) =>
      at >= sure && !isRule(row) && !isCaption(weigh(row, body, profiles, context), namesMore(row)),
  );
  const [top, last] = [body[0], body[Math.max(sure, firstData) - 1]];
  if (!top || !last) return headerRow + 1;
  context.warn(
    "rows-skipped",
    `The data are read from row ${last.number + 1} on. ${quote(filled(top).join(" "))} looks like ` +
      `units or descriptions and is left out. If it is data, set the "firstRow" option to ${top.number}.`,
  );
  return last.number + 1;
}
