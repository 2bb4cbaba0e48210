import type { Context } from "../../data/context.js";
import { ByteReader } from "../byte-reader.js";
import { decoderFor } from "../decode.js";
import { fieldDecoder } from "../field-decoder.js";
import { entriesOf, OTHER, type RObject, textsOf } from "./objects.js";
import { binarySource, type Source, textSource } from "./source.js";

/** The types that "R Internals" lists, and those that only serialisation has. */
const TYPE = {
  symbol: 1,
  environment: 4,
  special: 7,
  builtin: 8,
  string: 9,
  logical: 10,
  integer: 13,
  double: 14,
  complex: 15,
  text: 16,
  list: 19,
  expression: 20,
  bytecode: 21,
  pointer: 22,
  weakReference: 23,
  raw: 24,
  s4: 25,
  folded: 238,
  sharedCode: 243,
  sharingCode: 244,
  reference: 255,
};
/** Pair lists, closures, promises, calls and dots: each is a chain of cells. */
const CHAINS = [2, 3, 5, 6, 17];
/** NULL, and the environments and markers that R always has. */
const CONSTANTS = [241, 242, 250, 251, 252, 253, 254];
/** Persistent objects, packages and namespaces, which are written as their names. */
const NAMED = [247, 248, 249];
/** The cells of a call inside byte code, without attributes and with. */
const CODE_CELLS = { plain: [2, 6], attributed: [239, 240] };
const HAS = { attributes: 1 << 9, tag: 1 << 10, latin1: 1 << 14, utf8: 1 << 15 };
const DEEPEST = 1000;

type Decode = (bytes: Uint8Array) => string;

/** A workspace may hold anything beside its tables, and the only way past an object is through it. */
class Parser {
  readonly #file: ByteReader;
  readonly #source: Source;
  readonly #decode: (flags: number) => Decode;
  readonly #references: RObject[] = [];
  #depth = 0;

  constructor(file: ByteReader, source: Source, decode: (flags: number) => Decode) {
    this.#file = file;
    this.#source = source;
    this.#decode = decode;
  }

