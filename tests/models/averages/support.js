import { seededRandom } from "../../support/random.js";

/** A trial in 20 sites, with an outcome of every kind. */
export function trial(size, seed = 1) {
  const random = seededRandom(seed);
  const sites = Array.from({ length: 20 }, () => 0.7 * random.normal());
  return Array.from({ length: size }, (_, i) => {
    const [x, z, treated, site] = [random.normal(), random.normal(), i % 2, (i >> 1) % 20];
    const sex = random.uniform() < 0.4 ? "f" : "m";
    const eta = 0.7 * x - 0.5 * treated + 0.3 * z + sites[site];
    const latent = eta + random.logistic();
    const event = -Math.log(random.uniform()) * Math.exp(-eta);
    const rival = -2 * Math.log(random.uniform()) * Math.exp(-0.4 * z);
    const time = Math.ceil(10 * Math.min(event, 3)) / 10;
    const isCured = random.uniform() < 0.3;
    return {
      ...{
        x,
        z,
        sex,
        site,
        latent,
        time,
        visit: 2 * Math.floor(i / 40) + treated,
        n: 1 + (site % 3),
      },
      arm: ["control", "drug"][treated],
      y: [-1, 0, 1].filter((cut) => latent > cut).length,
      status: Number(event < 3),
      first: Math.ceil(10 * Math.min(event, rival, 3)) / 10,
      cause: Math.min(event, rival) > 3 ? 0 : 1 + Number(rival < event),
      relapse: isCured ? 5 : time,
      relapsed: Number(!isCured && event < 3),
      period: Math.ceil(time * 2),
    };
  });
}

export const withColumn = (rows, name, value) =>
  rows.map((row, i) => ({ ...row, [name]: typeof value === "function" ? value(row, i) : value }));

/** The weighted mean of each column. */
export function meanOf(matrix, weights = matrix.map(() => 1)) {
  const total = weights.reduce((sum, weight) => sum + weight);
  return matrix[0].map(
    (_, k) => matrix.reduce((sum, row, i) => sum + weights[i] * row[k], 0) / total,
  );
}
