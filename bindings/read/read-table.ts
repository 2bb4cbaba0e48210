import { Context } from "../data/context.js";
import { checkLimit } from "../data/limits.js";
import { describe } from "../data/shape.js";
import { findSuspects, suspectWarning } from "../data/suspects.js";
import { OgiveError } from "../errors.js";
import type { Column, ReadInput, ReadOptions, Table } from "../types/table.js";
import { readBytes, readText } from "./formats.js";
import { checkOptions, checkOptionsApplied } from "./options.js";

async function bytesOf(input: Exclude<ReadInput, string>): Promise<Uint8Array> {
  if (input instanceof Blob) {
    checkLimit("bytes", input.size);
    const buffer = await input.arrayBuffer().catch((cause: unknown) => {
      const message = "The file could not be opened. It may have been moved or changed.";
      throw new OgiveError("unreadable", message, { cause });
    });
    return new Uint8Array(buffer);
  }
  if (ArrayBuffer.isView(input)) {
    return new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  }
  if (input instanceof ArrayBuffer) return new Uint8Array(input);
  const message = `readTable takes a File, a Blob, bytes or text, but was given ${describe(input)}.`;
  throw new OgiveError("unreadable", message);
}

function pointOutSuspects(column: Column, context: Context): void {
  const labelled = context.suspectCodes.get(column.name) ?? [];
  const suspects = [...new Set([...labelled, ...findSuspects(column)])];
  if (suspects.length > 0) context.warnings.push(suspectWarning(column.name, suspects));
}

/** Reads a file of any supported format, which is told from its contents. */
export async function readTable(input: ReadInput, options: ReadOptions = {}): Promise<Table> {
  checkOptions(options);
  const context = new Context(options);
  const { columns, detected } =
    typeof input === "string"
      ? await readText(input, context)
      : await readBytes(await bytesOf(input), context);

  const [first] = columns;
  const rowCount = (first?.type === "number" ? first.values : first?.codes)?.length ?? 0;
  if (rowCount === 0) {
    const hint =
      typeof input === "string" ? " A string must be the file's text, not its path." : "";
    throw new OgiveError("unreadable", `The file has no rows of data.${hint}`);
  }
  for (const column of columns) pointOutSuspects(column, context);
  const table: Table = { rowCount, columns, detected, warnings: context.warnings };
  const name = options.name ?? (input instanceof File ? input.name : undefined);
  if (name !== undefined) table.name = name;
  if (context.rowNumbers) table.rowNumbers = context.rowNumbers;
  checkOptionsApplied(options, table);
  return table;
}
