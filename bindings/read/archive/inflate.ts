import { Unpacked, unpackingError } from "./unpacked.js";

/** Small, because all that one piece inflates to is produced before the size can be checked. */
const PIECE = 1 << 14;

function* piecesOf(parts: readonly Uint8Array[]): Generator<Uint8Array<ArrayBuffer>> {
  for (const part of parts) {
    for (let at = 0; at < part.length; at += PIECE) {
      yield new Uint8Array(part.subarray(at, at + PIECE));
    }
  }
}

/** Inflates the concatenated parts, handing the result to `receive`, which may throw to stop. */
export async function inflate(
  parts: readonly Uint8Array[],
  format: "gzip" | "deflate",
  receive: (chunk: Uint8Array) => void,
): Promise<void> {
  const pieces = piecesOf(parts);
  const source = new ReadableStream<BufferSource>({
    pull(controller) {
      const { done, value } = pieces.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  });
  const reader = source.pipeThrough(new DecompressionStream(format)).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read())
      receive(next.value);
  } catch (cause) {
    await reader.cancel().catch(() => undefined);
    throw unpackingError(cause);
  }
}

/** Inflates each block, and joins the results. */
export async function inflateAll(
  blocks: readonly Uint8Array[],
  format: "gzip" | "deflate",
): Promise<Uint8Array> {
  const unpacked = new Unpacked();
  for (const block of blocks) await inflate([block], format, unpacked.add);
  return unpacked.join();
}

export const unpackGzip = (bytes: Uint8Array) => inflateAll([bytes], "gzip");
