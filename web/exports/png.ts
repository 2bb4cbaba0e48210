import { bytesOf } from "../text/base64.js";

const DOTS_PER_INCH = 300;

const METRES_PER_INCH = 0.0254;
/** The signature, and the header chunk that must follow it. */
const HEADER_BYTES = 33;

function crc32(bytes: Uint8Array): number {
  let crc = ~0;
  for (const byte of bytes) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return ~crc >>> 0;
}

/** A canvas states no resolution, so Word and journals would take its PNG for 72 or 96 dpi. */
export function withResolution(address: string): Blob {
  const png = bytesOf(address.slice(address.indexOf(",") + 1));
  const chunk = new Uint8Array(21);
  const view = new DataView(chunk.buffer);
  view.setUint32(0, 9);
  chunk.set(new TextEncoder().encode("pHYs"), 4);
  for (const at of [8, 12]) view.setUint32(at, Math.round(DOTS_PER_INCH / METRES_PER_INCH));
  view.setUint8(16, 1);
  view.setUint32(17, crc32(chunk.subarray(4, 17)));
  const parts = [png.subarray(0, HEADER_BYTES), chunk, png.subarray(HEADER_BYTES)];
  return new Blob(parts, { type: "image/png" });
}
