import xz from "xz-decompress";
import { checkLimit } from "../../data/limits.js";
import { ByteReader } from "../byte-reader.js";
import { Unpacked } from "./unpacked.js";

/** The header and the footer of a stream are each this long. */
const MARGIN = 12;

function varying(file: ByteReader): number {
  let value = 0;
  for (let scale = 1; ; scale *= 128) {
    const byte = file.unsigned(1);
    value += (byte & 0x7f) * scale;
    if (byte < 0x80) return value;
  }
}

/**
 * The streams of a file, found from the index that ends each. The library would stop after the
 * first, and the index tells at once if they are too large.
 */
function streamsOf(bytes: Uint8Array): Uint8Array[] {
  const file = new ByteReader(bytes, "xz");
  const streams: Uint8Array[] = [];
  let total = 0;
  for (let end = bytes.length; end > 0; ) {
    while (bytes[end - 1] === 0) end--;
    file.position = end - 2;
    if (!file.accept("YZ")) throw file.damaged("it ends early");
    file.position = end - 8;
    let start = end - MARGIN - 4 * (file.unsigned(4) + 1);
    file.position = start;
    file.expect("\0");
    file.repeat(varying(file), () => {
      start -= 4 * Math.ceil(varying(file) / 4);
      total += varying(file);
    });
    file.position = start - MARGIN;
    file.expect("\xfd7zXZ");
    checkLimit("bytes", total);
    streams.push(bytes.subarray(start - MARGIN, end));
    end = start - MARGIN;
  }
  return streams.reverse();
}

export async function unpackXz(bytes: Uint8Array): Promise<Uint8Array> {
  const unpacked = new Unpacked();
  for (const stream of streamsOf(bytes)) {
    const reader = new xz.XzReadableStream(new Blob([stream.slice()]).stream()).getReader();
    try {
      for (let next = await reader.read(); !next.done; next = await reader.read())
        unpacked.add(next.value);
    } finally {
      await reader.cancel().catch(() => undefined);
    }
  }
  return unpacked.join();
}
