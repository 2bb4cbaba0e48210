import { OgiveError } from "../errors.js";

/** Reads a binary file in order. A length that points outside the file is an error, never a guess. */
export class ByteReader {
  readonly bytes: Uint8Array;
  position = 0;
  littleEndian = true;
  readonly #view: DataView;
  readonly #format: string;

  /** `format` names the kind of file in messages. */
  constructor(bytes: Uint8Array, format: string) {
    this.bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    this.#format = format;
  }

  get remaining(): number {
    return this.bytes.length - this.position;
  }

  damaged(problem: string): OgiveError {
    const message = `The ${this.#format} file is damaged: ${problem}. Save or copy it again.`;
    return new OgiveError("unreadable", message);
  }

  /** Moves past `count` bytes and returns where they start. */
  skip(count: number): number {
    const start = this.position;
    if (!(start >= 0 && count >= 0 && count <= this.remaining)) throw this.damaged("it ends early");
    this.position += count;
    return start;
  }

  take(count: number): Uint8Array {
    return this.bytes.subarray(this.skip(count), this.position);
  }

  /** Calls `read` `count` times. Each call must consume something, which bounds the count. */
  repeat<T>(count: number, read: (index: number) => T): T[] {
    if (!(count >= 0 && count <= this.remaining)) throw this.damaged("it ends early");
    return Array.from({ length: count }, (_, index) => read(index));
  }

  /** Moves past `text` if it comes next. */
  accept(text: string): boolean {
    const found = [...text].every(
      (character, at) => this.bytes[this.position + at] === character.charCodeAt(0),
    );
    if (found) this.position += text.length;
    return found;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.damaged(`a section is missing at byte ${this.position}`);
  }

  /** An unsigned number of `size` bytes, exact up to 2^53. */
  unsigned(size: number): number {
    const start = this.skip(size);
    let value = 0;
    for (let at = 0; at < size; at++) {
      value = value * 256 + this.#view.getUint8(start + (this.littleEndian ? size - 1 - at : at));
    }
    return value;
  }

  int8(): number {
    return this.#view.getInt8(this.skip(1));
  }

  int16(): number {
    return this.#view.getInt16(this.skip(2), this.littleEndian);
  }

  int32(): number {
    return this.#view.getInt32(this.skip(4), this.littleEndian);
  }

  float32(): number {
    return this.#view.getFloat32(this.skip(4), this.littleEndian);
  }

  float64(): number {
    return this.#view.getFloat64(this.skip(8), this.littleEndian);
  }

  /** A reader over other bytes of the same file. */
  over(bytes: Uint8Array): ByteReader {
    const reader = new ByteReader(bytes, this.#format);
    reader.littleEndian = this.littleEndian;
    return reader;
  }
}

export function untilZero(bytes: Uint8Array): Uint8Array {
  const end = bytes.indexOf(0);
  return end < 0 ? bytes : bytes.subarray(0, end);
}
