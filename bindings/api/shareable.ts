import { isRecord } from "../data/shape.js";
import type { Fit } from "../types/fit.js";
import { checkWholeFit } from "./whole-fit.js";

export interface Shareable {
  /** It predicts the same risks for the population, and can be assessed. */
  fit: Fit;
  /** In sentences: what was taken out, and what it still tells of single rows. */
  removed: string[];
  kept: string[];
}

type Fields = Record<string, unknown>;

const hasItems = (value: unknown) => Array.isArray(value) && value.length > 0;

/** Without the covariance of any thresholds or steps of the baseline. Anything else is left as it is. */
export function withoutBands(fit: Fit): Fit {
  const strip = (estimates: unknown) =>
    isRecord(estimates) &&
    isRecord(estimates.covariance) &&
    hasItems(estimates.covariance.bandWidths)
      ? { ...estimates, covariance: null }
      : estimates;
  if (!isRecord(fit as unknown) || !isRecord(fit.state)) return fit;
  const state = { ...(strip(fit.state) as Fields) };
  if (state.extended) state.extended = strip(state.extended);
  return { ...fit, state };
}

function withoutLevels(factor: Fields): Fields {
  const columns = (factor.columns as Fields[]).map((one) => ({ ...one, levels: [], codes: [] }));
  return { ...factor, columns, means: [], covariances: [] };
}

function withoutClusters(fit: Fit): Fit {
  const state = structuredClone(fit.state) as { random?: { factors: Fields[] }; frailty?: Fields };
  if (state.random) state.random.factors = state.random.factors.map(withoutLevels);
  if (state.frailty?.clusters)
    state.frailty.clusters = withoutLevels(state.frailty.clusters as Fields);
  return { ...fit, random: fit.random.map((one) => ({ ...one, effects: [] })), state };
}

/** An outcome with fewer rows than this for each value is a measurement, not a scale. */
const ROWS_PER_CATEGORY = 5;

/** A fit to send elsewhere, without what would give away rows and is not needed to predict. */
export function shareable(given: Fit): Shareable {
  checkWholeFit(given);
  let fit: Fit = {
    ...given,
    warnings: given.warnings.map(({ code, message }) => ({ code, message })),
  };
  const removed: string[] = [];
  const kept: string[] = [];
  const hasSteps = hasItems(fit.state.stepTimes);
  const listsValues =
    fit.spec.model === "ordinal" &&
    ROWS_PER_CATEGORY * (fit.response.levels?.length ?? 0) > fit.nobs;
  if (hasSteps || listsValues) {
    // Neighbouring steps differ by the rows that left between them.
    fit = withoutBands(fit);
    if (fit.baseline)
      fit.baseline = { ...fit.baseline, stdError: fit.baseline.stdError.map(() => null) };
    removed.push(
      `The errors of the ${hasSteps ? "baseline" : "thresholds"}, from which a row’s predictors could be worked out. Predictions from this copy have no intervals.`,
    );
    kept.push(
      hasSteps
        ? "Each time at which an event happened, with the baseline then. That can show the risk score of someone who alone left at that time. A spline or parametric baseline lists no times."
        : "Each value that the outcome took. Round the outcome, or use a censored model, to list none.",
    );
  }
  if (fit.random.length > 0) {
    fit = withoutClusters(fit);
    removed.push("The name and the estimated effect of each cluster or row.");
  }
  const summaries = [
    fit.predictors.length > 0 &&
      "the mean and range, or the levels and their counts, of each predictor",
    fit.state.followUp !== undefined && "the longest follow-up",
    fit.response.levels && "the count of each category of the outcome",
    (fit.smooths || fit.baseline?.spline) && "the knots of each spline",
  ].filter((one) => typeof one === "string");
  if (summaries.length > 0) kept.push(`Summaries: ${summaries.join("; ")}.`);
  return { fit, removed, kept };
}
