// What the families for times to an event share.

import type { Fit } from "ogive";
import { hasEntry, hasIntervals } from "../model/traits.js";
import type { Direction } from "../reading/sentences.js";
import { termsText } from "../reading/terms.js";
import { listed } from "../text/format.js";

export const timing = (ratioOf: string): Direction => ({
  up: "earlier events",
  down: "later events",
  ratioOf,
});

/** `change` says how effects change, in a model whose `breaks` do not group the times. */
export function timeMethods(fit: Fit, change?: string) {
  const { spec } = fit;
  const { breaks } = spec;
  const periods =
    typeof breaks === "number"
      ? `of width ${breaks}`
      : `that ended at ${listed(breaks?.map(String) ?? [])}`;
  return [
    hasEntry(spec) && "Each row was at risk only from its time of entry.",
    hasIntervals(spec) && "Event times were interval-censored.",
    breaks && !change && `Times were grouped into periods ${periods}.`,
    spec.nonParallel &&
      `The effect of ${termsText(spec.nonParallel, fit)} ${change ?? "was allowed to differ between event times"}.`,
  ];
}
