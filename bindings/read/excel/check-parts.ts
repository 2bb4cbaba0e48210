import { checkLimit } from "../../data/limits.js";
import { OgiveError } from "../../errors.js";
import { listZip, unpackEntry } from "../archive/zip.js";

/** Takes a part piece by piece. SheetJS would read different invalid bytes as the same label. */
function textChecker(name: string): (chunk: Uint8Array) => void {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let isChecked: boolean | undefined;
  return (chunk) => {
    // A part that starts with another byte has the mark of UTF-16.
    isChecked ??=
      /^xl\/(?:sharedStrings|worksheets\/[^/]*)\.xml$|^content\.xml$/.test(name) &&
      (chunk[0] ?? 0) < 0xfe;
    try {
      if (isChecked) decoder.decode(chunk, { stream: true });
    } catch (cause) {
      const message =
        "The workbook has text that is not valid UTF-8. Export the data again from their source, as CSV.";
      throw new OgiveError("unreadable", message, { cause });
    }
  };
}

/**
 * SheetJS trusts the sizes in an archive and ignores its checksums, so both are checked first.
 * Returns the names of the parts.
 */
export async function checkParts(bytes: Uint8Array): Promise<string[]> {
  const entries = listZip(bytes);
  const size = entries.reduce((sum, entry) => sum + entry.size, 0);
  checkLimit("bytes of unzipped workbook", size);
  for (const entry of entries) await unpackEntry(bytes, entry, textChecker(entry.name));
  return entries.map((entry) => entry.name);
}
