declare module "unbzip2-stream/lib/bzip2.js" {
  type Bits = (count: number | null) => number;
  const bzip2: {
    /** Gives the size of a block, in 100,000s of bytes. */
    header(bits: Bits): number;
    /** Unpacks a block, and gives the checksum so far, or null at the end of a stream. */
    decompress(
      bits: Bits,
      write: (byte: number) => void,
      work: Int32Array,
      workSize: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}

declare module "unbzip2-stream/lib/bit_iterator.js" {
  export default function bitIterator(
    next: () => Uint8Array | undefined,
  ): ((count: number | null) => number) & { bytesRead: number };
}
