// What every family with random effects shares.
import type { Spec } from "ogive";
import { splitOn } from "../model/formula.js";
import { hasFrailty, hasRandom, randomTerms } from "../model/grouping.js";
import { choicesFrom, type Option } from "../model/options.js";

/** One factor, whose levels are independent of each other. */
export function hasOneFactor(spec: Spec): boolean {
  const [term, ...others] = randomTerms(spec);
  return term !== undefined && others.length === 0 && splitOn(term.slice(1, -1), "/").length === 1;
}

/** A frailty and a serial model choose their own law and integration. */
const hasPlainFactor = (spec: Spec) => hasOneFactor(spec) && !hasFrailty(spec) && !spec.serial;

const hasSeveralEffects = (spec: Spec) =>
  spec.model === "multinomial" || randomTerms(spec).some((term) => !/^\(\s*1\s*\|/.test(term));

export const randomOptions: Option[] = [
  {
    key: "random.structure",
    kind: "choice",
    label: "A unit’s random effects are",
    when: (spec) => hasRandom(spec) && hasSeveralEffects(spec),
    choices: () =>
      choicesFrom({
        unstructured: "Correlated",
        diagonal: "Independent",
        shared: "Multiples of one effect",
      }),
  },
  {
    key: "random.distribution",
    kind: "choice",
    label: "Law of the random effects",
    when: hasPlainFactor,
    choices: () => choicesFrom({ normal: "Normal", uniform: "Uniform" }),
  },
  {
    key: "quadrature.points",
    kind: "number",
    label: "Quadrature points",
    help: "One point is Laplace’s approximation.",
    when: hasPlainFactor,
  },
];
