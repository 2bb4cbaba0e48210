import { Decompress } from "fzstd";
import { Unpacked } from "./unpacked.js";

export function unpackZstd(bytes: Uint8Array): Uint8Array {
  const unpacked = new Unpacked();
  new Decompress(unpacked.add).push(bytes, true);
  return unpacked.join();
}
