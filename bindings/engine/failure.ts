import { OgiveError } from "../errors.js";

/** How V8, SpiderMonkey, JavaScriptCore, Node and Emscripten say that memory ran out. */
const OUT_OF_MEMORY =
  /out of memory|\bOOM\b|allocation (failed|size overflow)|(enlarge|allocate).* memory|invalid (typed )?array (buffer )?length|string longer than|invalid string length/i;

/** Describes anything that was thrown inside the package as an error that a user can act on. */
export function asOgiveError(cause: unknown): OgiveError {
  if (cause instanceof OgiveError) return cause;
  const detail = cause instanceof Error ? cause.message : String(cause);
  if (OUT_OF_MEMORY.test(detail)) {
    const message = "Ogive ran out of memory. Use fewer rows, columns or factor levels.";
    return new OgiveError("too-large", message, { cause });
  }
  const message = `Ogive stopped unexpectedly (${detail}). Your data is unharmed; try again, and report this if it recurs.`;
  return new OgiveError("internal", message, { cause });
}
