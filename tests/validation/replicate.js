import { availableParallelism } from "node:os";
import { fit, OgiveError } from "../../dist/index.js";
import { seededRandom } from "../support/random.js";

/** A call with a signal runs on the pool of workers. */
export const inWorker = () => ({ signal: new AbortController().signal });

export const streamOf = (design, index) => seededRandom(design * 1e6 + index);

/**
 * The results of `trial(random, index)` for each replicate, in order. Each has its own stream of
 * draws, so they depend on neither the number of cores nor the other designs.
 */
export async function replicate(design, count, trial) {
  const results = new Array(count);
  let next = 0;
  const work = async () => {
    while (next < count) {
      const index = next++;
      results[index] = await trial(streamOf(design, index), index);
    }
  };
  // Twice the cores, so that a worker need not wait while the next sample is drawn.
  await Promise.all(Array.from({ length: 2 * availableParallelism() }, work));
  return results;
}

/** The fit, or undefined if it was refused or did not converge. */
export async function tryFit(data, spec) {
  try {
    const model = await fit(data, spec, inWorker());
    return model.converged ? model : undefined;
  } catch (error) {
    if (error instanceof OgiveError && error.code !== "internal") return undefined;
    throw error;
  }
}

/** The coefficient with a name such as `location/x1`, from a fit that may have failed. */
export function coefficient(model, name) {
  return model?.coefficients.find(
    ({ part, category, term }) => [part, category, term].filter(Boolean).join("/") === name,
  );
}

export const exponential = (random) => -Math.log(random.uniform());

/** The index of a draw from categories whose probabilities are proportional to `weights`. */
export function drawCategory(random, weights) {
  let left = random.uniform() * weights.reduce((sum, weight) => sum + weight);
  return weights.findIndex((weight) => {
    left -= weight;
    return left <= 0;
  });
}
