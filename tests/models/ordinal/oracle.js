// The models written out plainly, with numerical derivatives, to check the engine against.
import { expect } from "vitest";
import { seededRandom } from "../../support/random.js";

export const TYPES = ["cumulative", "continuation", "continuation-backward", "adjacent"];

export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const dot = (a, b) => sum(a.map((value, i) => value * b[i]));
export const range = (size) => Array.from({ length: size }, (_, i) => i);

function normalCdf(z) {
  let [term, series] = [z, z];
  for (let k = 3; Math.abs(term) > 1e-18; k += 2) {
    term *= (z * z) / k;
    series += term;
  }
  return 0.5 + (series * Math.exp((-z * z) / 2)) / Math.sqrt(2 * Math.PI);
}

export const CDF = {
  logit: (z) => 1 / (1 + Math.exp(-z)),
  probit: normalCdf,
  cloglog: (z) => -Math.expm1(-Math.exp(z)),
  loglog: (z) => Math.exp(-Math.exp(-z)),
  cauchit: (z) => 0.5 + Math.atan(z) / Math.PI,
};

const product = (values) => values.reduce((total, value) => total * value, 1);
const normalise = (values) => values.map((value) => value / sum(values));

/** The probability of each category, from F at each cut. */
const FROM_CUTS = {
  cumulative: (f) => [...f, 1].map((upper, k) => upper - (f[k - 1] ?? 0)),
  continuation: (f) => [...f, 1].map((stop, k) => stop * product(f.slice(0, k).map((p) => 1 - p))),
  "continuation-backward": (f) => [0, ...f].map((pass, k) => (1 - pass) * product(f.slice(k))),
  adjacent: (f) =>
    normalise(range(f.length + 1).map((k) => product(f.slice(0, k).map((p) => (1 - p) / p)))),
};

export const estimates = (fit) => fit.coefficients.map(({ estimate }) => estimate);
export const errors = (fit) => fit.coefficients.map(({ stdError }) => stdError);
export const codes = (result) => result.warnings.map(({ code }) => code);

/** A linear predictor from the coefficients that pass `wanted`. Terms must be numeric columns. */
function linear(fit, values, row, wanted) {
  const terms = fit.coefficients.map((coefficient, j) =>
    wanted(coefficient) ? values[j] * (row[coefficient.term] ?? 1) : 0,
  );
  return sum(terms);
}

/** F at each cut of an ordinal fit, with `values` in place of its estimates. */
export function cutProbabilities(fit, values, row) {
  const offset = fit.spec.formula.includes("offset(o)") ? row.o : 0;
  const scale = Math.exp(linear(fit, values, row, ({ part }) => part === "scale"));
  const thresholds = fit.coefficients.filter(({ part }) => part === "threshold");
  return thresholds.map(({ term }, s) => {
    const applies = ({ part, category }) => part === "location" && (category ?? term) === term;
    return CDF[fit.spec.link]((values[s] - linear(fit, values, row, applies) - offset) / scale);
  });
}

export function probabilities(fit, values, row) {
  if (fit.spec.model === "ordinal") {
    return FROM_CUTS[fit.spec.type](cutProbabilities(fit, values, row));
  }
  const odds = (level) => Math.exp(linear(fit, values, row, ({ category }) => category === level));
  return normalise(fit.response.levels.map(odds));
}

/** Categories count from 0. A row has `y`, or `lo` and `hi` if the outcome is an Interval(). */
export function logLik(fit, values, rows) {
  const ranged = fit.spec.formula.startsWith("Interval");
  const terms = rows.map((row) => {
    const [lo, hi] = ranged ? [row.lo ?? 0, row.hi ?? Infinity] : [row.y, row.y];
    return row.w * Math.log(sum(probabilities(fit, values, row).slice(lo, hi + 1)));
  });
  return sum(terms);
}

