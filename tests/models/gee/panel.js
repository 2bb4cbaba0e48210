import { dot, inverse, plus, times, transpose } from "../../support/algebra.js";
import { seededRandom } from "../../support/random.js";

/** Clusters seen at up to four times, with an outcome of each family and a shared effect. */
export function panel(clusters, { seed = 1, kept = 0.8 } = {}) {
  const { uniform, normal, logistic } = seededRandom(seed);
  return Array.from({ length: clusters }, (_, id) => {
    const shared = normal();
    const rows = [0, 1, 2, 3].map((t) => {
      const x = 2 * uniform() - 1;
      const latent = 0.6 * x + shared + logistic();
      const poisson = Math.floor(Math.exp(1 + 0.3 * x + 0.3 * shared + 0.3 * normal()));
      const ordinal = (latent > -0.7) + (latent > 0.7);
      return { id, t, x, gaussian: latent, binomial: +(latent > 0), poisson, ordinal };
    });
    return rows.filter(() => uniform() < kept);
  }).filter((rows) => rows.length > 0);
}

export const specOf = (family, correlation, more) => ({
  model: "gee",
  formula: `${family} ~ x`,
  cluster: "id",
  time: "t",
  family,
  correlation,
  ...more,
});

/** From each cluster's D, V and residuals: the step left to the solution, and the sandwich errors. */
export function solveDensely(blocks) {
  const weighted = blocks.map(({ d, v }) => times(transpose(d), inverse(v)));
  const bread = inverse(blocks.map(({ d }, i) => times(weighted[i], d)).reduce(plus));
  const moves = blocks.map(({ r }, i) => times(bread, weighted[i]).map((row) => dot(row, r)));
  return {
    step: transpose(moves).map((column) => column.reduce((a, b) => a + b)),
    errors: transpose(moves).map((column) => Math.hypot(...column)),
  };
}

/** The parameter of the working association between two rows of a cluster. */
export function parameterOf({ working: { association } }, a, b) {
  const pair = `${Math.min(a.t, b.t)}|${Math.max(a.t, b.t)}`;
  return (association.find(({ term }) => term === pair) ?? association[0])?.estimate;
}
