import { seededRandom } from "../support/random.js";

// An outcome draws the response columns of one row from its linear predictor.

const latent = (eta, random) => ({ y: eta + random.logistic() });

/** Five categories, cut from the latent value at -1.5, -0.5, 0.5 and 1.5. */
const rating = (eta, random) => ({
  y: Math.min(5, Math.max(1, Math.round(latent(eta, random).y) + 3)),
});

/** Log-logistic times in whole months, with follow-up that ends anywhere in 143 of them. */
function months(eta, random) {
  const event = 200 * Math.exp(-latent(eta, random).y / 1.5);
  const end = 143 * random.uniform();
  return { time: Math.ceil(Math.min(event, end)), status: Number(event <= end) };
}

/** The same with shorter times, which are not rounded, so that nearly all differ. */
function exactTimes(eta, random) {
  const event = 60 * Math.exp(-latent(eta, random).y / 1.5);
  const end = 143 * random.uniform();
  return { time: Math.min(event, end), status: Number(event <= end) };
}

/** Times of which about nine in ten are censored. */
function rareEvents(eta, random) {
  const event = 500 * Math.exp(-latent(eta, random).y / 1.5);
  const end = 143 * random.uniform();
  return { time: Math.min(event, end), status: Number(event <= end) };
}

/** Ratings in clusters of 20 rows, each with its own intercept and, if `spread`, slope in x1. */
function clustered(spread) {
  let [intercept, slope] = [0, 0];
  return (eta, random, row, x1) => {
    if (row % 20 === 0) [intercept, slope] = [random.normal(), spread * random.normal()];
    return { g: Math.floor(row / 20), ...rating(eta + intercept + slope * x1, random) };
  };
}

const ORDINAL = { response: "y", model: "ordinal" };
const SURVIVAL = { response: "Surv(time, status)", model: "survival" };

/** Keys besides `rows`, `covariates`, `outcome`, `response` and `more` terms go into the spec. */
export const WORKLOADS = {
  ordinal: { rows: 1e6, covariates: 10, outcome: rating, ...ORDINAL },
  continuous: { rows: 1e5, covariates: 20, outcome: latent, ...ORDINAL },
  registry: { rows: 1e6, covariates: 5, outcome: months, ...SURVIVAL, link: "cloglog" },
  spline: {
    rows: 33230,
    covariates: 12,
    outcome: rareEvents,
    ...SURVIVAL,
    baseline: "spline",
    spline: { knots: 12, degree: 2 },
  },
  "small-spline": {
    rows: 200,
    covariates: 2,
    outcome: exactTimes,
    ...SURVIVAL,
    baseline: "spline",
    spline: { knots: 9, degree: 3 },
  },
  cox: { rows: 1e6, covariates: 10, outcome: exactTimes, ...SURVIVAL, model: "cox" },
  multinomial: { rows: 1e5, covariates: 10, outcome: rating, response: "y", model: "multinomial" },
  intercept: {
    rows: 4000,
    covariates: 5,
    outcome: clustered(0),
    ...ORDINAL,
    more: " + (1 | g)",
    quadrature: { points: 10 },
  },
  slope: {
    rows: 2000,
    covariates: 5,
    outcome: clustered(0.5),
    ...ORDINAL,
    more: " + (1 + x1 | g)",
    quadrature: { points: 1 },
  },
};

/** The same seeded data and spec on every run. `scale` multiplies the number of rows. */
export function makeWorkload(name, scale) {
  const { rows, covariates, outcome, response, more = "", ...options } = WORKLOADS[name];
  const rowCount = Math.round(rows * scale);
  const random = seededRandom(1);
  const names = Array.from({ length: covariates }, (_, j) => `x${j + 1}`);
  const data = Object.fromEntries(names.map((column) => [column, new Float64Array(rowCount)]));
  for (let row = 0; row < rowCount; row++) {
    let eta = 0;
    names.forEach((column, j) => {
      data[column][row] = random.normal();
      eta += (j % 2 === 0 ? 0.4 : -0.3) * data[column][row];
    });
    for (const [column, value] of Object.entries(outcome(eta, random, row, data.x1[row]))) {
      data[column] ??= new Float64Array(rowCount);
      data[column][row] = value;
    }
  }
  return {
    data,
    rowCount,
    spec: { ...options, formula: `${response} ~ ${names.join(" + ")}${more}` },
  };
}
