import type { Context } from "../../data/context.js";
import { checkLimit } from "../../data/limits.js";
import { quote, quoteSome } from "../../data/text.js";
import { OgiveError } from "../../errors.js";
import type { Detected } from "../../types/table.js";
import { positionOf } from "../choose.js";
import { foreignFile } from "../foreign.js";
import { Unpacked } from "./unpacked.js";
import { type Entry, listZip, unpackEntry } from "./zip.js";

const BOOK_PART = /^(?:\[Content_Types\]\.xml|content\.xml)$|Index(?:\.zip|\/.*\.iwa)$/i;
/** Folders, and what macOS and Office leave beside a file. */
const CLUTTER = /[/\\]$|(?:^|[/\\])(?:__MACOSX[/\\]|\.[^/\\.]|~\$|Thumbs\.db$)/;
const endsWith = (endings: string) =>
  new RegExp(`\\.(?:${endings.replaceAll(" ", "|")})(?:\\.(?:gz|bz2|xz|zst))?$`, "i");
const TABLE = endsWith(
  "csv tsv xls[xbm]? ods z?sav por dta xpt xport sas7bdat rds rda rdata parquet arrows? feather ipc",
);
/** As often notes as data. */
const PERHAPS_TABLE = endsWith("txt tab dat data asc json jsonl ndjson zip");

function chooseEntry(entries: Entry[], context: Context): { entry: Entry; names: string[] } {
  const files = entries.filter(({ name }) => !CLUTTER.test(name));
  const [sure, unsure] = [TABLE, PERHAPS_TABLE].map((kind) =>
    files.filter(({ name }) => kind.test(name)),
  ) as [Entry[], Entry[]];
  const offered = files.length === 1 ? files : [...sure, ...unsure];
  const names = offered.map(({ name }) => name);
  const wanted = context.options.member;
  if (wanted !== undefined) {
    const all = files.map(({ name }) => name);
    const entry = files[positionOf(all, wanted)];
    if (entry) return { entry, names: [...new Set([...names, entry.name])] };
    const message = `The archive has no file ${quote(wanted)}. Set the "member" option to one of ${quoteSome(all, 30)}.`;
    throw new OgiveError("bad-option", message);
  }
  const isNotes = ({ name }: Entry) => /read.?me|licen[cs]e/i.test(name);
  const likely = offered.length > 1 ? offered.filter((entry) => !isNotes(entry)) : offered;
  const [entry] = (sure.length > 0 ? sure : likely).toSorted((a, b) => b.size - a.size);
  if (!entry) throw foreignFile("a zip archive without a table", "Open the table itself.");
  const others = likely.filter((other) => other !== entry).map(({ name }) => name);
  if (others.length > 0) {
    const message = `The archive has several files, and ${quote(entry.name)} is read. For ${quoteSome(others)}, set the "member" option.`;
    context.warn("assumed", message);
  }
  return { entry, names };
}

/** The table inside a zip archive, or undefined if the archive is itself a workbook. */
export async function unpackMember(
  bytes: Uint8Array,
  context: Context,
): Promise<{ bytes: Uint8Array; detected: Pick<Detected, "member" | "members"> } | undefined> {
  const entries = listZip(bytes);
  if (entries.some(({ name }) => name === "word/document.xml"))
    throw foreignFile("a word processor's document");
  if (entries.some(({ name }) => BOOK_PART.test(name))) return undefined;
  const { entry, names } = chooseEntry(entries, context);
  checkLimit("bytes", entry.size);
  const unpacked = new Unpacked();
  await unpackEntry(bytes, entry, unpacked.add);
  return { bytes: unpacked.join(), detected: { member: entry.name, members: names } };
}
