// How competing events change the words for any model of times.
import type { Fit } from "ogive";
import { competingValues, statusIn } from "../model/competing.js";
import { isSubdistribution } from "../model/traits.js";
import { counted, listed } from "../text/format.js";
import type { Equation, Family } from "./family.js";

const FINE_GRAY =
  "h(t) is the subdistribution hazard, so the cumulative incidence of the event is 1 − exp(−∫h). A positive coefficient means a higher risk.";

function equationOf(fit: Fit, plain: Equation): Equation {
  if (isSubdistribution(fit.spec)) return { ...plain, note: FINE_GRAY };
  return {
    ...plain,
    note: `${plain.note} This describes the rate of the event among those still free of every event. Its risk also depends on the competing events, which have an equation of the same form.`,
  };
}

function methodsOf({ spec, competing }: Fit): string {
  const values = competingValues(spec.competing, statusIn(spec.formula).column);
  const rivals = `${counted(competing?.events ?? 0, "competing event")} (${values ? listed(values.map((value) => `“${value}”`)) : spec.competing})`;
  return isSubdistribution(spec)
    ? `To allow for ${rivals}, we modelled Fine and Gray’s subdistribution hazard. Its standard errors allowed for the estimation of the censoring weights.`
    : `Hazards were cause-specific. We fitted a model of the same form to the ${rivals}, and combined the two for absolute risks.`;
}

export const withCompeting = (family: Family): Family => ({
  ...family,

  title(fit) {
    if (isSubdistribution(fit.spec)) return "Fine and Gray’s model";
    return family.title(fit) + (fit.competing ? ", cause-specific" : "");
  },

  equation: (fit) => (fit.competing ? equationOf(fit, family.equation(fit)) : family.equation(fit)),

  direction(fit, slope) {
    const plain = family.direction(fit, slope);
    if (isSubdistribution(fit.spec)) {
      return { up: "a higher risk", down: "a lower risk", ratioOf: "the subdistribution hazard" };
    }
    if (!fit.competing) return plain;
    const ratioOf = plain.ratioOf.replace(/^the /, "the cause-specific ");
    if (slope.category !== undefined) return { ...plain, ratioOf };
    return { up: "a higher rate of the event", down: "a lower rate of the event", ratioOf };
  },

  methods(fit) {
    const [first, ...rest] = family.methods(fit);
    return [first, fit.competing && methodsOf(fit), ...rest];
  },
});
