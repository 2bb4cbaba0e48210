// The least and greatest value of a column are somebody's own.
import type { PredictorSummary } from "../types/fit.js";
import { roundNumbers, roundStep } from "./grid.js";
import { type Cause, type Parameter, scaled } from "./state.js";

/** Its range is rounded inwards, and it says only which level is commonest. */
export function roundedSummary(predictor: PredictorSummary): PredictorSummary {
  if (predictor.type === "factor") {
    const commonest = predictor.counts.indexOf(Math.max(...predictor.counts));
    return { ...predictor, counts: predictor.counts.map((_, k) => Number(k === commonest)) };
  }
  const { min, max, mean } = predictor;
  const marks = roundNumbers(min, max, 12);
  if (marks.length === 0) marks.push(Number(mean.toPrecision(2)));
  const nearest = marks.reduce((a, b) => (Math.abs(b - mean) < Math.abs(a - mean) ? b : a));
  return { ...predictor, min: marks[0] as number, max: marks.at(-1) as number, mean: nearest };
}

const agree = (a: number, b: number) => Math.abs(Math.abs(a) - Math.abs(b)) < 1e-11 * Math.abs(b);

/**
 * A column is scaled by the distance from its mean to its furthest value. This rounds each scale, and
 * changes its slopes to match, which are the parameters that it divides to give a coefficient.
 */
export function roundScales(cause: Cause, firstSlope?: number): void {
  const { state, estimates } = cause;
  const old = [...cause.parameters];
  const rescale = (place: number, from: number) => {
    cause.parameters[place] = scaled(old[place] as Parameter, roundStep(from) / from);
  };
  const encodings = [state, ...(state.outcomes ?? [])].flatMap(
    ({ location, nonParallel, scale, cure, frailty }) => [
      location,
      nonParallel,
      scale,
      cure,
      frailty?.law,
    ],
  );
  const columns = encodings
    .flatMap((encoding) => encoding?.columns ?? [])
    .filter(({ product }) => product.length > 0);
  const places = new Map(
    columns.map(({ scale }) => [
      scale,
      old.flatMap(({ value }, place) =>
        estimates.some((one) => agree(value / scale, one)) ? [place] : [],
      ),
    ]),
  );
  // Beside a formula for the scale, an ordinal model's slopes are reported on another scale.
  for (const [k, { scale }] of (firstSlope === undefined
    ? []
    : (state.location?.columns ?? [])
  ).entries())
    places.get(scale)?.push((firstSlope as number) + k);
  for (const column of columns) {
    const slopes = places.get(column.scale) ?? [];
    if (slopes.length === 0 || roundStep(column.scale) === column.scale) continue;
    for (const place of slopes) rescale(place, column.scale);
    column.scale = roundStep(column.scale);
  }

  const { random, smooth, followUp = [] } = state;
  const effects = random?.designs.flatMap((design) => design.columns) ?? [];
  for (const [k, { column }] of random?.loadings.entries() ?? [])
    rescale((random?.firstLoading as number) + k, effects[column]?.scale as number);
  for (const column of effects) column.scale = roundStep(column.scale);
  if (smooth?.reach === undefined) return;
  if (smooth.hasShape)
    for (const stratum of followUp.keys()) rescale(2 * stratum + 1, smooth.reach);
  smooth.reach = roundStep(smooth.reach);
}
