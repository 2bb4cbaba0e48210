import { seededRandom } from "../../support/random.js";

export const logistic = (x) => 1 / (1 + Math.exp(-x));
export const SLOPES = { z: 0.5, b: 0.8, u: -0.7, v: 0.4 };

/**
 * A complete z, a 0/1 b, numbers u and v, and a factor f without effect. They act on an ordered y
 * and, by proportional hazards, on a time. Values go missing more often where the outcome is high
 * and z is too, which biases a fit to the complete rows.
 */
export function sample(size, { seed = 1, gaps = ["b", "u", "v", "f"], by = "y" } = {}) {
  const random = seededRandom(seed);
  return Array.from({ length: size }, (_, i) => {
    const z = random.normal();
    const b = Number(random.uniform() < logistic(z));
    const u = 3 + 0.5 * z + 0.6 * b + 0.9 * random.normal();
    const v = 0.5 * (u - 3) + random.normal();
    const f = ["a", "b", "c"][Math.floor(3 * random.uniform() ** Math.exp(z / 4))];
    const eta = SLOPES.z * z + SLOPES.b * b + SLOPES.u * (u - 3) + SLOPES.v * v;
    const latent = eta + random.logistic();
    const y = [-0.7, 0.7].filter((cut) => latent > cut).length;
    const life = (-Math.log(random.uniform()) / Math.exp(eta)) ** (1 / 1.5);
    const [time, dead] = [Math.min(life, 1.5), Number(life < 1.5)];
    const row = { z, b, u, v, f, y, time, dead, g: i % 3, w: 1 + (i % 2) };
    const high = by === "y" ? y === 2 : time < 0.5;
    for (const name of gaps) if (random.uniform() < (high && z > 0 ? 0.6 : 0.12)) row[name] = null;
    return row;
  });
}

export const slopeOf = (model, term) =>
  model.coefficients.find((each) => each.part === "location" && each.term === term);
