// Apart from the families, so that the first screen does not download every table and figure.

import type { Spec } from "ogive";
import { addedTerms } from "../exhibits/added-terms.js";
import { baseline, splineCandidates } from "../exhibits/baseline.js";
import { observedCounts, observedLogits } from "../exhibits/category-checks.js";
import { characteristics } from "../exhibits/characteristics.js";
import {
  coefficients,
  competingEffects,
  cureEffects,
  frailtyEffects,
  otherParameters,
  scaleEffects,
} from "../exhibits/coefficients.js";
import { convergence } from "../exhibits/convergence.js";
import type { Exhibit } from "../exhibits/exhibit.js";
import { forest } from "../exhibits/forest.js";
import { frailtyCurves, frailtySpread, posteriorFrailties } from "../exhibits/frailty.js";
import { groupComparison, restrictedMeans } from "../exhibits/group-comparison.js";
import {
  averageEffects,
  bootstrapIntervals,
  calibratedProfiles,
  profiles,
  termTests,
} from "../exhibits/inference.js";
import { missingCovariates } from "../exhibits/missing.js";
import { parallelCurves } from "../exhibits/parallel-curves.js";
import { parallelTest } from "../exhibits/parallel-test.js";
import { predictedValue } from "../exhibits/predicted-value.js";
import { distribution, probabilities } from "../exhibits/probabilities.js";
import { caterpillar, variances } from "../exhibits/random-effects.js";
import { autoregression, kendall } from "../exhibits/serial.js";
import { smooths } from "../exhibits/smooths.js";
import { survivalCurves } from "../exhibits/survival-curves.js";
import { varyingEffects } from "../exhibits/varying-effects.js";
import { isOrdinal } from "./gee.js";

const OF_TIMES = [
  calibratedProfiles,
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
  characteristics,
  groupComparison,
  restrictedMeans,
  otherParameters,
  baseline,
  splineCandidates,
  parallelTest,
  parallelCurves,
  termTests,
  addedTerms,
  profiles,
  bootstrapIntervals,
  convergence,
];

/** By model, in their order within the page that `stepOf` gives each. */
export const EXHIBITS: Record<Spec["model"], Exhibit[]> = {
  ordinal: [
    calibratedProfiles,
    coefficients,
    scaleEffects,
    frailtyEffects,
    forest,
    smooths,
    probabilities,
    distribution,
    autoregression,
    kendall,
    missingCovariates,
    frailtySpread,
    posteriorFrailties,
    variances,
    caterpillar,
    characteristics,
    otherParameters,
    parallelTest,
    observedLogits,
    observedCounts,
    termTests,
    addedTerms,
    profiles,
    bootstrapIntervals,
    averageEffects,
    convergence,
  ],
  multinomial: [
    coefficients,
    forest,
    smooths,
    probabilities,
    variances,
    caterpillar,
    missingCovariates,
    characteristics,
    otherParameters,
    observedCounts,
    termTests,
    addedTerms,
    profiles,
    bootstrapIntervals,
    averageEffects,
    convergence,
  ],
  survival: OF_TIMES,
  cox: OF_TIMES,
  "discrete-hazard": OF_TIMES,
  censored: [
    coefficients,
    scaleEffects,
    forest,
    smooths,
    predictedValue("median"),
    variances,
    caterpillar,
    missingCovariates,
    characteristics,
    otherParameters,
    termTests,
    addedTerms,
    profiles,
    bootstrapIntervals,
    convergence,
  ],
  gee: [
    coefficients,
    forest,
    smooths,
    {
      ...predictedValue("mean"),
      applies: ({ fit }) => fit.predictors.length > 0 && !isOrdinal(fit.spec),
    },
    { ...probabilities, applies: ({ fit }) => isOrdinal(fit.spec) },
    missingCovariates,
    characteristics,
    otherParameters,
    termTests,
    addedTerms,
    bootstrapIntervals,
  ],
};
