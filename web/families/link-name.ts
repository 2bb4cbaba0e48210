import { type Fit, links } from "ogive";

/** Such as `probit`, or `t(df = 4)` for a member of a family. */
export function linkName({ spec: { link = "logit" } }: Fit): string {
  if (typeof link === "string") return link;
  const [name, value] = Object.entries(link)[0] ?? [];
  return `${name}(${links.find((kind) => kind.name === name)?.parameter?.name} = ${value})`;
}
