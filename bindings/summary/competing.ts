import type { Fit } from "../types/fit.js";
import { count } from "./numbers.js";
import { coefficientTables, ratioTables, type Section } from "./tables.js";

export function competingNote({ competing, spec }: Fit): Section {
  if (!competing) return [];
  const hazard =
    spec.hazard === "subdistribution"
      ? "Fine and Gray's subdistribution hazard"
      : "cause-specific hazards";
  return [`Competing events: ${count(competing.events)} with ${spec.competing}; ${hazard}`];
}

export function competingSections({ competing, level, survey }: Fit): Section[] {
  const coefficients = competing?.coefficients ?? [];
  return [
    ...coefficientTables(coefficients, survey ? "t" : "z"),
    ...ratioTables(coefficients, level),
  ].map(([title = "", ...rows]) => [title.replace(/:$/, ", for the competing events:"), ...rows]);
}
