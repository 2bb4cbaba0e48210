import type { Fit } from "ogive";

/** The element's attributes, with the data that they name. */
export interface Request {
  attributes: Record<string, string | undefined>;
  data: { file: File } | { example: string } | { error: string };
  dark: boolean;
}

export type ToFrame = Request | Pick<Request, "dark">;

export type FromFrame = { height: number } | { fit: Fit } | { error: string };

/** Sent with a port, over which the rest passes. */
export const GREETING = "ogive-fit";
