import type { Spec } from "ogive";
import { checkedRecipe } from "../document/checks.js";
import type { Picks } from "../exhibits/exhibit.js";
import { EXHIBITS } from "../families/exhibit-lists.js";
import { checkedSpec } from "../families/index.js";
import { isRecord } from "../model/spec.js";
import type { Request } from "./protocol.js";

const PROSE = ["sentences", "equation", "methods"];

function parsed(name: string, text: string, example: string): Record<string, unknown> {
  try {
    const value = JSON.parse(text);
    if (isRecord(value)) return value;
  } catch {
    // Reported below.
  }
  throw new Error(`The ${name} attribute must be a JSON object, such as '${example}'.`);
}

/** An attribute of its own wins over the same key in `spec`. */
export function specFrom({
  spec = "{}",
  model,
  formula,
  link,
  weights,
}: Request["attributes"]): Spec {
  const own = Object.entries({ model, formula, link, weights }).filter(([, value]) => value);
  const merged = { ...parsed("spec", spec, '{"link": "probit"}'), ...Object.fromEntries(own) };
  if (!merged.model)
    throw new Error('Give <ogive-fit> a model attribute, such as model="ordinal".');
  return checkedSpec(merged);
}

export const recipeFrom = ({ read = "{}" }: Request["attributes"]) =>
  checkedRecipe(parsed("read", read, '{"missing": [-99]}'));

/** The parts that `show` lists, or undefined for the usual ones. */
export function partsFrom({ show }: Request["attributes"], spec: Spec): string[] | undefined {
  const parts = show?.split(/[\s,]+/).filter(Boolean);
  const shareable = EXHIBITS[spec.model].filter(({ showsRows }) => !showsRows);
  const known = [...new Set(shareable.map(({ id }) => id)), ...PROSE];
  const unknown = parts?.find((part) => !known.includes(part));
  if (unknown)
    throw new Error(`The show attribute names “${unknown}”. This model has ${known.join(", ")}.`);
  return parts;
}

/** By part, what its controls start at. */
export function picksFrom({ settings = "{}" }: Request["attributes"]): Record<string, Picks> {
  const example = '{"latent": {"by": "temp"}}';
  const parts = Object.entries(parsed("settings", settings, example)).map(([id, picks]) => {
    const own = Object.entries(parsed("settings", JSON.stringify(picks), example));
    return [id, Object.fromEntries(own.map(([key, value]) => [key, String(value)]))];
  });
  return Object.fromEntries(parts);
}
