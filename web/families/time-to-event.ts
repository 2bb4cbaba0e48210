// What the families for times to an event share.

import type { Fit } from "ogive";
import { hasEntry, hasIntervals } from "../model/traits.js";
import type { Direction } from "../reading/sentences.js";
import { termsText } from "../reading/terms.js";

export const timing = (ratioOf: string): Direction => ({
  up: "earlier events",
  down: "later events",
  ratioOf,
});

/** `change` says how effects change, in a model whose `breaks` do not group the times. */
export const timeMethods = ({ spec, baseline }: Fit, change?: string) => [
  hasEntry(spec) && "Each row was at risk only from its time of entry.",
  hasIntervals(spec) && "Event times were interval-censored.",
  spec.breaks &&
    !change &&
    `Times were grouped into periods (${Array.isArray(spec.breaks) ? "ends" : "width"}: ${spec.breaks}).`,
  baseline?.strata && `Each of ${baseline.strata.length} strata had its own baseline.`,
  spec.nonParallel &&
    `The effect of ${termsText(spec.nonParallel)} ${change ?? "could differ between event times"}.`,
];
