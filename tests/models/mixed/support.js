import { seededRandom } from "../../support/random.js";

/** Rows in which b lies within a, and c is crossed with both. Only a and b have effects. */
export function clustered(size, seed = 1) {
  const { normal, logistic, uniform } = seededRandom(seed);
  const [outer, inner, slopes] = [0, 1, 2].map(() => Array.from({ length: size }, normal));
  return Array.from({ length: size }, (_, i) => {
    const [a, b, c, x] = [Math.floor(i / 24), Math.floor(i / 6), i % 7, normal()];
    const latent = (0.8 + 0.5 * slopes[a]) * x + 0.8 * outer[a] + inner[b] + logistic();
    const y = [-1, 1].filter((cut) => latent > cut).length;
    const [event, end] = [Math.exp(-latent / 2), 0.5 + 3 * uniform()];
    const time = Math.min(event, end);
    const entry = i % 3 === 0 ? time * uniform() : 0;
    const status = +(event < end);
    return { a, b, c, x, y, latent, entry, time, status, period: Math.ceil(2 * time) };
  });
}

export const expit = (z) => 1 / (1 + Math.exp(-z));

/** E f(u) for a standard normal u, by the trapezoid rule. */
export function overNormal(f, step = 0.2) {
  let sum = 0;
  for (let u = -8; u <= 8; u += step) sum += f(u) * Math.exp((-u * u) / 2);
  return (sum * step) / Math.sqrt(2 * Math.PI);
}

/** P(Y = y) in a fitted logit model `y ~ x` with three categories, at an added effect. */
export function probabilityIn({ coefficients }) {
  const [low, high, slope] = coefficients.map((c) => c.estimate);
  const cuts = [-Infinity, low, high, Infinity];
  return ({ y, x }, effect) =>
    expit(cuts[y + 1] - slope * x - effect) - expit(cuts[y] - slope * x - effect);
}

export const groupsOf = (rows, name) =>
  [...new Set(rows.map((row) => row[name]))].map((level) =>
    rows.filter((row) => row[name] === level),
  );
export const product = (items, f) => items.reduce((total, item) => total * f(item), 1);
export const sum = (items, f) => items.reduce((total, item) => total + f(item), 0);
