import type { Spec } from "ogive";
import { checkedSpec } from "../families/index.js";

/** What follows `#` in a link. Browsers never send that part to a server. */
export interface Link {
  example?: string;
  spec?: Spec;
}

export function writeLink({ example, spec }: Link): string {
  const fields = { ...(example && { example }), ...(spec && { spec: JSON.stringify(spec) }) };
  return `#${new URLSearchParams(fields)}`;
}

export function readLink(hash: string): Link {
  const fields = new URLSearchParams(hash.slice(1));
  const example = fields.get("example") ?? undefined;
  const text = fields.get("spec");
  if (text === null) return { example };
  try {
    return { example, spec: checkedSpec(JSON.parse(text)) };
  } catch (cause) {
    if (!(cause instanceof SyntaxError)) throw cause;
    throw new Error("The model in this link is cut short or damaged. Ask for the link again.", {
      cause,
    });
  }
}
