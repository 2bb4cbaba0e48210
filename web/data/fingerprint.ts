import type { Table } from "ogive";
import { columnOf } from "./columns.js";

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

const hashOf = (text: string) =>
  [...text].reduce((hash, letter) => mix(hash, letter.codePointAt(0) ?? 0), 1);

/**
 * Tells whether two tables agree in these columns, whatever the files' formats. At 32 bits it is far
 * too short to give back any of their values.
 */
export function fingerprint(table: Table, names: string[]): string {
  const number = new Float64Array(1);
  const words = new Int32Array(number.buffer);
  let hash = mix(1, table.rowCount);
  for (const name of names.toSorted()) {
    const column = columnOf(table, name);
    hash = mix(hash, hashOf(name));
    if (column?.type === "text") {
      const labels = column.labels.map(hashOf);
      for (const code of column.codes) hash = mix(hash, labels[code] ?? 0);
      continue;
    }
    for (const value of column?.values ?? []) {
      // A missing value has many bit patterns, and zero has two.
      number[0] = Number.isNaN(value) ? Infinity : value + 0;
      hash = mix(mix(hash, words[0] ?? 0), words[1] ?? 0);
    }
  }
  return (hash >>> 0).toString(16).padStart(8, "0");
}
