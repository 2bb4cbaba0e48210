import type { Context } from "../data/context.js";
import { quote } from "../data/text.js";
import { decoderFor } from "./decode.js";

const escapeByte = (byte: number) => `\\x${byte.toString(16).toUpperCase()}`;

/** UTF-8 that a fixed width has cut in the middle of a letter. The rest keeps such texts apart. */
function decodeCut(bytes: Uint8Array): string | undefined {
  try {
    const start = new TextDecoder("utf-8", { fatal: true }).decode(bytes, { stream: true });
    const size = new TextEncoder().encode(start).length;
    // After plain letters alone, a last odd byte is as likely the é of another encoding.
    if (size === start.length) return undefined;
    return start + Array.from(bytes.subarray(size), escapeByte).join("");
  } catch {
    return undefined;
  }
}

/**
 * Decodes the texts of an SPSS or Stata file, taking them for UTF-8 if no encoding is known. An
 * invalid one is read as Windows-1252, which has a character for every byte, so none merge.
 */
export function fieldDecoder(encoding: string | undefined, context: Context) {
  const name = encoding ?? "utf-8";
  const strict = decoderFor(name, true);
  const western = decoderFor("windows-1252");
  let warned = false;
  return (bytes: Uint8Array): string => {
    try {
      return strict?.(bytes) ?? "";
    } catch {
      const cut = /^utf-?8$/i.test(name) ? decodeCut(bytes) : undefined;
      if (cut !== undefined) return cut;
      // A no-break space at either end would be trimmed, and is a letter in other encodings.
      const text =
        western?.(bytes).replace(/(?<!\S\s*)\u00a0|\u00a0(?!\s*\S)/g, escapeByte(0xa0)) ?? "";
      if (!warned) {
        context.warn(
          "assumed",
          `Some texts in the file are not valid ${name}, so they are read as Windows-1252. If ${quote(text)} ` +
            'looks wrong, set the "encoding" option, such as to "windows-1251" for Cyrillic.',
        );
      }
      warned = true;
      return text;
    }
  };
}
