/** A multiple of three bytes, so that the pieces' base64 can be joined. */
const PIECE_BYTES = 3 * 8192;
const PIECES_PER_READ = 64;

/** Reads a little at a time, which lets the page respond between reads. */
export async function base64Of(file: Blob): Promise<Blob[]> {
  const parts: Blob[] = [];
  for (let start = 0; start < file.size; start += PIECE_BYTES * PIECES_PER_READ) {
    const bytes = new Uint8Array(
      await file.slice(start, start + PIECE_BYTES * PIECES_PER_READ).arrayBuffer(),
    );
    const pieces: string[] = [];
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      pieces.push(
        btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(at, at + PIECE_BYTES))),
      );
    }
    parts.push(new Blob(pieces));
  }
  return parts;
}

export function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}
