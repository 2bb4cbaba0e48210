import { seededRandom } from "../../support/random.js";
import { logistic } from "./sample.js";

export const TRUTH = { z: 0.5, x: 0.9, sd: 0.8 };

/**
 * Every kind of outcome from one linear predictor in a complete z and an incomplete x, which is 0/1
 * unless it is `continuous`. With `sd`, clusters of five share an effect. x goes missing more often
 * where z is high and the outcome's error is too, so that complete rows give biased slopes.
 */
export function outcomes(size, { seed = 1, sd = 0, continuous = false, by = "y" } = {}) {
  const random = seededRandom(seed);
  const effects = Array.from({ length: size / 5 }, () => sd * random.normal());
  const exponential = () => -Math.log(random.uniform());
  return Array.from({ length: size }, (_, i) => {
    const g = Math.floor(i / 5);
    const z = random.normal();
    const x = continuous ? 0.5 * z + random.normal() : Number(random.uniform() < logistic(z));
    const eta = TRUTH.z * z + TRUTH.x * x + effects[g];
    const latent = eta + random.logistic();
    const odds = [1, Math.exp(eta), Math.exp(-eta)];
    const pick = random.uniform() * (odds[0] + odds[1] + odds[2]);
    const life = exponential() / Math.exp(eta);
    // A bounded cumulative hazard: exp(eta) (1 - exp(-t)).
    const cure = life < 1 ? -Math.log(1 - life) : Infinity;
    const score = eta + random.normal();
    let events = 0;
    for (let clock = life; clock < 1; clock += exponential() / Math.exp(eta)) events++;
    const row = {
      g,
      z,
      x,
      whole: x,
      y: Number(latent > -0.5) + Number(latent > 1),
      kind: Number(pick > odds[0]) + Number(pick > odds[0] + odds[1]),
      time: Math.min(life, 2),
      dead: Number(life < 2),
      period: Math.ceil(Math.min(life, 2) * 2),
      relapse: Math.min(cure, 6),
      relapsed: Number(cure < 6),
      score: Math.min(score, 2),
      seen: Number(score < 2),
      events,
    };
    const high = { y: row.y === 2, kind: row.kind === 1, time: life < 0.5, score: score > 0.7 }[by];
    return random.uniform() < (high && z > 0 ? 0.6 : 0.15) ? { ...row, x: null } : row;
  });
}

/** How many standard errors the first coefficient of a term lies from the truth. */
export function distance(model, term, part = "location") {
  const found = model.coefficients.find((one) => one.part === part && one.term === term);
  return Math.abs(found.estimate - TRUTH[term]) / found.stdError;
}
