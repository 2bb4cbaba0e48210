import { seededRandom } from "../../support/random.js";

/** Log-logistic times, censored anywhere before `end` and then passed through `round`. */
export function simulate(size, { seed = 1, round = (time) => time, end = 4, effect = 1 } = {}) {
  const random = seededRandom(seed);
  return Array.from({ length: size }, (_, id) => {
    const [x, z, o] = [random.normal(), +(random.uniform() < 0.3), 0.2 * random.normal()];
    const event = Math.exp(random.logistic() / 1.5 - effect * (0.5 * x + z));
    const last = end * random.uniform();
    const [time, status] = [round(Math.min(event, last)), +(event <= last)];
    return { x, z, o, time, status, entry: id % 3 ? 0 : time / 2, g: id % 12, w: 1 + (id % 3) };
  });
}

export const inThirds = (time) => Math.ceil(3 * time);
