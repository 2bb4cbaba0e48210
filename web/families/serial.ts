// What the `serial` option changes in the ordinal family.

import type { Fit } from "ogive";
import { predictorLines } from "../reading/equation.js";
import { outcomeOf } from "../reading/outcome.js";
import { count, decimal } from "../text/format.js";
import type { Equation } from "./family.js";
import { linkName } from "./link-name.js";

export function serialEquation(fit: Fit): Equation {
  const past = fit.coefficients
    .filter(({ part }) => part === "serial")
    .map(({ estimate }, i) => `${decimal(estimate)} e(t − ${i + 1})`);
  return {
    lines: [
      "Y(t) ≤ j when η + e(t) ≤ θ(j)",
      ...predictorLines(fit),
      `e(t) = ${past.join(" + ").replaceAll("+ −", "− ")} + ε(t)`,
    ],
    note: `Y(t) is ${outcomeOf(fit)} at step t, and θ(j) the threshold above its category j. The ε(t) are independent, with the law of the ${linkName(fit)} link. A positive coefficient in η favours higher categories.`,
  };
}

export function serialMethods({ serial, spec }: Fit): string[] {
  if (!serial) return [];
  const { order, series, integration } = serial;
  const within = spec.cluster ? `each ${spec.cluster} (${count(series)} series)` : "one series";
  const filter =
    integration.rule === "grid"
      ? "a filter on a grid"
      : `sequential Monte Carlo with ${count(integration.particles ?? 0)} particles`;
  return [
    `The latent errors followed a stationary autoregression of order ${order} from one ${spec.time} to the next, within ${within}. They were integrated out by ${filter}.`,
    ...(integration.particles && integration.error !== null
      ? [`The log-likelihood has a Monte Carlo standard error of ${decimal(integration.error)}.`]
      : []),
    "Coefficients are on the scale of the innovations.",
  ];
}
