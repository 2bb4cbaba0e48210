import { checkShape } from "../../data/limits.js";
import { OgiveError } from "../../errors.js";
import { type ByteReader, untilZero } from "../byte-reader.js";

export type NumberType = "byte" | "int" | "long" | "float" | "double";
/** A number is the width of a text in bytes. A strL points into the file's pool of long texts. */
export type StorageType = NumberType | "strL" | number;

export interface Header {
  /** The format's number: 117 and later wrap each section in tags. */
  release: number;
  rowCount: number;
  /** The bytes set aside for the name of a variable or of a set of value labels. */
  nameSize: number;
  types: StorageType[];
  names: Uint8Array[];
  formats: Uint8Array[];
  labelSets: Uint8Array[];
  labels: Uint8Array[];
}

const NUMBER_TYPES: NumberType[] = ["byte", "int", "long", "float", "double"];

function checkRelease(release: number, known: number[]): void {
  if (known.includes(release)) return;
  throw new OgiveError(
    "unreadable",
    `The file is in Stata's format ${release}, which is not supported. ` +
      'In Stata, save a copy with "saveold copy, version(13)" or export it as CSV.',
  );
}

function texts(file: ByteReader, count: number, size: number): Uint8Array[] {
  return file.repeat(count, () => untilZero(file.take(size)));
}

function oldType(code: number, release: number): StorageType {
  if (release > 110) return NUMBER_TYPES[code - 251] ?? code;
  return NUMBER_TYPES["bilfd".indexOf(String.fromCharCode(code))] ?? code - 127;
}

/** Stata 7 to 12. */
function readOldHeader(file: ByteReader): Header {
  const release = file.unsigned(1);
  checkRelease(release, [110, 111, 113, 114, 115]);
  file.littleEndian = file.unsigned(1) === 2;
  file.skip(2);
  const [count, rowCount] = [file.unsigned(2), file.unsigned(4)];
  checkShape(rowCount, count);
  file.skip(81 + 18);
  const types = file.repeat(count, () => oldType(file.unsigned(1), release));
  const names = texts(file, count, 33);
  file.skip(2 * (count + 1));
  const formats = texts(file, count, release < 114 ? 12 : 49);
  const labelSets = texts(file, count, 33);
  const labels = texts(file, count, 81);
  while (file.unsigned(1) !== 0) file.skip(file.int32());
  file.skip(4);
  return { release, rowCount, nameSize: 33, types, names, formats, labelSets, labels };
}

export function section<T>(file: ByteReader, tag: string, read: () => T): T {
  file.expect(`<${tag}>`);
  const contents = read();
  file.expect(`</${tag}>`);
  return contents;
}

function newType(code: number): StorageType {
  return code === 32768 ? "strL" : (NUMBER_TYPES[65530 - code] ?? code);
}

/** Stata 13 and later. */
function readTaggedHeader(file: ByteReader): Header {
  const release = section(file, "release", () => Number(String.fromCharCode(...file.take(3))));
  checkRelease(release, [117, 118, 119]);
  const unicode = release > 117;
  const indexSize = release === 119 ? 4 : 2;
  const nameSize = unicode ? 129 : 33;
  file.littleEndian = section(file, "byteorder", () => file.take(3)[0]) === "L".charCodeAt(0);
  const count = section(file, "K", () => file.unsigned(indexSize));
  const rowCount = section(file, "N", () => file.unsigned(unicode ? 8 : 4));
  checkShape(rowCount, count);
  section(file, "label", () => file.skip(file.unsigned(unicode ? 2 : 1)));
  section(file, "timestamp", () => file.skip(file.unsigned(1)));
  file.expect("</header>");
  section(file, "map", () => file.skip(14 * 8));
  const codes = section(file, "variable_types", () => file.repeat(count, () => file.unsigned(2)));
  const names = section(file, "varnames", () => texts(file, count, nameSize));
  section(file, "sortlist", () => file.skip(indexSize * (count + 1)));
  const formats = section(file, "formats", () => texts(file, count, unicode ? 57 : 49));
  const labelSets = section(file, "value_label_names", () => texts(file, count, nameSize));
  const labels = section(file, "variable_labels", () => texts(file, count, unicode ? 321 : 81));
  section(file, "characteristics", () => {
    while (file.accept("<ch>")) {
      file.skip(file.unsigned(4));
      file.expect("</ch>");
    }
  });
  file.expect("<data>");
  return {
    release,
    rowCount,
    nameSize,
    types: codes.map(newType),
    names,
    formats,
    labelSets,
    labels,
  };
}

/** Reads from the start of the file to the start of its rows. */
export function readHeader(file: ByteReader): Header {
  const header = file.accept("<stata_dta><header>") ? readTaggedHeader(file) : readOldHeader(file);
  if (header.types.some((type) => typeof type === "number" && (type < 1 || type > 2045))) {
    throw file.damaged("a variable has an unknown type");
  }
  return header;
}
