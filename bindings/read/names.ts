import type { Context } from "../data/context.js";
import { checkLimit } from "../data/limits.js";
import { quote, tidy } from "../data/text.js";

/** A different name for each column. One without a name is V and its position, as in R. */
export function nameColumns(header: readonly string[], context: Context): string[] {
  checkLimit("columns", header.length);
  const written = header.map((cell) => tidy(cell).replace(/\s+/g, " "));
  const reserved = new Set(written);
  const timesSeen = new Map<string, number>();
  return written.map((text, index) => {
    const base = text || `V${index + 1}`;
    let times = (timesSeen.get(base) ?? 0) + 1;
    let name = base;
    if (text ? times > 1 : reserved.has(base)) {
      times = Math.max(times, 2);
      while (reserved.has(`${base}_${times}`)) times++;
      name = `${base}_${times}`;
    }
    if (text) timesSeen.set(base, times);
    reserved.add(name);
    if (text && name !== text) {
      const message = `Column ${index + 1} is also called ${quote(text)}, so it is named ${quote(name)}.`;
      context.warn("renamed", message, name);
    }
    return name;
  });
}
