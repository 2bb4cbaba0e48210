import { describe } from "../data/shape.js";
import { dispatch } from "../engine/dispatch.js";
import { OgiveError } from "../errors.js";
import type { CallOptions } from "../types/spec.js";
import type { ReadInput, ReadOptions, Table } from "../types/table.js";
import { checkCallOptions, plainCopy } from "./arguments.js";

/** Reads a file's contents as a table. A string is the file's text, never its path. */
export async function readTable(
  input: ReadInput,
  options: ReadOptions = {},
  callOptions?: CallOptions,
): Promise<Table> {
  const args: [ReadInput, ReadOptions] = [postable(input), plainCopy(options, ["options"])];
  const table = await dispatch<Table>({ kind: "read", args }, checkCallOptions(callOptions));
  // Node 20 posts a File to a worker as a Blob, without its name.
  if (input instanceof File) table.name ??= input.name;
  return table;
}

/** Refuses a wrong input here, since one such as a `Response` could not even reach a worker. */
function postable(input: ReadInput): ReadInput {
  const isBytes = input instanceof ArrayBuffer || ArrayBuffer.isView(input);
  if (isBytes || typeof input === "string" || input instanceof Blob) return input;
  const message = `readTable takes a File, a Blob, bytes or text, but was given ${describe(input)}.`;
  throw new OgiveError("unreadable", message);
}
