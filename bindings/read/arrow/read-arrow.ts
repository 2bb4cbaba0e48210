import { CompressionType, setCompressionCodec, tableFromIPC } from "@uwdata/flechette";
import { decompress } from "fzstd";
import { arrowColumn } from "../../data/arrow.js";
import type { Context } from "../../data/context.js";
import { checkLimit } from "../../data/limits.js";
import { withAttributes } from "../r/attributes.js";
import type { Reading } from "../reading.js";
import { storedColumns } from "../stored-columns.js";
import { checkMessages } from "./check-messages.js";
import { unpackLz4 } from "./lz4.js";
import { attributesFromR, libraryError } from "./metadata.js";

function openTable(bytes: Uint8Array) {
  checkMessages(bytes, "Arrow");
  let total = 0;
  const register = (type: 0 | 1, unpack: (packed: Uint8Array, size: number) => Uint8Array) => {
    const decode = (packed: Uint8Array, size = 0) => {
      total += size;
      checkLimit("bytes", total);
      const unpacked = unpack(packed, size);
      if (unpacked.length !== size) throw new Error("a part is not as large as it claims");
      return unpacked;
    };
    setCompressionCodec(type, { decode, encode: (plain) => plain });
  };
  register(CompressionType.LZ4_FRAME, unpackLz4);
  register(CompressionType.ZSTD, (packed, size) => decompress(packed, new Uint8Array(size)));
  // Numbers are read in place, so they must lie on multiples of their size.
  return tableFromIPC(bytes.byteOffset % 8 === 0 ? bytes : new Uint8Array(bytes));
}

interface Batches {
  data: readonly {
    length: number;
    offsets?: ArrayLike<unknown>;
    values?: ArrayBufferView;
    dictionary?: Batches;
  }[];
}

/** Past the end of a buffer, flechette would make up empty cells. */
function holdsItsRows({ data }: Batches): boolean {
  return data.every(
    ({ length, offsets, values, dictionary }) =>
      length <= (offsets?.length ?? 8 * (values?.byteLength ?? Infinity)) &&
      (!dictionary || holdsItsRows(dictionary)),
  );
}

/** Reads an Arrow file (Feather 2) or stream. */
export async function readArrow(bytes: Uint8Array, context: Context): Promise<Reading> {
  try {
    const table = openTable(bytes);
    const names = table.schema.fields.map(({ name }) => name);
    const attributesOf = await attributesFromR(
      table.schema.metadata?.get("r"),
      table.schema.fields,
      context,
    );
    const read = (at: number) => {
      const column = table.getChildAt(at);
      if (column.length !== table.numRows || !holdsItsRows(column as Batches))
        throw new Error("a column is not as long as it claims");
      return withAttributes(arrowColumn(table, at), attributesOf(names[at] ?? ""));
    };
    return {
      columns: storedColumns(names, table.numRows, read, context),
      detected: { format: "arrow" },
    };
  } catch (cause) {
    throw libraryError("Arrow", cause);
  }
}