/** For a function that gives an array: [parameter][entry]. */
export function jacobian(f, at, step = 1e-5) {
  return at.map((_, j) => {
    const [up, down] = [step, -step].map((move) => f(at.with(j, at[j] + move)));
    return up.map((value, i) => (value - down[i]) / (2 * step));
  });
}

export const gradient = (f, at, step) => jacobian((values) => [f(values)], at, step).flat();
export const information = (f, at) =>
  jacobian((values) => gradient(f, values, 1e-4).map((slope) => -slope), at, 1e-4);

/** Gauss-Jordan elimination of a positive definite matrix. */
export function invert(matrix) {
  const size = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...range(size).map((j) => Number(i === j))]);
  let logDeterminant = 0;
  for (const i of range(size)) {
    const pivot = rows[i][i];
    logDeterminant += Math.log(pivot);
    rows[i] = rows[i].map((value) => value / pivot);
    for (const k of range(size).filter((other) => other !== i)) {
      const factor = rows[k][i];
      rows[k] = rows[k].map((value, j) => value - factor * rows[i][j]);
    }
  }
  return { inverse: rows.map((row) => row.slice(size)), logDeterminant };
}

export const times = (matrix, vector) => matrix.map((row) => dot(row, vector));
export const errorsFrom = (matrix) => invert(matrix).inverse.map((row, j) => Math.sqrt(row[j]));

/** The sum of weight * v v' over [weight, v] pairs. */
export function sumOuter(pairs) {
  const indices = range(pairs[0][1].length);
  return indices.map((i) => indices.map((j) => sum(pairs.map(([w, v]) => w * v[i] * v[j]))));
}

export function expectedInformation(fit, values, rows) {
  const cells = rows.flatMap((row) => {
    const slopes = jacobian((moved) => probabilities(fit, moved, row), values);
    return probabilities(fit, values, row).map((p, k) => [row.w / p, slopes.map((s) => s[k])]);
  });
  return sumOuter(cells);
}

export function expectNear(actual, expected, tolerance) {
  const [got, wanted] = [actual.flat(), expected.flat()];
  expect(got.length).toBe(wanted.length);
  expect(got.length).toBeGreaterThan(0);
  const gaps = got.map((value, j) => Math.abs(value - wanted[j]) / (1 + Math.abs(wanted[j])));
  expect(Math.max(...gaps)).toBeLessThan(tolerance);
}

/** The fit is at the maximum of the plain likelihood, with errors from its curvature. */
export function expectMaximum(fit, rows) {
  const at = estimates(fit);
  const f = (values) => logLik(fit, values, rows);
  expect(fit.converged).toBe(true);
  expect(fit.logLik).toBeCloseTo(f(at), 8);
  const standardised = gradient(f, at).map((slope, j) => slope * errors(fit)[j]);
  expect(Math.max(...standardised.map(Math.abs))).toBeLessThan(1e-3);
  expectNear(errors(fit), errorsFrom(information(f, at)), 1e-3);
}

/** Weighted rows in four categories, a third of them partly classified in `lo` and `hi`. */
export function sample(seed, size = 60) {
  const random = seededRandom(seed);
  return range(size).map((i) => {
    const [x, b] = [2 + random.normal(), i % 2];
    const latent = 1.2 * (x - 2) + 0.5 * b + random.logistic();
    const y = [-1.5, 0.2, 1.9].filter((cut) => latent > cut).length;
    const ranges = [
      [Math.max(y - 1, 0), y],
      [y, Math.min(y + 2, 3)],
      [y > 1 ? 2 : null, y > 1 ? null : 1],
    ];
    const [lo, hi] = ranges[i % 9] ?? [y, y];
    return { y, lo, hi, x, b, o: 0.3 * random.normal(), w: 1 + (i % 3), g: i % 20 };
  });
}

export const BASE = { model: "ordinal", formula: "y ~ x + b", weights: "w" };
export const MULTINOMIAL = { ...BASE, model: "multinomial" };

export async function expectRefusal(call, code, words) {
  await expect(call).rejects.toMatchObject({ code, message: expect.stringContaining(words) });
}
