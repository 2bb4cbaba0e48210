import { seededRandom } from "../../support/random.js";

const logistic = (z) => 1 / (1 + Math.exp(-z));

/** For each link, a draw from its law and its density. */
export const LAWS = {
  probit: {
    draw: (random) => random.normal(),
    density: (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI),
  },
  logit: { draw: (random) => random.logistic(), density: (z) => logistic(z) * logistic(-z) },
  cloglog: {
    draw: (random) => Math.log(-Math.log(random.uniform())),
    density: (z) => Math.exp(z - Math.exp(z)),
  },
  loglog: {
    draw: (random) => -Math.log(-Math.log(random.uniform())),
    density: (z) => Math.exp(-z - Math.exp(-z)),
  },
  cauchit: { draw: (random) => Math.tan(Math.PI * (random.uniform() - 0.5)) },
};

/** A function that gives the next error of a stationary autoregression. */
export function errorStream(link, ar, random) {
  const past = ar.map(() => 0);
  const next = () => {
    past.unshift(ar.reduce((sum, a, j) => sum + a * past[j], LAWS[link].draw(random)));
    past.pop();
    return past[0];
  };
  for (let step = 0; step < 150; step++) next();
  return next;
}

/** Rows of `id`, `t`, `x` and `y`. Each step is observed with probability `seen`. */
export function simulatePanel(truth) {
  const { link, ar, series, length, cuts = [-1, 1], slope = 0.8, sd = 0, seen = 1 } = truth;
  const random = seededRandom(truth.seed ?? 1);
  const rows = [];
  for (let id = 1; id <= series; id++) {
    const next = errorStream(link, ar, random);
    const intercept = sd * random.normal();
    const own = truth.slopeSd ? truth.slopeSd * random.normal() : 0;
    for (let t = 1; t <= length; t++) {
      const x = random.normal();
      const latent = (slope + own) * x + intercept + next();
      const y = cuts.filter((cut) => cut < latent).length;
      if (random.uniform() < seen) rows.push({ id, t, x, y });
    }
  }
  return rows;
}

export const specFor = ({ link, ar, sd }, more = {}) => ({
  model: "ordinal",
  formula: sd ? "y ~ x + (1 | id)" : "y ~ x",
  link,
  cluster: "id",
  time: "t",
  serial: { order: ar.length },
  ...more,
});

/** A fit's estimates, in the form that `simulatePanel` takes. */
export function estimatesOf({ coefficients, random, spec }) {
  const part = (name) => coefficients.filter((c) => c.part === name).map((c) => c.estimate);
  const [cuts, [slope], ar] = ["threshold", "location", "serial"].map(part);
  return { link: spec.link, cuts, slope, ar, sd: random[0]?.sd[0] ?? 0 };
}
