import { tableFromIPC } from "@uwdata/flechette";
import {
  type Compressors,
  type FileMetaData,
  type ParquetReadOptions,
  parquetMetadata,
  parquetRead,
  parquetSchema,
  type SchemaTree,
  snappyUncompress,
} from "hyparquet";
import { decompressPage } from "hyparquet/src/datapage.js";
import { deserializeTCompactProtocol } from "hyparquet/src/thrift.js";
import { ARROW, type ArrowType, NO_SINGLE_VALUE, unitsPerDay } from "../../data/arrow.js";
import type { Context } from "../../data/context.js";
import { checkLimit, checkShape } from "../../data/limits.js";
import { areArranged, type Stored } from "../../data/stored.js";
import { ByteReader } from "../byte-reader.js";
import { fieldDecoder } from "../field-decoder.js";
import { withAttributes } from "../r/attributes.js";
import type { Reading } from "../reading.js";
import { storedColumns } from "../stored-columns.js";
import { checkMessages } from "./check-messages.js";
import { attributesFromR, libraryError } from "./metadata.js";

const UNITS = { MILLIS: 1, MICROS: 2, NANOS: 3 };
const DICTIONARY_PAGE = 2;

interface Parquet {
  bytes: Uint8Array;
  metadata: FileMetaData;
  compressors: Compressors;
  decode(bytes: Uint8Array): string;
  options: ParquetReadOptions;
}

const chunksOf = ({ row_groups }: FileMetaData) =>
  row_groups.flatMap(({ columns }) => columns.flatMap((chunk) => chunk.meta_data ?? []));

const valueOfKey = ({ key_value_metadata }: FileMetaData, wanted: string) =>
  key_value_metadata?.find(({ key }) => key === wanted)?.value;

/** Each page says what it unpacks to, which is counted whatever the footer claims. */
async function limitedCompressors(metadata: FileMetaData): Promise<Compressors> {
  const isPlain = chunksOf(metadata).every(({ codec }) =>
    ["UNCOMPRESSED", "SNAPPY"].includes(codec),
  );
  const all: Compressors = {
    ...(!isPlain && (await import("hyparquet-compressors")).compressors),
    SNAPPY(packed, size) {
      const page = new Uint8Array(size);
      snappyUncompress(packed, page);
      return page;
    },
  };
  let total = 0;
  const limited = Object.entries(all).map(([codec, unpack]) => [
    codec,
    (packed: Uint8Array, size: number) => {
      total += size;
      checkLimit("bytes", total);
      return unpack(packed, size);
    },
  ]);
  return Object.fromEntries(limited);
}

async function open(bytes: Uint8Array, context: Context): Promise<Parquet> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  checkLimit(
    "bytes",
    chunksOf(metadata).reduce((sum, chunk) => sum + Number(chunk.total_uncompressed_size), 0),
  );
  const compressors = await limitedCompressors(metadata);
  const decode = fieldDecoder(context.options.encoding, context);
  const days = (unit: number) => (time: bigint) => Number(time) / unitsPerDay(unit);
  const parsers = {
    dateFromDays: Number,
    timestampFromMilliseconds: days(UNITS.MILLIS),
    timestampFromMicroseconds: days(UNITS.MICROS),
    timestampFromNanoseconds: days(UNITS.NANOS),
    stringFromBytes: decode,
    jsonFromBytes: decode,
  };
  return {
    bytes,
    metadata,
    compressors,
    decode,
    options: { file, metadata, compressors, parsers },
  };
}

/** Parquet has no factors or durations, so Arrow's writers note their own types beside it. */
function arrowFields(metadata: FileMetaData) {
  const written = valueOfKey(metadata, "ARROW:schema");
  if (!written) return [];
  const bytes = Uint8Array.from(atob(written), (byte) => byte.charCodeAt(0));
  checkMessages(bytes, "Parquet");
  return tableFromIPC(bytes).schema.fields;
}

/** The texts of a column's dictionary pages, which hold a factor's levels in their order. */
function storedLevels({ bytes, metadata, compressors, decode }: Parquet, name: string): string[] {
  return chunksOf(metadata).flatMap((chunk) => {
    if (chunk.path_in_schema[0] !== name) return [];
    const offset = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    const reader = { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset };
    // Fields 1 to 3 of a page's header are its kind, and its sizes unpacked and packed.
    const {
      field_1: kind,
      field_2: size,
      field_3: packedSize,
    } = deserializeTCompactProtocol(reader);
    if (kind !== DICTIONARY_PAGE) return [];
    const packed = bytes.subarray(reader.offset, reader.offset + packedSize);
    const page = new ByteReader(decompressPage(packed, size, chunk.codec, compressors), "Parquet");
    const levels: string[] = [];
    while (page.remaining > 0) levels.push(decode(page.take(page.int32())));
    return levels;
  });
}

