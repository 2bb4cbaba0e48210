import { ByteReader } from "../byte-reader.js";

const LINE = 80;
const SPLASH = 200;
/** The characters that the file's table lists from its 65th place on. A "\0" has no ASCII form. */
const CHARACTERS =
  "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz .<(+|&[]!$*);^-/\0,%_>?`:#@'=\"";
const [SPACE, STAR, PLUS, MINUS, POINT, SLASH] = [0x20, 0x2a, 0x2b, 0x2d, 0x2e, 0x2f];

/** Line ends mean nothing, but a short line has lost the spaces that ended it. */
function joinLines(bytes: Uint8Array): Uint8Array {
  const lineCount = bytes.reduce((sum, byte) => sum + Number(byte === 0x0a), 0);
  const joined = new Uint8Array(Math.min(bytes.length + LINE * lineCount, 4 * bytes.length)).fill(
    SPACE,
  );
  let [size, lineStart] = [0, 0];
  for (const byte of bytes) {
    if (byte === 0x0a) size = lineStart = Math.max(size, lineStart + LINE);
    else if (byte !== 0x0d) joined[size++] = byte;
  }
  return joined.subarray(0, size);
}

function digitOf(byte = 0): number {
  if (byte >= 0x30 && byte <= 0x39) return byte - 0x30;
  return byte >= 0x41 && byte <= 0x54 ? byte - 0x41 + 10 : -1;
}

/** The double nearest to the digits times a power of 30. */
function scaled(digits: number[], power: number): number {
  const small = digits.reduce((sum, digit) => 30 * sum + digit, 0);
  if (small === 0 || Math.abs(power) > 400) return small && (power > 0 ? Infinity : 0);
  if (small < 2 ** 53 && Math.abs(power) <= 10) {
    const scale = Number(30n ** BigInt(Math.abs(power)));
    return power < 0 ? small / scale : small * scale;
  }
  const whole = digits.reduce((sum, digit) => 30n * sum + BigInt(digit), 0n);
  if (power >= 0) return Number(whole * 30n ** BigInt(power));
  // Dividing by 30 is dividing by 3 and moving the decimal point.
  const spare = 25 - power;
  return Number(`${(whole * 10n ** BigInt(spare)) / 3n ** BigInt(-power)}e${power - spare}`);
}

/** The fields of an SPSS portable file: numbers in base 30, and texts that follow their lengths. */
export class PortableFields {
  readonly file: ByteReader;

  constructor(bytes: Uint8Array) {
    this.file = new ByteReader(joinLines(bytes), "SPSS portable");
    const { file } = this;
    file.skip(SPLASH + 64);
    const table = file.take(256 - 64).slice(0, CHARACTERS.length);
    if (table[0] !== 0x30) {
      const ascii = Uint8Array.from(
        { length: 256 },
        (_, byte) => CHARACTERS.charCodeAt(table.indexOf(byte)) || 0x3f,
      );
      file.bytes.set(file.bytes.map((byte) => ascii[byte] ?? 0));
    }
    file.expect("SPSSPORT");
  }

  /** Whether the Zs that fill the last line have begun. */
  atEnd(): boolean {
    this.#skipSpaces();
    return this.file.accept("Z");
  }

  number(): number {
    this.#skipSpaces();
    if (this.#accept(STAR)) {
      this.file.skip(1);
      return NaN;
    }
    const sign = this.#accept(MINUS) ? -1 : 1;
    const whole = this.#digits();
    const fraction = this.#accept(POINT) ? this.#digits() : [];
    const direction = this.#accept(PLUS) ? 1 : -Number(this.#accept(MINUS));
    const power = direction * scaled(this.#digits(), 0);
    if (whole.length + fraction.length === 0 || !this.#accept(SLASH))
      throw this.file.damaged(this.file.remaining > 0 ? "a number is invalid" : "it ends early");
    return sign * scaled([...whole, ...fraction], power - fraction.length);
  }

  count(): number {
    const count = this.number();
    if (!Number.isInteger(count) || count < 0) throw this.file.damaged("a count is invalid");
    return count;
  }

  text(): Uint8Array {
    return this.file.take(this.count());
  }

  #accept(byte: number): boolean {
    const found = this.file.bytes[this.file.position] === byte;
    if (found) this.file.position++;
    return found;
  }

  #skipSpaces(): void {
    while (this.#accept(SPACE));
  }

  #digits(): number[] {
    const { file } = this;
    const digits: number[] = [];
    for (; digits.length < 400 && digitOf(file.bytes[file.position]) >= 0; file.position++)
      digits.push(digitOf(file.bytes[file.position]));
    return digits;
  }
}
