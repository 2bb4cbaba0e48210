import { readNumber } from "../../data/numbers.js";
import { OgiveError } from "../../errors.js";
import { commonest, isValue, type Row, SAMPLE_ROWS } from "../layout.js";
import { Scanner } from "./scanner.js";

/** On a tie the earlier wins, since commas also turn up inside numbers and remarks. */
const CANDIDATES = ["\t", ";", "|", ","];
/** A wrong delimiter leaves a quote beside the right one, in the middle of a cell. */
const CUT_QUOTES = /[\t;|,]"|"[\t;|,]/;
const SAMPLE_CHARACTERS = 2_000_000;

/** The first rows from `firstRow` on whose quotes make sense, up to any unclosed one. */
function tryDelimiter(text: string, delimiter: string, firstRow: number): Row[] {
  const scanner = new Scanner(text.slice(0, SAMPLE_CHARACTERS), delimiter);
  const rows = [];
  try {
    while (rows.length < SAMPLE_ROWS && scanner.nextRow()) {
      const cells = [];
      let cutsQuotes = false;
      while (!scanner.rowEnded) {
        scanner.nextCell();
        cells.push(scanner.cell().trim());
        cutsQuotes ||= !scanner.quoted && CUT_QUOTES.test(scanner.cell());
      }
      if (scanner.row >= firstRow && !cutsQuotes) rows.push({ number: scanner.row, cells });
    }
  } catch (error) {
    if (!(error instanceof OgiveError)) throw error;
  }
  return rows;
}

/** How many rows have the commonest width, among widths of more than one cell. */
function agreement(rows: readonly Row[]): number {
  const widths = rows.map((row) => row.cells.length).filter((width) => width > 1);
  const usual = commonest(widths);
  return widths.filter((width) => width === usual).length;
}

/** A name above 1,5 and 2,25 is one column, not two. */
function isOneColumnWithCommas([header, ...rows]: readonly Row[]): boolean {
  const split = rows.filter((row) => row.cells.length > 1);
  const isNumber = (row: Row) => readNumber(row.cells.join(",")) !== undefined;
  return header?.cells.length === 1 && split.length > 0 && split.every(isNumber);
}

/** Spaces also separate words, so they count only above rows of equal width that hold numbers. */
function spaceAgreement(rows: readonly Row[]): number {
  const [header, ...body] = rows;
  const agreeing = agreement(rows);
  const hasValues = body.some((row) => row.cells.some(isValue));
  const isTable = (header?.cells.length ?? 0) > 1 && hasValues && 2 * agreeing > rows.length;
  return isTable ? agreeing : 0;
}

export function detectDelimiter(text: string, firstRow: number): string {
  const samples = CANDIDATES.map((delimiter) => tryDelimiter(text, delimiter, firstRow));
  const scores = samples.map(agreement);
  const best = Math.max(...scores);
  const chosen = scores.indexOf(best);
  const [delimiter = ",", rows = []] = [CANDIDATES[chosen], samples[chosen]];
  const isSplit = (row: Row) => row.cells.length > 1;
  if (!rows[0] || !isSplit(rows[0])) {
    const spaces = spaceAgreement(tryDelimiter(text, " ", firstRow));
    if (spaces > rows.filter(isSplit).length) return " ";
  }
  if (best === 0) return ",";
  return delimiter === "," && isOneColumnWithCommas(rows) ? "\t" : delimiter;
}
