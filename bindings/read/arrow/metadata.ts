import type { Context } from "../../data/context.js";
import { OgiveError } from "../../errors.js";
import { inflateAll } from "../archive/inflate.js";
import { entriesOf, OTHER, type RObject } from "../r/objects.js";
import { unserialise } from "../r/unserialise.js";

const member = (list: RObject, key: string) =>
  entriesOf(list).find(([name]) => name === key)?.[1] ?? OTHER;

type Metadata = ReadonlyMap<string, string> | null | undefined;

export interface ArrowField {
  name: string;
  metadata?: Metadata;
}

/**
 * R's arrow package keeps each column's attributes, such as its labels: those of haven's classes
 * with the column's field, and the others under the key "r".
 */
export async function attributesFromR(
  written: string | undefined,
  fields: readonly ArrowField[],
  context: Context,
): Promise<(name: string) => RObject> {
  const parse = (text: string) => unserialise(new TextEncoder().encode(text), context);
  let saved = written === undefined ? OTHER : parse(written);
  if (saved.kind === "raw")
    saved = unserialise(await inflateAll([saved.values], "deflate"), context);
  const columns = new Map(entriesOf(member(saved, "columns")));
  const metadataOf = new Map(fields.map(({ name, metadata }) => [name, metadata]));
  return (name) => {
    const own = metadataOf.get(name);
    const isFromR = own?.get("ARROW:extension:name") === "arrow.r.vctrs";
    const prototype = isFromR ? parse(own?.get("ARROW:extension:metadata") ?? "") : OTHER;
    const others = entriesOf(member(columns.get(name) ?? OTHER, "attributes"));
    return { kind: "other", attributes: new Map([...(prototype.attributes ?? []), ...others]) };
  };
}

/** The error for whatever a library threw at a file. */
export function libraryError(format: string, cause: unknown): OgiveError {
  if (cause instanceof OgiveError) return cause;
  const reason = cause instanceof Error ? cause.message.replace(/\.$/, "") : "no reason is known";
  const message = `The ${format} file is damaged, or uses a feature that cannot be read (${reason}). Save or copy it again.`;
  return new OgiveError("unreadable", message, { cause });
}
