import list from "../cpp/links/links.json" with { type: "json" };

// A copy has its type written out in the declarations, which then need no JSON file.
const KINDS = { ...list };
type Kinds = typeof KINDS;
type Family = {
  [K in keyof Kinds]: Kinds[K] extends { parameter: object } ? K : never;
}[keyof Kinds];

/** The links that take no parameter. */
export type LinkName = Exclude<keyof Kinds, Family>;

/** A link's name, or a family's name with its parameter, such as `{ logarithmic: 0.5 }`. */
export type Link =
  | LinkName
  | { [K in Family]: Record<K, number> & { [Other in Exclude<Family, K>]?: never } }[Family];

export interface LinkKind {
  name: LinkName | Family;
  /** For a form, such as "Logit: odds ratios". */
  label: string;
  /** Of a family, which a spec gives as `{ [name]: value }`. The range includes its ends. */
  parameter?: { name: string; least: number; most: number; example: number };
}

/** Every link that `spec.link` can name. The first is the default. */
export const links: readonly LinkKind[] = Object.entries(KINDS).map(([name, kind]) => ({
  name: name as LinkKind["name"],
  ...kind,
}));

/** Such as "probit link" or "logarithmic link (r = 0.5)". */
export function describeLink(link: Link): string {
  if (typeof link === "string") return `${link} link`;
  const values: Partial<Record<string, number>> = link;
  const kind = links.find(({ name }) => typeof values[name] === "number");
  return kind
    ? `${kind.name} link (${kind.parameter?.name} = ${values[kind.name]})`
    : "unknown link";
}
