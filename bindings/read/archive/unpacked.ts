import { checkLimit, type Limit } from "../../data/limits.js";
import { OgiveError } from "../../errors.js";

/** Collects what a compressed file unpacks to, and stops it at the limit. */
export class Unpacked {
  readonly #chunks: Uint8Array[] = [];
  readonly #limit: Limit;
  #size = 0;

  constructor(limit: Limit = "bytes") {
    this.#limit = limit;
  }

  readonly add = (chunk: Uint8Array): void => {
    this.#size += chunk.length;
    checkLimit(this.#limit, this.#size);
    this.#chunks.push(chunk);
  };

  join(): Uint8Array {
    const whole = new Uint8Array(this.#size);
    let at = 0;
    for (const chunk of this.#chunks) {
      whole.set(chunk, at);
      at += chunk.length;
    }
    return whole;
  }
}

/** The error for whatever a decompressor threw. */
export function unpackingError(cause: unknown): OgiveError {
  if (cause instanceof OgiveError) return cause;
  const message = "The file's compressed data are damaged or cut short. Save or copy it again.";
  return new OgiveError("unreadable", message, { cause });
}
