import type { Context } from "../data/context.js";
import { quote } from "../data/text.js";
import { OgiveError } from "../errors.js";

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, at) => bytes[at] === character.charCodeAt(0));
}

/**
 * A function that decodes one whole text, or undefined if the encoding is unknown. If `fatal`, it
 * throws at an invalid byte.
 */
export function decoderFor(
  encoding: string,
  fatal = false,
): ((bytes: Uint8Array) => string) | undefined {
  try {
    let decoder = new TextDecoder(encoding, { fatal });
    if (decoder.encoding === "utf-8") return (bytes) => decoder.decode(bytes);
    return (bytes) => {
      try {
        // Unless it streams, Node 20 takes Windows-1252 for Latin-1 and loses € and curly quotes.
        return decoder.decode(bytes, { stream: true }) + decoder.decode();
      } catch (error) {
        // A stream that has failed may still hold some of its bytes.
        decoder = new TextDecoder(encoding, { fatal });
        throw error;
      }
    };
  } catch {
    return undefined;
  }
}

function strictUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, "\xff\xfe\0\0") || startsWith(bytes, "\0\0\xfe\xff")) {
    throw new OgiveError("unreadable", "The file is in UTF-32. Save it as UTF-8.");
  }
  if (startsWith(bytes, "\xff\xfe")) return "utf-16le";
  if (startsWith(bytes, "\xfe\xff")) return "utf-16be";
  if (startsWith(bytes, "\xef\xbb\xbf")) return "utf-8";
  // Without a mark, UTF-16 shows in the zero half of each digit and delimiter.
  const head = bytes.subarray(0, 2000);
  const zeros = (parity: number) => head.filter((byte, at) => !byte && at % 2 === parity).length;
  const lead = (zeros(1) - zeros(0)) / head.length;
  if (Math.abs(lead) < 0.15 || head.length === 0) return undefined;
  return lead > 0 ? "utf-16le" : "utf-16be";
}

/** Other encodings rarely form valid sequences by chance, so this is UTF-8 with a few bad bytes. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  const text = new TextDecoder().decode(bytes.subarray(0, 1 << 22));
  const unusual = text.match(/[\u0080-\uffff]/g) ?? [];
  return (
    unusual.length > 0 && 2 * unusual.filter((each) => each === "\ufffd").length <= unusual.length
  );
}

function lineAt(text: string, position: number): number {
  return text.slice(0, position).split(/\r\n?|\n/).length;
}

export function decodeText(
  bytes: Uint8Array,
  context: Context,
): { text: string; encoding: string } {
  const declared = context.options.encoding ?? markedEncoding(bytes);
  const utf8 = !declared || /^utf-?8$/i.test(declared) ? strictUtf8(bytes) : undefined;
  if (utf8 !== undefined) return { text: utf8, encoding: "utf-8" };

  const encoding = declared ?? (isMostlyUtf8(bytes) ? "utf-8" : "windows-1252");
  // A mark that wrongly claims UTF-8 is no part of the first name.
  const unmarked = startsWith(bytes, "\xef\xbb\xbf") ? bytes.subarray(3) : bytes;
  const text = decoderFor(encoding)?.(unmarked) ?? "";
  const broken = text.indexOf("\ufffd");
  if (broken >= 0) {
    throw new OgiveError(
      "unreadable",
      `Line ${lineAt(text, broken)} is not valid ${encoding}. Set the "encoding" option to the ` +
        `file's encoding, such as "windows-1252", or correct that line and save the file as UTF-8.`,
    );
  }
  if (!declared) {
    const at = text.search(/[^\s!-~]|\u00a0/);
    const example = text.slice(Math.max(0, at - 10), at + 10).replace(/\s+/g, " ");
    context.warn(
      "assumed",
      `The file is not UTF-8, so it is read as Windows-1252. If ${quote(example)} looks wrong, ` +
        'set the "encoding" option.',
    );
  }
  return { text, encoding };
}
