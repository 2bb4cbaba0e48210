import type { Context } from "../../data/context.js";
import { Draft } from "../../data/draft.js";
import { checkLimit } from "../../data/limits.js";
import { gatherEvidence, survey } from "../../data/survey.js";
import type { DecimalMark } from "../../types/table.js";
import { findFirstRow } from "../captions.js";
import { countFooter, FOOTER_ROWS } from "../footer.js";
import { commonest, findHeader, isValue, type Row, SAMPLE_ROWS } from "../layout.js";
import { Scanner } from "./scanner.js";

/** What the two ends of a file say about how to read all of it. */
export interface Plan {
  /** The file without its footer. */
  text: string;
  delimiter: string;
  /** 0 if there is none. */
  headerRow: number;
  firstRow: number;
  /** A cell for each column, empty where it has no name. */
  header: string[];
  /** How many cells a row may have. Any beyond the header's must be empty. */
  widths: [number, number];
  /** The decimal marks that the first rows prove. */
  decimals: Set<DecimalMark>;
}

function sampleRows(text: string, delimiter: string, { options }: Context): Row[] {
  const { headerRow = 0, lastRow = Infinity } = options;
  const scanner = new Scanner(text, delimiter);
  const rows = [];
  while (rows.length < SAMPLE_ROWS && scanner.nextRow() && scanner.row <= lastRow) {
    const row = scanner.readRow();
    checkLimit("columns", row.cells.length);
    if (row.number >= headerRow) rows.push(row);
  }
  return rows;
}

/**
 * R's write.table gives the column of row names no cell in the header. To tell that from a header
 * that has lost a name, the row names must be quoted, or be R's own in a file that R could have written.
 */
function hasRowNames(body: readonly Row[], text: string, delimiter: string): boolean {
  const firsts = body.map((row) => row.cells[0] ?? "");
  if (new Set(firsts).size < body.length || !body.some((row) => row.cells.at(-1))) return false;
  const areQuoted = text.startsWith('"') && text.includes(`\n"${firsts[0]}"${delimiter}`);
  const areNames =
    firsts.every((cell, index) => cell === String(index + 1)) || !firsts.some(isValue);
  return areQuoted || (areNames && /\s/.test(delimiter));
}

function withoutFooter(plan: Plan, context: Context): string {
  const { text, delimiter } = plan;
  const from = Math.max(0, text.length - 100_000);
  const lines = [...text.slice(from).matchAll(/([^\r\n]*)(?:\r{0,2}\n|\r|$)/g)];
  const rows: (Row & { position: number })[] = [];
  const firstLine = Math.max(from > 0 ? 1 : plan.headerRow, lines.length - FOOTER_ROWS);
  for (const [number, { 1: line = "", index }] of lines.entries()) {
    if (number < firstLine) continue;
    // From the end of a file, one cannot tell whether a line starts inside quotes.
    if (line.split('"').length % 2 === 0) rows.length = 0;
    else {
      const cells = line.split(delimiter).map((cell) => cell.replaceAll('"', "").trim());
      if (cells.some(Boolean)) rows.push({ number, cells, position: from + index });
    }
  }
  const isUnique = (word: string) => {
    const scanner = new Scanner(text, delimiter);
    scanner.skipTo(plan.firstRow);
    let times = 0;
    while (times < 2 && scanner.nextRow()) if (scanner.readRow().cells.includes(word)) times++;
    return times < 2;
  };
  const footer = countFooter(rows, plan.header.length, isUnique, context);
  return text.slice(0, rows[rows.length - footer]?.position);
}

function provenDecimals(body: readonly Row[], width: number, context: Context): Set<DecimalMark> {
  const surveys = Array.from({ length: width }, (_, at) => {
    const draft = new Draft("", body.length, context.missing);
    for (const [index, row] of body.entries()) draft.setText(index, row.cells[at] ?? "");
    return survey(draft, context.options);
  });
  return gatherEvidence(surveys).decimals;
}

export function planCsv(text: string, delimiter: string, context: Context): Plan {
  const rows = sampleRows(text, delimiter, context);
  const found = findHeader(rows, context);
  const headerRow = found?.number ?? 0;
  const firstRow = findFirstRow(rows, headerRow, context);
  const body = rows.filter((row) => row.number >= firstRow);
  const usual = commonest(body.map((row) => row.cells.length));
  const header = found ? [...found.cells] : new Array<string>(usual).fill("");
  if (usual === header.length + 1 && hasRowNames(body, text, delimiter)) {
    header.unshift("");
    context.warn(
      "assumed",
      "The header is one name short, so the first column is read as row names.",
    );
  }

  // Some programs end every row with a delimiter, or only the header.
  const isPadded = body.every((row) => !row.cells.slice(header.length).some(Boolean));
  const fits = usual > header.length ? isPadded : !header.slice(usual).some(Boolean);
  const plan: Plan = {
    text,
    delimiter,
    headerRow,
    firstRow,
    header,
    widths: [fits ? usual : header.length, header.length],
    decimals: provenDecimals(body, header.length, context),
  };
  return { ...plan, text: withoutFooter(plan, context) };
}
