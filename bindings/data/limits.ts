import { OgiveError } from "../errors.js";

const LIMITS = {
  /** Just under the longest string that V8 can hold. */
  bytes: 500_000_000,
  /** A workbook is held as objects while it is read, at several times the size of its XML. */
  "bytes of unzipped workbook": 250_000_000,
  /** bzip2 does not say what it unpacks to, and is slow to find out. */
  "bytes unpacked from bzip2": 200_000_000,
  rows: 50_000_000,
  columns: 50_000,
  cells: 200_000_000,
  "different labels in one column": 5_000_000,
};

export type Limit = keyof typeof LIMITS;

export function checkLimit(limit: Limit, count: number): void {
  if (count <= LIMITS[limit]) return;
  throw new OgiveError(
    "too-large",
    `The data have more than ${LIMITS[limit].toLocaleString("en-US")} ${limit}, which is the limit. ` +
      "Keep only the rows and columns that the model needs.",
  );
}

export function checkShape(rows: number, columns: number): void {
  checkLimit("rows", rows);
  checkLimit("columns", columns);
  checkLimit("cells", rows * columns);
}
