import { checkShape } from "../../data/limits.js";
import type { ByteReader } from "../byte-reader.js";
import { type Expander, expandRoss, expandRuns } from "./expand.js";
import { at } from "./pages.js";
import { fitsRow, type SasVariable, unpadded } from "./variables.js";

const SIGNATURES = {
  rows: 0xf7f7f7f7,
  columns: 0xf6f6f6f6,
  text: 0xfffffffd,
  names: 0xffffffff,
  attributes: 0xfffffffc,
  format: 0xfffffbfe,
  list: 0xfffffffe,
  counts: 0xfffffc00,
};
type Kind = keyof typeof SIGNATURES;

/** The subheaders that describe a data set, gathered in the order of the file. */
export class Description {
  readonly #file: ByteReader;
  readonly #word: number;
  readonly #found = new Map<Kind, Uint8Array[]>();

  constructor(file: ByteReader, word: number) {
    this.#file = file;
    this.#word = word;
  }

  kindOf(bytes: Uint8Array): Kind | undefined {
    if (bytes.length < 2 * this.#word) return undefined;
    const reader = this.#file.over(bytes);
    let signature = reader.unsigned(4);
    const isHighHalf = signature === 0 || signature === 0xffffffff;
    if (isHighHalf && this.#word === 8 && !reader.littleEndian) signature = reader.unsigned(4);
    return (Object.keys(SIGNATURES) as Kind[]).find((kind) => SIGNATURES[kind] === signature);
  }

  add(bytes: Uint8Array): void {
    const kind = this.kindOf(bytes);
    if (!kind) return;
    if (!this.#found.has(kind)) this.#found.set(kind, []);
    this.#all(kind).push(bytes);
  }

  /** Formats come last, one for each column. */
  get isComplete(): boolean {
    return this.#found.has("columns") && this.#all("format").length >= this.#count("columns", 1);
  }

  get rowLength(): number {
    return this.#count("rows", 5);
  }

  /** Deleted rows included. */
  get rowCount(): number {
    return this.#count("rows", 6);
  }

  get deletedCount(): number {
    return this.#count("rows", 7);
  }

  get rowsOnMixedPage(): number {
    return this.#count("rows", 15);
  }

  get expander(): Expander {
    const start = String.fromCharCode(...(this.#all("text")[0]?.subarray(0, 64) ?? []));
    return start.includes("SASYZCR2") ? expandRoss : expandRuns;
  }

  variables(decode: (bytes: Uint8Array) => string): SasVariable[] {
    const [file, word] = [this.#file, this.#word];
    const text = (reference: ByteReader) => {
      const [index, offset, size] = [
        reference.unsigned(2),
        reference.unsigned(2),
        reference.unsigned(2),
      ];
      const block = this.#all("text")[index] ?? new Uint8Array();
      return size > 0 ? decode(unpadded(at(file, block, word + offset).take(size))) : "";
    };
    const entries = (kind: Kind, size: number) =>
      this.#all(kind).flatMap((bytes) => {
        const list = at(file, bytes, word + 8);
        const count = Math.floor((bytes.length - 2 * word - 12) / size);
        return list.repeat(count, () => list.over(list.take(size)));
      });
    const count = this.#count("columns", 1);
    checkShape(this.rowCount, count);
    const [names, attributes] = [entries("names", 8), entries("attributes", word + 8)];
    return Array.from({ length: count }, (_, index) => {
      const [name, place, formats] = [names[index], attributes[index], this.#all("format")[index]];
      if (!name || !place) throw file.damaged("a variable's description is missing");
      const [offset, width] = [place.unsigned(word), place.unsigned(4)];
      const isNumber = place.take(3)[2] === 1;
      const references = formats && at(file, formats, 22 + 3 * word);
      const [format = "", label = ""] = references ? [text(references), text(references)] : [];
      const variable = { name: text(name), label, format, isNumber, offset, width };
      if (!fitsRow(variable, this.rowLength))
        throw file.damaged("a variable's description is invalid");
      return variable;
    });
  }

  #all(kind: Kind): Uint8Array[] {
    return this.#found.get(kind) ?? [];
  }

  #count(kind: Kind, index: number): number {
    const [bytes] = this.#all(kind);
    if (!bytes) throw this.#file.damaged("its description is missing, or it has a password");
    return at(this.#file, bytes, index * this.#word).unsigned(this.#word);
  }
}
