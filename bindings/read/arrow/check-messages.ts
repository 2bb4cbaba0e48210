// flechette reads zeros past the end of its bytes, so one damaged count would keep it busy until
// memory ran out. This goes through the same FlatBuffers first, and holds each list to the file.
import { checkLimit, type Limit } from "../../data/limits.js";
import { ByteReader } from "../byte-reader.js";

/** Gives the place of a table's field, by its number in Arrow's schema, if it is there. */
type Fields = (field: number) => number | undefined;

const HEADER = { schema: 1, batch: 3 };
const UNION = 14;
const DEEPEST = 100;

class Checker {
  readonly #file: ByteReader;
  /** Lists may refer to each other, so their items are counted over the whole. */
  #itemsLeft: number;

  constructor(file: ByteReader) {
    this.#file = file;
    this.#itemsLeft = file.bytes.length;
  }

  /** Checks the message at `start`, and gives the place of the next, if this is not the end. */
  message(start: number): number | undefined {
    if (start === this.#file.bytes.length) return undefined;
    const file = this.#at(start);
    file.accept("\xff\xff\xff\xff");
    const size = file.int32();
    if (size === 0) return undefined;
    const bodySize = new Checker(file.over(file.take(size))).#head();
    file.skip(bodySize);
    return file.position;
  }

  /** Gives the size of the body that follows. */
  #head(): number {
    const message = this.#table(0);
    if (message(2) === undefined) throw this.#file.damaged("a message is empty");
    const [kind, header] = [this.#number(message(1), 1), this.#table(message(2))];
    if (kind === HEADER.schema) this.#schema(header);
    else if (kind === HEADER.batch) this.#batch(header, "rows");
    else this.#batch(this.#table(header(1)), "different labels in one column");
    this.#list(message(4), 4);
    return this.#number(message(3), 8);
  }

  footer(): void {
    const end = this.#file.bytes.length - 10;
    const footer = this.#table(end - this.#at(end).int32());
    this.#schema(this.#table(footer(1)));
    for (const block of [...this.#list(footer(2), 24), ...this.#list(footer(3), 24)])
      this.message(this.#number(block, 8));
    this.#list(footer(4), 4);
  }

  #schema(schema: Fields): void {
    this.#columns(schema(1), 0);
    this.#list(schema(2), 4);
  }

  #columns(place: number | undefined, depth: number): void {
    if (depth > DEEPEST) throw this.#file.damaged("its columns are nested too deeply");
    for (const item of this.#list(place, 4)) {
      const column = this.#table(item);
      if (this.#number(column(2), 1) === UNION) this.#list(this.#table(column(3))(1), 4);
      this.#columns(column(5), depth + 1);
      this.#list(column(6), 4);
    }
  }

  #batch(batch: Fields, limit: Limit): void {
    for (const node of this.#list(batch(1), 16)) checkLimit(limit, this.#number(node, 8));
    this.#list(batch(2), 16);
    this.#list(batch(4), 8);
  }

  #at(position: number): ByteReader {
    this.#file.position = position;
    return this.#file;
  }

  #number(place: number | undefined, size: number): number {
    return place === undefined ? 0 : this.#at(place).unsigned(size);
  }

  #table(pointer: number | undefined): Fields {
    if (pointer === undefined) return () => undefined;
    const start = pointer + this.#at(pointer).int32();
    const index = start - this.#at(start).int32();
    const size = this.#at(index).int16();
    return (field) => {
      const offset = 4 + 2 * field < size && this.#at(index + 4 + 2 * field).int16();
      return offset ? start + offset : undefined;
    };
  }

  #list(pointer: number | undefined, itemSize: number): number[] {
    if (pointer === undefined) return [];
    const file = this.#at(pointer + this.#at(pointer).int32());
    const count = file.int32();
    this.#itemsLeft -= count;
    if (this.#itemsLeft < 0) throw file.damaged("a list is too long");
    return file.repeat(count, () => file.skip(itemSize));
  }
}

/** Takes an Arrow file or stream. `format` names the file that holds it. */
export function checkMessages(bytes: Uint8Array, format: string): void {
  const file = new ByteReader(bytes, format);
  const checker = new Checker(file);
  if (!file.accept("ARROW1")) {
    for (let at: number | undefined = 0; at !== undefined; ) at = checker.message(at);
    return;
  }
  file.position = bytes.length - 6;
  if (!file.accept("ARROW1")) throw file.damaged("it ends early");
  checker.footer();
}
