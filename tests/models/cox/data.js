import { seededRandom } from "../../support/random.js";

/** Start-stop rows in two strata and twelve clusters. Times are rounded up to `1 / perUnit`. */
export function simulate(size, perUnit, seed = 1) {
  const random = seededRandom(seed);
  const frailties = Array.from({ length: 12 }, random.normal);
  return Array.from({ length: size }, (_, id) => {
    const [g, x, arm] = [id % 12, 5 + random.normal(), "abc"[Math.floor(3 * random.uniform())]];
    const offset = 0.3 * random.normal();
    const rate = Math.exp(0.5 * (x - 5) + (arm === "b" ? 0.7 : 0) + offset + frailties[g] / 2);
    const [event, end] = [-Math.log(random.uniform()) / rate, 3 * random.uniform()];
    const start = id % 3 === 0 ? 0 : Math.floor(random.uniform() * perUnit) / perUnit;
    const stop = Math.round(start * perUnit + Math.ceil(Math.min(event, end) * perUnit)) / perUnit;
    const site = random.uniform() < 0.5 ? "east" : "west";
    return { id, g, x, arm, offset, site, start, stop, status: +(event <= end), w: 1 + (id % 4) };
  });
}
