import { fit } from "ogive";
import { expect, test } from "vitest";
import { logistic, sample } from "./sample.js";

// The ordinal likelihood written plainly in the reported units, with a fixed grid for each number.
const STEP = 0.5;
const GRID = Array.from({ length: 33 }, (_, i) => (i - 16) * STEP);
const CANDIDATES = { b: [0, 1], f: ["a", "b", "c"], u: GRID.map((x) => x + 3), v: GRID };

function termValue(term, row) {
  if (term === "(Intercept)") return 1;
  return term.split(":").reduce((product, part) => {
    const [name, level] = part.split("=");
    return product * (level ? Number(row[name] === level) : row[name]);
  }, 1);
}

const predictor = (slopes, row) =>
  slopes.reduce((sum, { term, estimate }) => sum + estimate * termValue(term, row), 0);

function covariateDensity({ term, model, coefficients, sd }, row) {
  if (model === "normal") {
    const residual = (row[term] - predictor(coefficients, row)) / sd;
    return Math.exp(-(residual ** 2) / 2) / (sd * Math.sqrt(2 * Math.PI));
  }
  const odds = CANDIDATES[term].map((level, r) => {
    const own = coefficients.filter(({ category }) => r > 0 && (category ?? level) === level);
    return Math.exp(predictor(own, row));
  });
  return odds[CANDIDATES[term].indexOf(row[term])] / odds.reduce((a, b) => a + b);
}

function rowLikelihood(model, row) {
  const gap = model.missing.find(({ term }) => row[term] === null);
  if (gap) {
    const width = gap.model === "normal" ? STEP : 1;
    const at = (value) => rowLikelihood(model, { ...row, [gap.term]: value });
    return CANDIDATES[gap.term].reduce((sum, value) => sum + width * at(value), 0);
  }
  const [low, high, ...slopes] = model.coefficients;
  const cuts = [-Infinity, low.estimate, high.estimate, Infinity];
  const eta = predictor(slopes, row);
  const outcome = logistic(cuts[row.y + 1] - eta) - logistic(cuts[row.y] - eta);
  return model.missing.reduce((product, each) => product * covariateDensity(each, row), outcome);
}

const logLikelihood = (model, rows) =>
  rows.reduce((sum, row) => sum + row.w * Math.log(rowLikelihood(model, row)), 0);

const fitTo = (rows, right, extra) =>
  fit(rows, {
    model: "ordinal",
    formula: `y ~ ${right}`,
    weights: "w",
    missing: "model",
    ...extra,
  });

test.each(["z + b * f", "z * u + b:u", "u + f + z", "b + u + v", "u * v"])(
  "y ~ %s is at the top of the plainly written likelihood",
  async (right) => {
    const rows = sample(120);
    const model = await fitTo(rows, right);
    expect(model.converged).toBe(true);
    expect(model.nobs).toBe(180);
    expect(model.logLik).toBeCloseTo(logLikelihood(model, rows), 3);
    for (const coefficient of [
      model.coefficients.at(-1),
      model.missing.at(-1).coefficients.at(-1),
    ]) {
      const { estimate, stdError } = coefficient;
      const [down, up] = [-1, 1].map((side) => {
        coefficient.estimate = estimate + side * 0.01 * stdError;
        return logLikelihood(model, rows);
      });
      coefficient.estimate = estimate;
      expect(Math.abs(up - down) / 0.02).toBeLessThan(0.003);
    }
  },
);

test("standard errors are those of the likelihood's curvature", async () => {
  const rows = sample(60);
  const model = await fitTo(rows, "u + b");
  const slots = [model, ...model.missing].flatMap(({ coefficients }) =>
    coefficients.map((each) => [each, "estimate"]),
  );
  slots.push([model.missing[0], "sd"]);
  const h = 1e-3;
  const moved = (i, j, a, b) => {
    const shift = (k, by) => {
      slots[k][0][slots[k][1]] += by * h;
    };
    shift(i, a);
    shift(j, b);
    const value = logLikelihood(model, rows);
    shift(i, -a);
    shift(j, -b);
    return value;
  };
  const corners = (i, j) =>
    moved(i, j, 1, -1) + moved(i, j, -1, 1) - moved(i, j, 1, 1) - moved(i, j, -1, -1);
  // Sweeping every pivot of the information leaves minus its inverse.
  let matrix = slots.map((_, i) => slots.map((_, j) => corners(i, j) / (4 * h * h)));
  for (const k of slots.keys()) {
    const [pivotRow, pivot] = [matrix[k], matrix[k][k]];
    matrix = matrix.map((row, i) =>
      row.map((entry, j) => {
        if (i === k) return (j === k ? -1 : entry) / pivot;
        return j === k ? entry / pivot : entry - (row[k] * pivotRow[j]) / pivot;
      }),
    );
  }
  for (const [i, [{ stdError }]] of slots.slice(0, -1).entries()) {
    expect(Math.sqrt(-matrix[i][i]) / stdError).toBeCloseTo(1, 3);
  }
});

test("the order of incomplete numbers does not matter, since their law is jointly normal", async () => {
  const rows = sample(150).map((row, i, all) => {
    const extra = (shift) => (i % 4 === 0 ? null : all[(i + shift) % all.length].z + row.z / 2);
    return { ...row, p: extra(7), q: extra(19), r: extra(31) };
  });
  const forward = await fitTo(rows, "z + u + v + p + q + r");
  const backward = await fitTo(rows, "r + q + p + v + u + z");
  expect(backward.logLik).toBeCloseTo(forward.logLik, 4);
  for (const { term, estimate, stdError } of forward.coefficients) {
    const other = backward.coefficients.find((each) => each.term === term);
    expect(other.estimate).toBeCloseTo(estimate, 4);
    expect(other.stdError).toBeCloseTo(stdError, 4);
  }
});

test("a weight is so many copies of a row, also in a sandwich", async () => {
  const rows = sample(150);
  const copies = rows.flatMap((row) => Array(row.w).fill({ ...row, w: 1 })).reverse();
  const weighted = await fitTo(rows, "z + b + u", { variance: "sandwich" });
  const repeated = await fitTo(copies, "z + b + u", { variance: "sandwich" });
  expect(repeated.logLik).toBeCloseTo(weighted.logLik, 6);
  for (const [i, { stdError }] of weighted.coefficients.entries()) {
    expect(repeated.coefficients[i].stdError).toBeCloseTo(stdError, 6);
  }
});