  item(flags = this.#source.integer()): RObject {
    return this.#nested(() => {
      const type = flags & 0xff;
      if (CONSTANTS.includes(type)) return OTHER;
      if (CHAINS.includes(type)) return this.#chain(flags);
      if (NAMED.includes(type)) {
        this.#source.integer();
        this.#repeat(this.#source.integer(), () => this.#string());
        return this.#remember(OTHER);
      }
      if (type === TYPE.reference) return this.#recall(flags >>> 8 || this.#source.integer());
      if (type === TYPE.symbol) return this.#remember({ kind: "text", values: [this.#string()] });
      if (type === TYPE.environment) {
        this.#source.integer();
        return this.#skipItems(4, this.#remember(OTHER));
      }
      if (type === TYPE.folded) {
        const [method] = textsOf(entriesOf(this.item())[0]?.[1] ?? OTHER);
        return {
          kind: "folded",
          method: method ?? "",
          state: this.item(),
          attributes: this.#attributes(),
        };
      }
      const object = this.#contents(flags);
      return flags & HAS.attributes ? { ...object, attributes: this.#attributes() } : object;
    });
  }

  #contents(flags: number): RObject {
    const source = this.#source;
    switch (flags & 0xff) {
      case TYPE.logical:
        return { kind: "logical", values: source.integers(this.#length()) };
      case TYPE.integer:
        return { kind: "integer", values: source.integers(this.#length()) };
      case TYPE.double:
        return { kind: "double", values: source.doubles(this.#length()) };
      case TYPE.raw:
        return { kind: "raw", values: source.raw(this.#length()) };
      case TYPE.string:
        return { kind: "text", values: [this.#string(flags)] };
      case TYPE.text:
        return { kind: "text", values: this.#repeat(this.#length(), () => this.#string()) };
      case TYPE.list:
      case TYPE.expression:
        return { kind: "list", values: this.#repeat(this.#length(), () => this.item()) };
      case TYPE.complex:
        source.doubles(2 * this.#length());
        return OTHER;
      case TYPE.special:
      case TYPE.builtin:
        source.string(source.integer());
        return OTHER;
      case TYPE.bytecode:
        source.integer();
        this.#skipCode();
        return OTHER;
      case TYPE.pointer:
        return this.#skipItems(2, this.#remember(OTHER));
      case TYPE.weakReference:
        return this.#remember(OTHER);
      case TYPE.s4:
        return OTHER;
      default:
        throw this.#file.damaged("an object is of an unknown kind");
    }
  }

  #chain(first: number): RObject {
    const values: RObject[] = [];
    const tags: string[] = [];
    let flags = first;
    for (; CHAINS.includes(flags & 0xff); flags = this.#source.integer()) {
      if (flags & HAS.attributes) this.item();
      tags.push((flags & HAS.tag && textsOf(this.item())[0]) || "");
      values.push(this.item());
    }
    this.item(flags);
    return (first & 0xff) === 2 ? { kind: "pairs", values, tags } : OTHER;
  }

  #string(flags = this.#source.integer()): string | null {
    if ((flags & 0xff) !== TYPE.string) throw this.#file.damaged("a text is invalid");
    const size = this.#source.integer();
    return size === -1 ? null : this.#decode(flags)(this.#source.string(size));
  }

  #skipCode(): void {
    this.#nested(() => {
      this.item();
      this.#repeat(this.#source.integer(), () => {
        const type = this.#source.integer();
        if (type === TYPE.bytecode) this.#skipCode();
        else this.#skipCall(type);
      });
    });
  }

  #skipCall(first: number): void {
    const source = this.#source;
    for (let type = first; ; type = source.integer()) {
      if (type === TYPE.sharingCode) type = source.integers(2)[1] ?? 0;
      const isAttributed = CODE_CELLS.attributed.includes(type);
      if (!isAttributed && !CODE_CELLS.plain.includes(type)) {
        if (type === TYPE.sharedCode) source.integer();
        else this.item();
        return;
      }
      this.#skipItems(isAttributed ? 2 : 1, OTHER);
      this.#nested(() => this.#skipCall(source.integer()));
    }
  }

  #attributes(): Map<string, RObject> {
    return new Map(entriesOf(this.item()));
  }

  #length(): number {
    const length = this.#source.integer();
    if (length !== -1) return length;
    return this.#source.integer() * 2 ** 32 + (this.#source.integer() >>> 0);
  }

  #repeat<T>(count: number, read: () => T): T[] {
    return this.#file.repeat(count, read);
  }

  #skipItems(count: number, result: RObject): RObject {
    this.#repeat(count, () => this.item());
    return result;
  }

  #remember(object: RObject): RObject {
    this.#references.push(object);
    return object;
  }

  #recall(index: number): RObject {
    const object = this.#references[index - 1];
    if (!object) throw this.#file.damaged("it refers to an object that it does not hold");
    return object;
  }

  #nested<T>(read: () => T): T {
    if (++this.#depth > DEEPEST) throw this.#file.damaged("its objects are nested too deeply");
    const result = read();
    this.#depth--;
    return result;
  }
}

/** Reads what `saveRDS` or `save` wrote. No code is ever run. */
export function unserialise(bytes: Uint8Array, context: Context): RObject {
  const file = new ByteReader(bytes, "R");
  const skipLine = () => (file.accept("\r\n") ? undefined : file.expect("\n"));
  if (file.accept("RD")) {
    file.skip(2);
    skipLine();
  }
  const form = String.fromCharCode(file.unsigned(1));
  skipLine();
  file.littleEndian = form === "B";
  const source = form === "A" ? textSource(file) : binarySource(file);
  const [version] = source.integers(3);
  if (version !== 2 && version !== 3) throw file.damaged("its version is unknown");
  const written = version === 3 ? new TextDecoder().decode(source.string(source.integer())) : "";
  // Texts that R has not marked are in the encoding of the session that saved them.
  const session =
    /^cp125\d$|^ISO-?8859-\d+$/i.test(written) && decoderFor(written) ? written : undefined;
  const [native, latin1, utf8] = [context.options.encoding ?? session, "windows-1252", "utf-8"].map(
    (encoding) => fieldDecoder(encoding, context),
  ) as [Decode, Decode, Decode];
  const decode = (flags: number) =>
    flags & HAS.utf8 ? utf8 : flags & HAS.latin1 ? latin1 : native;
  return new Parser(file, source, decode).item();
}
