import { seededRandom } from "../../support/random.js";

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const columnOf = ({ values }, column = 0) => values.flatMap((row) => row?.[column] ?? []);

/** Clusters of five rows, with an outcome of each kind that follows x and z. */
export function cohort(size, seed = 1) {
  const random = seededRandom(seed);
  const effects = Array.from({ length: size / 5 }, random.normal);
  return Array.from({ length: size }, (_, i) => {
    const [x, z, g] = [random.normal(), i % 2, Math.floor(i / 5)];
    const eta = 0.8 * x + 0.5 * z + 0.7 * effects[g];
    const latent = eta + random.logistic();
    const failure = (-5 * Math.log(random.uniform())) / Math.exp(eta);
    const time = Math.min(failure, 1 + 15 * random.uniform());
    const status = Number(time === failure);
    return {
      ...{ x, z, g, time, status, latent, gappy: i % 9 ? x : null, count: 1 + (i % 3) },
      y: [-1, 0, 1.5].filter((cut) => latent > cut).length,
      period: Math.ceil(time),
      lo: Math.floor(time),
      hi: status ? Math.ceil(time) : null,
      entry: i % 4 ? 0 : time * random.uniform(),
      cause: status * (random.uniform() < 0.7 ? 1 : 2),
    };
  });
}

export const ORDINAL = { model: "ordinal", formula: "y ~ x + z" };
export const COX = { model: "cox", formula: "Surv(time, status) ~ x + z" };
const WEIBULL = { ...COX, model: "survival", baseline: "weibull" };
const COMPETING = { ...COX, formula: "Surv(time, cause == 1) ~ x + z", competing: "cause == 2" };

export const MODELS = {
  ordinal: ORDINAL,
  "continuation-ratio": { ...ORDINAL, type: "continuation-backward", link: "cloglog" },
  "non-parallel": { ...ORDINAL, nonParallel: "~ z" },
  continuous: { ...ORDINAL, formula: "latent ~ x + z" },
  mixed: { ...ORDINAL, formula: "y ~ x + z + (1 | g)" },
  multinomial: { ...ORDINAL, model: "multinomial" },
  gee: { ...ORDINAL, model: "gee", cluster: "g", correlation: "exchangeable" },
  cox: { ...COX, formula: "Surv(entry, time, status) ~ x + z" },
  frailty: { ...WEIBULL, formula: `${COX.formula} + (1 | g)`, random: { distribution: "gamma" } },
  "interval-censored": { model: "survival", link: "cloglog", formula: "Interval(lo, hi) ~ x + z" },
  cure: { ...WEIBULL, cure: "~ x" },
  "discrete hazard": { model: "discrete-hazard", formula: "Surv(period, status) ~ x + z" },
  censored: { ...COX, model: "censored", distribution: "lognormal" },
  "cause-specific": COMPETING,
  "Fine and Gray": { ...COMPETING, hazard: "subdistribution" },
};
