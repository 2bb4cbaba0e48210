import { type CellObject, utils, type WorkBook } from "@e965/xlsx";

/** What SheetJS adds to a workbook beyond its declared type. */
interface Details {
  files?: Record<string, { content?: Uint8Array } | undefined>;
  Workbook?: { Sheets?: { name?: string; id?: string }[]; CalcPr?: { fullCalcOnLoad?: unknown } };
}

/** A cell whose formula is the last thing in it. */
const NO_VALUE =
  /<(?:\w+:)?c\s[^<>]*?\br="([A-Z]+\d+)"[^<>]*>\s*<(?:\w+:)?f\b(?:[^<>]*\/>|[^<>]*>[^<]*<\/(?:\w+:)?f>)\s*<\/(?:\w+:)?c>/g;

function xmlOfSheet({ files = {}, Workbook }: Details, name: string): string {
  const textOf = (path: string) =>
    new TextDecoder().decode(Uint8Array.from(files[path]?.content ?? []));
  const id = Workbook?.Sheets?.find((sheet) => sheet.name === name)?.id;
  const link = textOf("xl/_rels/workbook.xml.rels")
    .split("<")
    .find((tag) => tag.includes(` Id="${id}"`));
  return textOf(`xl/${/Target="(?:\/xl\/)?([^"]*)"/.exec(link ?? "")?.[1]}`);
}

/** The cells of a sheet whose formulas were written by a program that does not calculate them. */
export function uncalculatedCells(book: WorkBook, name: string): Set<CellObject> {
  const rows: (CellObject[] | undefined)[] = book.Sheets[name]?.["!data"] ?? [];
  const formulas = rows.flatMap((cells) => cells?.filter((cell) => cell?.f || cell?.F) ?? []);
  const details = book as Details;
  // XlsxWriter stores 0 for every formula, and asks whoever opens the file to calculate them.
  const asksToCalculate = /^(?:1|true)$/.test(String(details.Workbook?.CalcPr?.fullCalcOnLoad));
  if (asksToCalculate && formulas.every((cell) => cell.v === 0)) return new Set(formulas);

  const found = new Set(formulas.filter(({ t, v }) => t === "z" || (v === undefined && t !== "e")));
  // SheetJS gives "" or false both for that result and for none. Only the XML tells them apart.
  if (formulas.some(({ t, v }) => t !== "n" && !v)) {
    for (const [, address = ""] of xmlOfSheet(details, name).matchAll(NO_VALUE)) {
      const { r, c } = utils.decode_cell(address);
      const cell = rows[r]?.[c];
      if (cell) found.add(cell);
    }
  }
  return found;
}