async function readCells({ options, metadata }: Parquet, name: string): Promise<unknown[]> {
  const cells: unknown[] = new Array(Number(metadata.num_rows));
  let count = 0;
  await parquetRead({
    ...options,
    columns: [name],
    onChunk({ columnData, rowStart }) {
      count += columnData.length;
      if (rowStart + columnData.length > cells.length) count = NaN;
      else for (let at = 0; at < columnData.length; at++) cells[rowStart + at] = columnData[at];
    },
  });
  if (count !== cells.length) throw new Error("its columns differ in length");
  return cells;
}

const asNumbers = (cells: unknown[], divisor = 1) =>
  Float64Array.from(cells, (cell) => Number(cell ?? NaN) / divisor);

function asFactor(parquet: Parquet, name: string, cells: unknown[], type: ArrowType): Stored {
  const { metadata } = parquet;
  const holdsFactors =
    ["r", "pandas"].some((key) => valueOfKey(metadata, key)) ||
    /nanoparquet/.test(metadata.created_by ?? "");
  if (!type.ordered && !holdsFactors) return { cells };
  const labels = [...new Set(storedLevels(parquet, name))];
  const levelOf = new Map<unknown, number>(labels.map((label, level) => [label, level]));
  // Without a dictionary page, the order is lost.
  if (cells.some((cell) => typeof cell === "string" && !levelOf.has(cell))) return { cells };
  const ordered = Boolean(type.ordered) || areArranged(labels);
  return { cells: asNumbers(cells.map((cell) => levelOf.get(cell))), levels: { labels, ordered } };
}

async function readColumn(
  parquet: Parquet,
  column: SchemaTree,
  arrow?: ArrowType,
): Promise<Stored> {
  const {
    name,
    type,
    converted_type: old = "",
    logical_type: logical,
    repetition_type,
  } = column.element;
  const isNested = column.children.length > 0 || repetition_type === "REPEATED";
  if (isNested || old === "INTERVAL" || old === "BSON") return { cells: [NO_SINGLE_VALUE] };
  const cells = await readCells(parquet, name);
  const kind = logical?.type ?? old;
  if (type === "INT96" || /^(?:DATE|TIMESTAMP)/.test(kind))
    return { cells: asNumbers(cells), date: true };
  if (kind.startsWith("TIME")) {
    const unit =
      logical?.type === "TIME" ? logical.unit : old === "TIME_MILLIS" ? "MILLIS" : "MICROS";
    return { cells: asNumbers(cells, unitsPerDay(UNITS[unit])), duration: true };
  }
  if (arrow?.typeId === ARROW.duration)
    return { cells: asNumbers(cells, unitsPerDay(arrow.unit)), duration: true };
  if (arrow?.typeId === ARROW.dictionary && /^(?:STRING|UTF8|ENUM)$/.test(kind))
    return asFactor(parquet, name, cells, arrow);
  // Whole numbers past 2^53 are identifiers, which must not be rounded.
  const isExact = (cell: unknown) =>
    cell == null ||
    typeof cell === "number" ||
    (typeof cell === "bigint" && Number.isSafeInteger(Number(cell)));
  return { cells: cells.every(isExact) ? asNumbers(cells) : cells };
}

/** Reads a Parquet file. */
export async function readParquet(bytes: Uint8Array, context: Context): Promise<Reading> {
  try {
    const parquet = await open(bytes, context);
    const { metadata } = parquet;
    const { children } = parquetSchema(metadata);
    const names = children.map(({ element }) => element.name);
    const rowCount = Number(metadata.num_rows);
    checkShape(rowCount, names.length);
    if (new Set(names).size < names.length) throw new Error("two columns have the same name");
    const fields = arrowFields(metadata);
    const types = new Map(fields.map(({ name, type }) => [name, type as ArrowType]));
    const attributesOf = await attributesFromR(valueOfKey(metadata, "r"), fields, context);
    const stored: Stored[] = [];
    for (const column of children) {
      const { name } = column.element;
      stored.push(
        withAttributes(await readColumn(parquet, column, types.get(name)), attributesOf(name)),
      );
    }
    const columns = storedColumns(names, rowCount, (at) => stored[at] as Stored, context);
    return { columns, detected: { format: "parquet" } };
  } catch (cause) {
    throw libraryError("Parquet", cause);
  }
}
