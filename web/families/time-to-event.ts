// What the families for times to an event share.

import type { Fit } from "ogive";
import { addedTerms } from "../exhibits/added-terms.js";
import { baseline, splineCandidates } from "../exhibits/baseline.js";
import { characteristics } from "../exhibits/characteristics.js";
import {
  coefficients,
  competingEffects,
  cureEffects,
  frailtyEffects,
  otherParameters,
} from "../exhibits/coefficients.js";
import { convergence } from "../exhibits/convergence.js";
import { forest } from "../exhibits/forest.js";
import { frailtyCurves, frailtySpread, posteriorFrailties } from "../exhibits/frailty.js";
import { groupComparison, restrictedMeans } from "../exhibits/group-comparison.js";
import { profiles, termTests } from "../exhibits/inference.js";
import { missingCovariates } from "../exhibits/missing.js";
import { parallelCurves } from "../exhibits/parallel-curves.js";
import { parallelTest } from "../exhibits/parallel-test.js";
import { caterpillar, variances } from "../exhibits/random-effects.js";
import { smooths } from "../exhibits/smooths.js";
import { survivalCurves } from "../exhibits/survival-curves.js";
import { varyingEffects } from "../exhibits/varying-effects.js";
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

export const timeExhibits = [
  coefficients,
  competingEffects,
  cureEffects,
  frailtyEffects,
  forest,
  smooths,
  varyingEffects,
  survivalCurves,
  frailtySpread,
  frailtyCurves,
  posteriorFrailties,
  missingCovariates,
  variances,
  caterpillar,
  groupComparison,
  restrictedMeans,
  characteristics,
  otherParameters,
  baseline,
  splineCandidates,
  parallelTest,
  parallelCurves,
  termTests,
  addedTerms,
  profiles,
  convergence,
];
