import { checkLimit } from "../../data/limits.js";
import type { ByteReader } from "../byte-reader.js";

/** A variable as the file stores it. Texts stay bytes, because their encoding is declared last. */
export interface VariableRecord {
  shortName: Uint8Array;
  /** 0 for a number; otherwise the length of a text in bytes. */
  width: number;
  /** The first of its eight-byte slots in a case. */
  slot: number;
  formatType: number;
  label: Uint8Array;
  missingValues: Uint8Array[];
  missingRange?: [low: number, high: number];
  valueLabels: [value: Uint8Array, label: Uint8Array][];
}

export interface Dictionary {
  compression: number;
  /** Negative if the writer did not know. */
  caseCount: number;
  /** Compression stores a small whole number as one byte, with this added. */
  bias: number;
  weight: VariableRecord | undefined;
  slotCount: number;
  variables: VariableRecord[];
  /** The contents of extension records, by subtype. */
  extensions: Map<number, Uint8Array>;
}

const RECORD = { variable: 2, labels: 3, labelled: 4, document: 6, extension: 7, end: 999 };
const CONTINUATION = -1;

const roundUp = (size: number, unit: number) => Math.ceil(size / unit) * unit;

function readVariable(file: ByteReader, slot: number): VariableRecord {
  const [width, hasLabel, missingCount] = [file.int32(), file.int32(), file.int32()];
  if (width < CONTINUATION || width > 255 || Math.abs(missingCount) > 3 || missingCount === -1) {
    throw file.damaged("a variable's description is invalid");
  }
  const formatType = (file.int32() >> 16) & 0xff;
  file.skip(4);
  const shortName = file.take(8);
  const labelSize = hasLabel ? file.int32() : 0;
  const label = file.take(roundUp(labelSize, 4)).subarray(0, labelSize);
  const variable: VariableRecord = {
    shortName,
    width,
    slot,
    formatType,
    label,
    missingValues: [],
    valueLabels: [],
  };
  // A negative count means that the first two values are the ends of a range.
  if (missingCount < 0) variable.missingRange = [file.float64(), file.float64()];
  const singles = missingCount < 0 ? -missingCount - 2 : missingCount;
  variable.missingValues = file.repeat(singles, () => file.take(8));
  return variable;
}

function readValueLabels(file: ByteReader, bySlot: Map<number, VariableRecord>): void {
  const labels = file.repeat(file.int32(), (): [Uint8Array, Uint8Array] => {
    const value = file.take(8);
    const length = file.unsigned(1);
    return [value, file.take(roundUp(length + 1, 8) - 1).subarray(0, length)];
  });
  if (file.int32() !== RECORD.labelled) throw file.damaged("value labels name no variable");
  for (const slot of file.repeat(file.int32(), () => file.int32() - 1)) {
    const variable = bySlot.get(slot);
    if (!variable) throw file.damaged("value labels name an unknown variable");
    variable.valueLabels = variable.valueLabels.length
      ? variable.valueLabels.concat(labels)
      : labels;
  }
}

/** Reads from the start of the file to the start of its cases. */
export function readDictionary(file: ByteReader): Dictionary {
  file.skip(64);
  // The layout code is 2 or 3, which shows the byte order.
  file.littleEndian = file.unsigned(4) < 256;
  file.skip(4);
  const [compression, weightIndex, caseCount] = [file.int32(), file.int32(), file.int32()];
  const bias = file.float64();
  file.skip(84);

  const bySlot = new Map<number, VariableRecord>();
  const extensions = new Map<number, Uint8Array>();
  let slotCount = 0;
  let slotsNeeded = 0;
  for (let type = file.int32(); type !== RECORD.end; type = file.int32()) {
    if (type === RECORD.variable) {
      const variable = readVariable(file, slotCount);
      if ((variable.width === CONTINUATION) !== slotCount < slotsNeeded) {
        throw file.damaged("a text variable has the wrong length");
      }
      if (variable.width !== CONTINUATION) {
        bySlot.set(slotCount, variable);
        checkLimit("columns", bySlot.size);
        slotsNeeded += Math.max(1, Math.ceil(variable.width / 8));
      }
      slotCount++;
    } else if (type === RECORD.labels) readValueLabels(file, bySlot);
    else if (type === RECORD.document) file.skip(80 * file.int32());
    else if (type === RECORD.extension) {
      extensions.set(file.int32(), file.take(file.int32() * file.int32()));
    } else throw file.damaged(`it has a record of unknown type ${type}`);
  }
  file.skip(4);
  if (slotCount === 0 || slotCount !== slotsNeeded) throw file.damaged("variables are missing");
  const weight = bySlot.get(weightIndex - 1);
  const variables = [...bySlot.values()];
  return { compression, caseCount, bias, weight, slotCount, variables, extensions };
}
