import { NO_SINGLE_VALUE } from "../../data/arrow.js";
import type { Context } from "../../data/context.js";
import { checkShape } from "../../data/limits.js";
import { areArranged, type Stored } from "../../data/stored.js";
import { OgiveError } from "../../errors.js";
import { chooseTable } from "../choose.js";
import type { Reading } from "../reading.js";
import { storedColumns } from "../stored-columns.js";
import { withAttributes } from "./attributes.js";
import {
  attribute,
  entriesOf,
  inherits,
  namesOf,
  numbersOf,
  OTHER,
  type RObject,
  textsOf,
  unfold,
} from "./objects.js";
import { NA_INTEGER } from "./source.js";
import { unserialise } from "./unserialise.js";

interface Frame {
  name: string;
  object: RObject;
}

interface Columns {
  names: string[];
  rowCount: number;
  vectorAt(index: number): RObject;
}

const lengthOf = (object: RObject) => ("values" in object ? object.values.length : 0);

/** bit64 keeps its integers in the bytes of doubles, with the least one for NA. */
function wideIntegers(doubles: Float64Array): Stored {
  const whole = Array.from(new BigInt64Array(doubles.buffer), (value) =>
    value === -(2n ** 63n) ? null : value,
  );
  const isExact = whole.every((value) => Number.isSafeInteger(Number(value)));
  return { cells: isExact ? whole.map((value) => (value === null ? null : Number(value))) : whole };
}

function storedVector(vector: RObject, rowCount: number): Stored {
  if (lengthOf(vector) !== rowCount) return { cells: [NO_SINGLE_VALUE] };
  if (vector.kind === "text") return { cells: vector.values };
  if (vector.kind === "logical")
    return {
      cells: Array.from(vector.values, (value) => (value === NA_INTEGER ? null : value !== 0)),
    };
  if (vector.kind === "double" && inherits(vector, "integer64")) return wideIntegers(vector.values);
  const cells = numbersOf(vector);
  if (!cells) return { cells: [NO_SINGLE_VALUE] };
  if (inherits(vector, "factor")) {
    const labels = textsOf(attribute(vector, "levels"));
    const ordered = inherits(vector, "ordered") || areArranged(labels);
    return { cells: cells.map((level) => level - 1), levels: { labels, ordered } };
  }
  if (inherits(vector, "POSIXct")) return { cells: cells.map((time) => time / 86_400), date: true };
  return { cells, date: inherits(vector, "Date") || inherits(vector, "dates") };
}

function frameColumns(frame: RObject): Columns {
  const vectors = entriesOf(frame).map(([, vector]) => vector);
  const rowNames = attribute(frame, "row.names");
  // Rows that are only numbered are written as NA and their count.
  const [mark, count = 0] = rowNames.kind === "integer" ? rowNames.values : [];
  const rowCount =
    mark === NA_INTEGER ? Math.abs(count) : lengthOf(rowNames) || lengthOf(unfold(vectors[0]));
  const names = namesOf(frame);
  return {
    names: vectors.map((_, at) => names[at] ?? ""),
    rowCount,
    vectorAt: (at) => unfold(vectors[at]),
  };
}

function matrixColumns(matrix: RObject): Columns {
  const [rows = 0, count = 0] = numbersOf(attribute(matrix, "dim")) ?? [];
  const rowCount =
    Number.isInteger(rows) && rows * count === lengthOf(matrix) ? Math.max(rows, 0) : 0;
  checkShape(rowCount, count);
  const names = textsOf(unfold(entriesOf(attribute(matrix, "dimnames"))[1]?.[1]));
  const vectorAt = (at: number) =>
    "values" in matrix
      ? ({
          kind: matrix.kind,
          values: matrix.values.slice(at * rowCount, (at + 1) * rowCount),
        } as RObject)
      : OTHER;
  return { names: Array.from({ length: count }, (_, at) => names[at] ?? ""), rowCount, vectorAt };
}

const isMatrix = (object: RObject) => lengthOf(attribute(object, "dim")) === 2;

/** A plain list of equally long vectors, as is passed to Stan. */
function isListOfColumns(object: RObject): boolean {
  if (object.kind !== "list" || object.attributes?.has("class") || namesOf(object).length === 0)
    return false;
  const [first = OTHER] = object.values;
  const length = lengthOf(unfold(first));
  return object.values.every((item) => item.kind !== "list" && lengthOf(unfold(item)) === length);
}

/** The objects of a kind that are saved, or are in a plain list that is. */
function find(object: RObject, name: string, isWanted: (object: RObject) => boolean): Frame[] {
  if (isWanted(object)) return [{ name: name || "1", object }];
  if (object.attributes?.has("class")) return [];
  return entriesOf(
    object.kind === "folded" && object.method === "wrap_list" ? unfold(object) : object,
  ).flatMap(([key, item], at) => find(item, `${name && `${name}$`}${key || at + 1}`, isWanted));
}

/** Reads a data frame from an .rds file or a workspace (.RData, .rda). */
export function readR(bytes: Uint8Array, context: Context): Reading {
  const saved = unserialise(bytes, context);
  let frames = find(saved, "", (object) => inherits(object, "data.frame"));
  if (frames.length === 0)
    frames = find(saved, "", (object) => isMatrix(object) || isListOfColumns(object));
  if (frames.length === 0) {
    const message =
      'The R file holds no data frame. In R, save one with saveRDS(as.data.frame(x), "x.rds").';
    throw new OgiveError("unreadable", message);
  }
  const { table, detected } = chooseTable(frames, context);
  const frame = unfold(table.object);
  const { names, rowCount, vectorAt } =
    frame.kind === "list" ? frameColumns(frame) : matrixColumns(frame);
  // foreign keeps the labels of all columns on the frame.
  const labels = ["variable.labels", "var.labels"].flatMap((key) => textsOf(attribute(frame, key)));
  const read = (at: number) => {
    const vector = vectorAt(at);
    const label = labels.length === names.length && labels[at];
    return withAttributes({ ...storedVector(vector, rowCount), ...(label && { label }) }, vector);
  };
  const { encoding } = context.options;
  return {
    columns: storedColumns(names, rowCount, read, context),
    detected: { format: "r", ...(encoding && { encoding }), ...detected },
  };
}
