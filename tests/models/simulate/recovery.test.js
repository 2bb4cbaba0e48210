// Data drawn from a fit must give that fit back, within the refit's own standard errors.
import { readFileSync } from "node:fs";
import { fit, readTable, simulate } from "ogive";
import { expect, test } from "vitest";
import { clustered } from "../mixed/support.js";

async function rowsOf(name) {
  const table = await readTable(readFileSync(`tests/reference/data/${name}.csv`));
  const cell = (column, i) =>
    column.type === "number" ? column.values[i] : column.labels[column.codes[i]];
  return Array.from({ length: table.rowCount }, (_, i) =>
    Object.fromEntries(table.columns.map((column) => [column.name, cell(column, i)])),
  );
}

const made = clustered(720, 5).map((row, i) => ({
  ...row,
  id: row.b,
  visit: (i % 6) + (i % 6 > 3 ? 2 : 0),
  arm: row.b % 2,
  good: +(row.y > 0),
  other: +(row.latent + row.c > 3),
  count: Math.round(Math.exp(row.latent / 3)),
  period: Math.min(row.period, 4),
  start: i % 4 === 0 && row.period > 1 ? 1 : 0,
}));
const [binary, normal, koch] = await Promise.all(
  ["frailty-binary", "frailty-normal", "koch"].map(rowsOf),
);

const ordinal = { model: "ordinal", formula: "y ~ x + arm" };
const periods = { model: "survival", formula: "Surv(start, period, status) ~ x + arm" };
const timed = { model: "survival", formula: "Surv(entry, time, status) ~ x + arm" };
const frail = { model: "survival", baseline: "weibull", formula: "Surv(entry, exit, event) ~ x1" };
const gee = { model: "gee", cluster: "id", correlation: "exchangeable" };
const CASES = [
  [{ ...ordinal, link: "cloglog", scale: "~ arm" }],
  [{ ...ordinal, type: "adjacent", nonParallel: "~ x" }],
  [{ ...ordinal, type: "continuation-backward", link: "loglog" }],
  [{ ...ordinal, formula: "latent ~ x + offset(arm)" }],
  [{ ...ordinal, formula: "y ~ trt + week + (1 + week | id)" }, koch],
  [{ ...ordinal, formula: "y ~ x + (1 | id)", random: { distribution: "uniform" } }],
  [{ ...ordinal, formula: "y ~ x + (1 | a/id)", quadrature: { points: 4 } }],
  [{ ...ordinal, serial: { order: 1 }, cluster: "id", time: "visit", link: "cloglog" }],
  [{ model: "multinomial", formula: "y ~ x + (1 | id)", random: { structure: "shared" } }],
  [periods],
  [{ ...periods, nonParallel: "~ arm", formula: "Surv(period, status) ~ x + arm" }],
  [{ ...periods, model: "discrete-hazard", link: "probit" }],
  [{ ...periods, formula: "Surv(period, status) ~ x", cure: "~ arm" }],
  [{ ...timed, model: "cox", formula: "Surv(entry, time, status) ~ x + strata(arm)" }],
  [{ ...timed, baseline: "spline", spline: { knots: [0.5, 1.5] } }],
  [{ ...timed, baseline: "lognormal" }],
  [{ ...timed, baseline: "loglogistic", formula: "Surv(entry, time, status) ~ x + (1 | id)" }],
  [{ ...frail, random: { distribution: "binary", formula: "~ x2" } }, binary],
  [{ ...frail, random: { distribution: "gamma", formula: "~ x1" } }, normal],
  [{ ...frail, random: { distribution: "normal", truncation: "conditional" } }, normal],
  [{ ...frail, formula: "Surv(time, status) ~ x + (1 | id)", random: { distribution: "gamma" } }],
  [{ ...timed, model: "censored", distribution: "weibull", scale: "~ arm" }],
  [{ model: "censored", formula: "Interval(latent - 1, latent + 1) ~ x" }],
  [{ ...gee, formula: "latent ~ x", correlation: "ar1", time: "visit" }],
  [{ ...gee, formula: "good ~ arm", family: "binomial" }],
  [{ ...gee, formula: "count ~ x", family: "poisson" }],
  [{ ...gee, formula: "y ~ x", family: "ordinal" }],
  [
    {
      ...gee,
      formula: "cbind(good, other) ~ arm",
      family: "binomial",
      correlation: "unstructured",
    },
  ],
];

/** Each parameter that is comparable between fits, with its standard error. */
function parameters({ coefficients, random }) {
  const spreads = random.flatMap(({ sd, sdStdError }) => sd.map((s, j) => [s, sdStdError[j]]));
  return [...coefficients.map((c) => [c.estimate, c.stdError]), ...spreads];
}

test.each(CASES.map(([spec, rows = made]) => [spec, rows]))("%j", async (spec, rows) => {
  const truth = await fit(rows, spec);
  const copies = Array.from({ length: Math.ceil(6000 / rows.length) }, (_, copy) =>
    rows.map((row) => ({ ...row, id: row.id + 1000 * copy, a: row.a + 1000 * copy })),
  );
  const drawn = await simulate(JSON.parse(JSON.stringify(truth)), copies.flat());
  const refit = await fit(drawn.data, drawn.spec);

  expect(refit.converged).toBe(true);
  const expected = parameters(truth);
  const distances = parameters(refit).map(([value, error], j) => (value - expected[j][0]) / error);
  expect(distances).toHaveLength(expected.length);
  expect(Math.max(...distances.map(Math.abs))).toBeLessThan(3.5);
  truth.working?.association.forEach(({ estimate }, j) => {
    expect(refit.working.association[j].estimate / estimate).toBeCloseTo(1, 0.6);
    expect(refit.working.dispersion[0] / truth.working.dispersion[0]).toBeCloseTo(1, 0.6);
  });
});
