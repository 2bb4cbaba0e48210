// Apart from the families, so that the first screen does not download every table and figure.

import type { Spec } from "ogive";
import { addedTerms } from "../exhibits/added-terms.js";
import { contrasts, newPatient, ratioCurve, subgroups } from "../exhibits/answers.js";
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
import { effectAtCuts } from "../exhibits/cuts.js";
import {
  flow,
  flowTable,
  idleFlow,
  observedCurvesFigure,
  observedOutcomes,
} from "../exhibits/descriptions.js";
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
import { latent } from "../exhibits/latent.js";
import { missingCovariates } from "../exhibits/missing.js";
import { parallelCurves } from "../exhibits/parallel-curves.js";
import { parallelTest } from "../exhibits/parallel-test.js";
import { calibration, decisionCurve, performance } from "../exhibits/performance.js";
import { powerCurve } from "../exhibits/power.js";
import { predictedValue } from "../exhibits/predicted-value.js";
import { distribution, probabilities } from "../exhibits/probabilities.js";
import { caterpillar, variances } from "../exhibits/random-effects.js";
import { influence, residualsAgainst, schoenfeld } from "../exhibits/residuals.js";
import { robustness } from "../exhibits/robustness.js";
import { autoregression, kendall } from "../exhibits/serial.js";
import { smooths } from "../exhibits/smooths.js";
import { survivalCurves } from "../exhibits/survival-curves.js";
import { varyingEffects } from "../exhibits/varying-effects.js";
import type { Outline } from "../reading/outline.js";
import { isOrdinal } from "./gee.js";

const OF_ROWS = [flow, characteristics];
const MORE_OF_ROWS = [idleFlow, flowTable];
const TIMES_DESCRIBED = [
  ...OF_ROWS,
  observedCurvesFigure,
  groupComparison,
  restrictedMeans,
  ...MORE_OF_ROWS,
];
const CATEGORIES_DESCRIBED = [...OF_ROWS, observedOutcomes, ...MORE_OF_ROWS];

/** By model, the exhibits that need no fit. */
export const DESCRIPTIONS: Record<Spec["model"], Exhibit<Outline>[]> = {
  ordinal: CATEGORIES_DESCRIBED,
  multinomial: CATEGORIES_DESCRIBED,
  survival: TIMES_DESCRIBED,
  cox: TIMES_DESCRIBED,
  "discrete-hazard": TIMES_DESCRIBED,
  censored: [...OF_ROWS, ...MORE_OF_ROWS],
  gee: CATEGORIES_DESCRIBED,
};

const ANSWERS = [contrasts, subgroups, newPatient];
const OF_PREDICTIONS = [residualsAgainst, influence, performance, calibration, decisionCurve];

const OF_TIMES = [
  ...TIMES_DESCRIBED,
  calibratedProfiles,
  coefficients,
  competingEffects,
  cureEffects,
  frailtyEffects,
  forest,
  smooths,
  ratioCurve,
  varyingEffects,
  survivalCurves,
  ...ANSWERS,
  frailtySpread,
  frailtyCurves,
  posteriorFrailties,
  missingCovariates,
  variances,
  caterpillar,
  otherParameters,
  baseline,
  splineCandidates,
  parallelTest,
  parallelCurves,
  schoenfeld,
  ...OF_PREDICTIONS,
  robustness,
  termTests,
  addedTerms,
  profiles,
  bootstrapIntervals,
  powerCurve,
  convergence,
];

/** By model, in their order within the page that `stepOf` gives each. */
export const EXHIBITS: Record<Spec["model"], Exhibit[]> = {
  ordinal: [
    ...DESCRIPTIONS.ordinal,
    calibratedProfiles,
    coefficients,
    scaleEffects,
    frailtyEffects,
    forest,
    smooths,
    ratioCurve,
    probabilities,
    distribution,
    effectAtCuts,
    latent,
    ...ANSWERS,
    autoregression,
    kendall,
    missingCovariates,
    frailtySpread,
    posteriorFrailties,
    variances,
    caterpillar,
    otherParameters,
    parallelTest,
    observedLogits,
    observedCounts,
    ...OF_PREDICTIONS,
    robustness,
    termTests,
    addedTerms,
    profiles,
    bootstrapIntervals,
    powerCurve,
    averageEffects,
    convergence,
  ],
  multinomial: [
    ...DESCRIPTIONS.multinomial,
    coefficients,
    forest,
    smooths,
    ratioCurve,
    probabilities,
    ...ANSWERS,
    variances,
    caterpillar,
    missingCovariates,
    otherParameters,
    observedCounts,
    ...OF_PREDICTIONS,
    robustness,
    termTests,
    addedTerms,
    profiles,
    bootstrapIntervals,
    powerCurve,
    averageEffects,
    convergence,
  ],
  survival: OF_TIMES,
  cox: OF_TIMES,
  "discrete-hazard": OF_TIMES,
  censored: [
    ...DESCRIPTIONS.censored,
    coefficients,
    scaleEffects,
    forest,
    smooths,
    ratioCurve,
    predictedValue("median"),
    ...ANSWERS,
    variances,
    caterpillar,
    missingCovariates,
    otherParameters,
    ...OF_PREDICTIONS,
    robustness,
    termTests,
    addedTerms,
    profiles,
    bootstrapIntervals,
    powerCurve,
    convergence,
  ],
  gee: [
    ...DESCRIPTIONS.gee,
    coefficients,
    forest,
    smooths,
    ratioCurve,
    {
      ...predictedValue("mean"),
      applies: ({ fit }) => fit.predictors.length > 0 && !isOrdinal(fit.spec),
    },
    { ...probabilities, applies: ({ fit }) => isOrdinal(fit.spec) },
    {
      ...effectAtCuts,
      applies: (subject) => isOrdinal(subject.fit.spec) && Boolean(effectAtCuts.applies?.(subject)),
    },
    ...ANSWERS,
    missingCovariates,
    otherParameters,
    ...OF_PREDICTIONS,
    robustness,
    termTests,
    addedTerms,
    bootstrapIntervals,
    powerCurve,
  ],
};
