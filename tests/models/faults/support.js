import { seededRandom } from "../../support/random.js";

export const PLAIN = "Surv(time, status) ~ x";
export const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
export const slope = (model, term = "x") =>
  model.coefficients.find((c) => c.part === "location" && c.term === term);

/** Exponential lifetimes with a log hazard ratio of 0.7. */
export function lifetimes(count, seed = 1) {
  const { normal, uniform } = seededRandom(seed);
  return times(count, (i) => {
    const x = normal();
    const event = -5 * Math.log(uniform()) * Math.exp(-0.7 * x);
    const end = 15 * uniform();
    return { x, time: Math.min(event, end), status: +(event <= end), id: i % 25 };
  });
}
