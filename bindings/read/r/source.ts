import type { ByteReader } from "../byte-reader.js";

export const NA_INTEGER = -(2 ** 31);

/** The numbers and strings of R's serialisation, which is binary or text. */
export interface Source {
  integer(): number;
  integers(count: number): Int32Array;
  doubles(count: number): Float64Array;
  string(size: number): Uint8Array;
  raw(count: number): Uint8Array;
}

export function binarySource(file: ByteReader): Source {
  /** Copied byte by byte, since a 64-bit integer may pose as a double that is NaN. */
  const take = (count: number, size: number) => {
    const bytes = file.take(count * size);
    const copy = new Uint8Array(bytes.length);
    const flip = file.littleEndian ? 0 : size - 1;
    for (let at = 0; at < copy.length; at++) copy[at] = bytes[at ^ flip] as number;
    return copy.buffer;
  };
  return {
    integer: () => file.int32(),
    integers: (count) => new Int32Array(take(count, 4)),
    doubles: (count) => new Float64Array(take(count, 8)),
    string: (size) => file.take(size),
    raw: (count) => file.take(count),
  };
}

const ESCAPES: Record<string, number> = { n: 10, t: 9, v: 11, b: 8, r: 13, f: 12, a: 7 };
const SPECIAL: Record<string, number> = { NA: NaN, NaN, Inf: Infinity, "-Inf": -Infinity };

export function textSource(file: ByteReader): Source {
  const isSpace = () => (file.bytes[file.position] ?? 0xff) <= 0x20;
  const skipSpaces = () => {
    while (isSpace()) file.position++;
  };
  const character = () => String.fromCharCode(file.unsigned(1));
  const word = () => {
    skipSpaces();
    let text = character();
    while (file.remaining > 0 && !isSpace() && text.length < 64) text += character();
    return text;
  };
  const double = () => {
    const text = word();
    if (Object.hasOwn(SPECIAL, text)) return SPECIAL[text] as number;
    const [, sign, whole, fraction = "", power] =
      /^(-?)0x(\w+)(?:\.(\w*))?p([-+]?\d+)$/.exec(text) ?? [];
    const value = whole
      ? (Number.parseInt(sign + whole + fraction, 16) / 16 ** fraction.length) * 2 ** Number(power)
      : Number(text);
    if (Number.isNaN(value)) throw file.damaged("a number is invalid");
    return value;
  };
  const integer = () => {
    const value = double();
    return Number.isNaN(value) ? NA_INTEGER : value | 0;
  };
  const escaped = () => {
    if (!file.accept("\\")) return file.unsigned(1);
    const first = character();
    if (/[0-7]/.test(first)) return Number.parseInt(first + character() + character(), 8);
    return ESCAPES[first] ?? first.charCodeAt(0);
  };
  return {
    integer,
    integers: (count) => Int32Array.from(file.repeat(count, integer)),
    doubles: (count) => Float64Array.from(file.repeat(count, double)),
    string(size) {
      skipSpaces();
      return Uint8Array.from(file.repeat(size, escaped));
    },
    raw: (count) => Uint8Array.from(file.repeat(count, () => Number.parseInt(word(), 16))),
  };
}
