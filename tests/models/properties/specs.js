import { clustered } from "../mixed/support.js";

export const rows = clustered(144, 3).map((row, i) => ({
  ...row,
  arm: ["placebo", "drug"][Math.floor(i / 6) % 2],
  visit: i % 6,
  good: +(row.y > 0),
  period: Math.min(row.period, 3),
  floor: Math.floor(row.latent),
  n: 1 + (i % 3 === 0),
  // Rows that a model ties together need one sampling weight.
  stands: 1 + (row.a % 3),
}));

/** One plain spec for each model. */
export const MODELS = [
  { model: "ordinal", formula: "y ~ x + arm" },
  { model: "multinomial", formula: "y ~ x + arm" },
  { model: "survival", formula: "Surv(period, status) ~ x + arm" },
  { model: "discrete-hazard", formula: "Surv(period, status) ~ x + arm" },
  { model: "cox", formula: "Surv(period, status) ~ x + arm" },
  { model: "censored", formula: "Interval(floor, floor + 1) ~ x + arm" },
  { model: "gee", formula: "good ~ x + arm", cluster: "b" },
];

export const numbersOf = (model) => model.coefficients.flatMap((c) => [c.estimate, c.stdError]);
