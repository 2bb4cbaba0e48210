import type { Fit } from "../types/fit.js";
import type { Section } from "./tables.js";

function meaning({ spec, response }: Fit): string {
  const levels = response.levels ?? [];
  const [first, last] = [levels[0], levels.at(-1)];
  if (spec.model === "multinomial") return `its category is more likely, against ${first}`;
  if (levels.length === 2) return `${last} is more likely than ${first}`;
  if (levels.length > 2) return `higher categories, towards ${last}`;
  if (spec.model === "censored") return "larger values, or later events";
  if (spec.model === "gee") return "a higher mean";
  if (spec.hazard === "subdistribution") return "a higher risk of the event";
  if (spec.competing) return "a higher rate of the event, which need not be a higher risk";
  return spec.cure === undefined ? "earlier events" : "earlier events, or fewer cured";
}

/** Programs differ in the sign of a slope, so a summary says which way its own point. */
export function directionNote(fit: Fit): Section {
  const hasSlope = fit.coefficients.some(({ part }) => part === "location" || part === "cure");
  return hasSlope ? [`A positive coefficient means ${meaning(fit)}.`] : [];
}
