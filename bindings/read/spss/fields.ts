import { type ByteReader, untilZero } from "../byte-reader.js";
import { decoderFor } from "../decode.js";
import type { Dictionary, VariableRecord } from "./dictionary.js";

/** A variable as the user knows it. A text of more than 255 bytes is stored as several. */
export interface Field {
  name: string;
  record: VariableRecord;
  segments: VariableRecord[];
}

const EXTENSION = {
  machine: 3,
  longNames: 13,
  longTexts: 14,
  encoding: 20,
  longTextLabels: 21,
  longTextMissing: 22,
};

const CODE_PAGES: Record<number, string> = {
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  65001: "utf-8",
};

export function declaredEncoding(file: ByteReader, { extensions }: Dictionary): string | undefined {
  const named = extensions.get(EXTENSION.encoding);
  const machine = extensions.get(EXTENSION.machine);
  const page = machine?.length === 32 ? file.over(machine.subarray(28)).int32() : 0;
  const names = [new TextDecoder().decode(named), CODE_PAGES[page] ?? `windows-${page}`];
  return names.find((name) => decoderFor(name))?.toLowerCase();
}

/** Texts of more than eight bytes keep their labels and missing values in records of their own. */
function addLongTextDetails(
  file: ByteReader,
  { extensions }: Dictionary,
  recordNamed: (name: Uint8Array) => VariableRecord | undefined,
): void {
  const sized = (reader: ByteReader) => reader.take(reader.int32());
  const labels = file.over(extensions.get(EXTENSION.longTextLabels) ?? new Uint8Array());
  while (labels.remaining > 0) {
    const record = recordNamed(sized(labels));
    labels.skip(4);
    const pairs = labels.repeat(labels.int32(), (): [Uint8Array, Uint8Array] => [
      sized(labels),
      sized(labels),
    ]);
    if (record?.width) record.valueLabels = pairs;
  }
  const missing = file.over(extensions.get(EXTENSION.longTextMissing) ?? new Uint8Array());
  while (missing.remaining > 0) {
    const record = recordNamed(sized(missing));
    const [count, size] = [missing.unsigned(1), missing.int32()];
    const values = missing.repeat(count, (index) => {
      // Old versions of PSPP repeat the size before each value.
      const next = missing.bytes.subarray(missing.position);
      if (index > 0 && missing.over(next).int32() === size) missing.skip(4);
      return missing.take(size);
    });
    if (record?.width) record.missingValues = values;
  }
}

/** A character for each byte. Short names are matched so, since they can end in half a letter. */
const asKey = (bytes: Uint8Array) =>
  Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");

export function fieldsOf(
  file: ByteReader,
  dictionary: Dictionary,
  decode: (bytes: Uint8Array) => string,
): Field[] {
  const pairsIn = (subtype: number) => {
    const text = asKey(dictionary.extensions.get(subtype) ?? new Uint8Array());
    const pairs = text.replaceAll("\0", "").split("\t");
    return new Map(pairs.map((pair) => pair.split("=", 2) as [string, string | undefined]));
  };
  const longNames = pairsIn(EXTENSION.longNames);
  const longWidths = pairsIn(EXTENSION.longTexts);

  const fields: Field[] = [];
  let next = 0;
  for (const [at, record] of dictionary.variables.entries()) {
    if (at < next) continue;
    const shortName = asKey(untilZero(record.shortName)).replace(/ +$/, "");
    const longWidth = record.width === 255 ? Number(longWidths.get(shortName)) : 0;
    next = at + (longWidth > 255 ? Math.ceil(longWidth / 252) : 1);
    const segments = dictionary.variables.slice(at, next);
    const name = Uint8Array.from(longNames.get(shortName) ?? shortName, (byte) =>
      byte.charCodeAt(0),
    );
    fields.push({ name: decode(name), record, segments });
  }
  const byName = new Map(fields.map(({ name, record }) => [name.toLowerCase(), record]));
  addLongTextDetails(file, dictionary, (name) => byName.get(decode(name).toLowerCase()));
  return fields;
}
