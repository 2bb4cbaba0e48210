import { checkedSpec } from "../families/index.js";
import type { NewModel } from "./analysis.js";
import { checkedPicks, checkedRecipe } from "./checks.js";

/** What follows `#` in a link. Browsers never send that part to a server. */
export interface Link extends Partial<NewModel> {
  example?: string;
}

export function writeLink({ example, spec, recipe, picks, fingerprint }: Link): string {
  const parts = { read: recipe?.reading, steps: recipe?.steps, picks, spec };
  const written = Object.entries(parts).flatMap(([name, part]) =>
    part && Object.keys(part).length > 0 ? [[name, JSON.stringify(part)]] : [],
  );
  // The spec goes last, so that a link that is cut short cannot pass for a whole one.
  const named = Object.entries({ example, data: fingerprint }).flatMap(([name, text]) =>
    text ? [[name, text]] : [],
  );
  return `#${new URLSearchParams([...named, ...written])}`;
}

export function readLink(hash: string): Link {
  const fields = new URLSearchParams(hash.slice(1));
  const example = fields.get("example") ?? undefined;
  if (!["spec", "data", "read"].some((name) => fields.has(name))) return { example };
  const parsed = (name: string) =>
    fields.has(name) ? JSON.parse(fields.get(name) ?? "") : undefined;
  try {
    const spec = checkedSpec(JSON.parse(fields.get("spec") ?? ""));
    // A link that says nothing of its data leaves the reading to whoever opens it.
    const statesReading = ["data", "read", "steps"].some((name) => fields.has(name));
    return {
      example,
      spec,
      ...(statesReading && { recipe: checkedRecipe(parsed("read"), parsed("steps")) }),
      ...(fields.has("picks") && { picks: checkedPicks(parsed("picks")) }),
      ...(fields.has("data") && { fingerprint: fields.get("data") ?? "" }),
    };
  } catch (cause) {
    if (!(cause instanceof SyntaxError)) throw cause;
    throw new Error("The model in this link is cut short or damaged. Ask for the link again.", {
      cause,
    });
  }
}
