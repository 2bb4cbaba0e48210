// The element's `data` property, as a file that can pass to the frame.
import type { Table } from "ogive";

const isTable = (data: object): data is Table =>
  "rowCount" in data && Array.isArray((data as Table).columns);

function columnsOf({ columns }: Table) {
  return Object.fromEntries(
    columns.map((one) => [
      one.name,
      one.type === "number"
        ? one.values
        : Array.from(one.codes, (code) => one.labels[code] ?? null),
    ]),
  );
}

/** JSON has no typed arrays and no big integers, and would write an infinity as missing. */
function plain(_: string, value: unknown) {
  if (typeof value === "bigint") return String(value);
  if (value === Infinity || value === -Infinity) return value > 0 ? "Inf" : "-Inf";
  return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
}

export function fileOf(data: unknown): File {
  if (data instanceof Blob) return new File([data], data instanceof File ? data.name : "data");
  if (typeof data === "string" || data instanceof ArrayBuffer || data instanceof Uint8Array)
    return new File([data as BlobPart], "data");
  const given = Object(data);
  // The tables of Arrow and Arquero give their rows when they are spread.
  const rows = isTable(given) ? columnsOf(given) : Symbol.iterator in given ? [...given] : given;
  return new File([JSON.stringify(rows, plain)], "data.json");
}
