import type { Context } from "../../data/context.js";
import { ByteReader } from "../byte-reader.js";
import { chooseTable } from "../choose.js";
import { startsWith } from "../decode.js";
import { fieldDecoder } from "../field-decoder.js";
import type { Reading } from "../reading.js";
import { storedColumns } from "../stored-columns.js";
import { fitsRow, readVariable, type SasVariable, unpadded } from "./variables.js";

/** The file is a deck of cards of this many bytes. */
const CARD = 80;
const HEADER = "HEADER RECORD*******";

type Decode = (bytes: Uint8Array) => string;

interface Member {
  name: string;
  variables: SasVariable[];
  data: Uint8Array;
}

/** Takes the next card if it is a header of one of these kinds, and gives the text after its name. */
function acceptHeader(file: ByteReader, ...kinds: string[]): string | undefined {
  const isNext = (kind: string) => file.accept(`${HEADER}${kind.padEnd(8)}HEADER RECORD!!!!!!!`);
  return kinds.some(isNext) ? String.fromCharCode(...file.take(32)) : undefined;
}

function expectHeader(file: ByteReader, ...kinds: string[]): string {
  const rest = acceptHeader(file, ...kinds);
  if (rest === undefined) throw file.damaged(`a section is missing at byte ${file.position}`);
  return rest;
}

const finishCard = (file: ByteReader) => file.skip((CARD - (file.position % CARD)) % CARD);

function readDescription(record: ByteReader, isLong: boolean, text: Decode): SasVariable {
  const isNumber = record.int16() === 1;
  record.skip(2);
  const width = record.unsigned(2);
  record.skip(2);
  const [name = "", label = "", format = ""] = [8, 40, 8].map((size) => text(record.take(size)));
  record.skip(20);
  const offset = record.int32();
  return {
    name: (isLong && text(record.take(32))) || name,
    label,
    format,
    isNumber,
    offset,
    width,
  };
}

/** Version 8 has a section for the labels and formats that do not fit a description. */
function readLongLabels(file: ByteReader, variables: SasVariable[], text: Decode): void {
  const labelsOnly = acceptHeader(file, "LABELV8");
  const count = labelsOnly ?? acceptHeader(file, "LABELV9");
  if (count === undefined) return;
  file.repeat(Number.parseInt(count, 10), () => {
    const variable = variables[file.unsigned(2) - 1];
    if (!variable) throw file.damaged("a label names no variable");
    const sizes = file.repeat(labelsOnly ? 2 : 4, () => file.unsigned(2));
    const [name, label, format] = sizes.map((size) => text(file.take(size)));
    variable.name = name || variable.name;
    variable.label = label || variable.label;
    variable.format = format || variable.format;
  });
  finishCard(file);
}

/** Nothing says how long a member is: it ends where another begins, or with the file. */
function takeData(file: ByteReader): Uint8Array {
  let size = 0;
  for (; size < file.remaining; size += CARD) {
    const at = file.position + size;
    if (file.bytes[at] === 0x48 && startsWith(file.bytes.subarray(at), `${HEADER}MEMB`)) break;
  }
  return file.take(size);
}

function readMember(file: ByteReader, isLong: boolean, text: Decode): Member {
  const descriptionSize = Number(expectHeader(file, "MEMBER", "MEMBV8").slice(26, 30));
  expectHeader(file, "DSCRPTR", "DSCPTV8");
  const name = text(file.take(2 * CARD).subarray(8, isLong ? 40 : 16));
  const count = Number(expectHeader(file, "NAMESTR", "NAMSTV8").slice(0, 10));
  const variables = file.repeat(count, () =>
    readDescription(file.over(file.take(descriptionSize)), isLong, text),
  );
  finishCard(file);
  readLongLabels(file, variables, text);
  expectHeader(file, "OBS", "OBSV8");
  return { name, variables, data: takeData(file) };
}

/** The last card is filled with spaces, which are no rows however short a row is. */
function countRows(file: ByteReader, data: Uint8Array, rowLength: number): number {
  const filled = Math.max(data.findLastIndex((byte) => byte !== 0x20) + 1, data.length - CARD + 1);
  const count = Math.ceil(filled / rowLength);
  if (count * rowLength <= data.length) return count;
  // Some writers fill with zeros.
  const whole = Math.floor(data.length / rowLength);
  const rest = data.subarray(whole * rowLength);
  if (rest.length >= CARD || unpadded(rest).length > 0) throw file.damaged("it ends early");
  return whole;
}

/** IBM's floating point: a sign, a power of 16, and a fraction whose last bytes may be left off. */
function ibmNumber(bytes: Uint8Array, start: number, width: number): number {
  const first = bytes[start] ?? 0;
  let fraction = 0;
  let low = 0;
  for (let at = 1; at < 4; at++)
    fraction = fraction * 256 + (at < width ? (bytes[start + at] ?? 0) : 0);
  for (let at = 4; at < 8; at++) low = low * 256 + (at < width ? (bytes[start + at] ?? 0) : 0);
  fraction = fraction * 2 ** 32 + low;
  // With no fraction, ".", "_" and the letters are the kinds of missing value.
  if (fraction === 0)
    return first === 0x2e || first === 0x5f || (first > 0x40 && first <= 0x5a) ? NaN : 0;
  return (first & 0x80 ? -fraction : fraction) * (SCALES[first & 0x7f] ?? 0);
}

const SCALES = Array.from({ length: 128 }, (_, power) => 2 ** (4 * (power - 64) - 56));

/** Reads a SAS transport file (.xpt) of version 5 or 8. */
export function readTransport(whole: Uint8Array, context: Context): Reading {
  // A transfer as text may have added a line end.
  const spare = whole.subarray(whole.length - (whole.length % CARD));
  const isPadded = spare.every((byte) => [0x0a, 0x0d, 0x1a].includes(byte));
  const file = new ByteReader(
    whole.subarray(0, isPadded ? whole.length - spare.length : undefined),
    "SAS transport",
  );
  file.littleEndian = false;
  const { encoding } = context.options;
  const decode = fieldDecoder(encoding, context);
  const isLong = acceptHeader(file, "LIBV8") !== undefined;
  if (!isLong) expectHeader(file, "LIBRARY");
  file.skip(2 * CARD);
  const members: Member[] = [];
  do members.push(readMember(file, isLong, (bytes) => decode(unpadded(bytes))));
  while (file.remaining > 0);

  const { table, detected } = chooseTable(members, context);
  const { variables, data } = table;
  const length = variables.reduce((sum, { width }) => sum + width, 0);
  if (length === 0 || !variables.every((variable) => fitsRow(variable, length)))
    throw file.damaged("a variable's description is invalid");
  const count = countRows(file, data, length);
  const readNumber = (start: number, width: number) => ibmNumber(data, start, width);
  const rows = { count, length, bytes: data, readNumber, decode };
  const names = variables.map(({ name }) => name);
  const read = (at: number) => readVariable(variables[at] as SasVariable, rows);
  return {
    columns: storedColumns(names, count, read, context),
    detected: { format: "sas", ...(encoding && { encoding }), ...detected },
  };
}
