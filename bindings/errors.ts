export type ErrorCode =
  | "unreadable"
  | "ambiguous"
  | "unknown-column"
  | "bad-formula"
  | "bad-option"
  | "bad-value"
  | "no-variation"
  | "too-large"
  /** A fault in Ogive or its surroundings, such as a worker that died. */
  | "internal";

/** An error as plain data, which can be stored or posted between threads. */
export interface Fault {
  code: ErrorCode;
  message: string;
}

/** Every failure that Ogive reports. The message names the cause and the remedy. */
export class OgiveError extends Error {
  override readonly name = "OgiveError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}
