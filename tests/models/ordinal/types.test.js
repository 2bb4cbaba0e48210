import { compare, fit, predict } from "ogive";
import { describe, expect, test } from "vitest";
import {
  BASE,
  CDF,
  codes,
  dot,
  errors,
  estimates,
  expectMaximum,
  expectNear,
  expectRefusal,
  information,
  invert,
  jacobian,
  logLik,
  MULTINOMIAL,
  probabilities,
  range,
  sample,
  sum,
  TYPES,
  times,
} from "./oracle.js";

const rows = sample(1);

describe.each(TYPES)("%s", (type) => {
  test.each(Object.keys(CDF))("maximises its likelihood with the %s link", async (link) => {
    expectMaximum(await fit(rows, { ...BASE, type, link }), rows);
  });

  test.each([
    { nonParallel: "~ b" },
    { formula: "y ~ x", nonParallel: "~ b", scale: "~ x" },
    { formula: "y ~ x + b + offset(o)", scale: "~ b" },
  ])("maximises its likelihood with %o", async (options) => {
    expectMaximum(await fit(rows, { ...BASE, type, ...options }), rows);
  });
});

test.each([
  ...TYPES.map((type) => ({ ...BASE, type, nonParallel: "~ b", scale: "~ x" })),
  MULTINOMIAL,
])("predicts by the delta method, alone as in a batch: $model $type", async (spec) => {
  const model = JSON.parse(JSON.stringify(await fit(rows, spec)));
  const at = estimates(model);
  const { inverse } = invert(information((values) => logLik(model, values, rows), at));
  const check = async (options, quantities) => {
    const batch = await predict(model, rows, options);
    expectNear(
      batch.estimate,
      rows.map((row) => quantities(probabilities(model, at, row))),
      1e-9,
    );
    const alone = await predict(model, [rows[7]], options);
    expect(alone.low[0]).toEqual(batch.low[7]);
    const slopes = jacobian((values) => quantities(probabilities(model, values, rows[7])), at);
    const gradients = alone.columns.map((_, k) => slopes.map((slope) => slope[k]));
    expectNear(
      alone.stdError,
      gradients.map((g) => Math.sqrt(dot(g, times(inverse, g)))),
      1e-4,
    );
  };
  await check({}, (p) => p);
  await check({ categories: [2, 0] }, (p) => [p[2], p[0]]);
  if (spec.model === "multinomial") return;
  await check({ type: "cumulative" }, (p) => p.map((_, k) => sum(p.slice(0, k + 1))));
  await check({ type: "mean" }, (p) => [dot(p, range(4))]);
  await check({ type: "exceedance", values: [-1, 1, 1.5, 3] }, (p) => [
    1,
    p[2] + p[3],
    p[2] + p[3],
    0,
  ]);
});

test("gives a linear predictor for each cut, in the user's units", async () => {
  const model = await fit(rows, { ...BASE, nonParallel: "~ b", scale: "~ x" });
  const { columns, estimate } = await predict(model, [{ x: 3, b: 1 }], { type: "linear" });
  const [slope, ...own] = estimates(model).slice(3, 7);
  expect(columns).toEqual(["0|1", "1|2", "2|3"]);
  expectNear(
    estimate,
    own.map((value) => value + 3 * slope),
    1e-10,
  );
});

test("finds scale effects whatever the origin of their predictor", async () => {
  const moved = rows.map((row) => ({ ...row, year: row.x + 500 }));
  const near = await fit(moved, { ...BASE, scale: "~ x" });
  const far = await fit(moved, { ...BASE, scale: "~ year" });
  expect(far.logLik).toBeCloseTo(near.logLik, 8);
  expect(errors(far).at(-1)).toBeCloseTo(errors(near).at(-1), 8);
});

test.each([
  { ...BASE, scale: "~ x" },
  { ...BASE, type: "adjacent", nonParallel: "~ b" },
])("a random intercept is in the user's units: %o", async (spec) => {
  const clustered = rows.map((row, i) => ({ ...row, w: 1, g: row.y > 1 ? i % 6 : 4 + (i % 6) }));
  const model = await fit(clustered, { ...spec, formula: "y ~ x + b + (1 | g)" });
  const [sd] = model.random[0].sd;
  const shifted = { ...model, spec: { ...model.spec, formula: "y ~ offset(o)" } };
  const grid = range(161).map((i) => i / 10 - 8);
  const integrate = (g) => {
    const members = clustered.filter((row) => row.g === g);
    const given = (u) =>
      logLik(
        shifted,
        estimates(model),
        members.map((row) => ({ ...row, o: sd * u })),
      );
    return sum(grid.map((u) => Math.exp(given(u) - (u * u) / 2))) / 10 / Math.sqrt(2 * Math.PI);
  };
  expect(sd).toBeGreaterThan(0.2);
  expect(model.logLik).toBeCloseTo(sum(range(10).map((g) => Math.log(integrate(g)))), 3);
  await expectRefusal(predict(model, clustered, { type: "quantile" }), "bad-option", "random");
});

test("a missing or unseen value in any formula is noticed", async () => {
  const data = rows.map((row) => ({ ...row, arm: row.b ? "new" : "old" }));
  for (const key of ["nonParallel", "scale"]) {
    const model = await fit(data, { ...BASE, formula: "y ~ x", [key]: "~ arm" });
    const result = await predict(model, [
      { x: 1, arm: null },
      { x: 1, arm: "new" },
    ]);
    expect(result.estimate.map(([first]) => Number.isNaN(first))).toEqual([true, false]);
    expect(codes(result)).toEqual(["rows-dropped"]);
    await expectRefusal(predict(model, [{ x: 1, arm: "other" }]), "bad-value", '"other"');
  }
});

test("fully non-parallel adjacent logits are the multinomial model", async () => {
  const adjacent = await fit(rows, { ...BASE, type: "adjacent", nonParallel: "~ x + b" });
  const multinomial = await fit(rows, MULTINOMIAL);
  expectMaximum(multinomial, rows);
  expect(adjacent.logLik).toBeCloseTo(multinomial.logLik, 8);
  const parallel = await fit(rows, { ...BASE, type: "adjacent" });
  expect((await compare(parallel, adjacent)).df).toBe(4);
});

test("warns where curves cross, and predicts no negative probability", async () => {
  const spec = { ...BASE, nonParallel: "~ x" };
  const model = await fit(rows, spec);
  const far = [-100, 2, 100].map((x) => ({ x, b: 0 }));
  const valid = far.map((row) => Math.min(...probabilities(model, estimates(model), row)) >= 0);
  const result = await predict(model, far);
  expect(valid[1]).toBe(true);
  expect(codes(result)).toEqual(["crossing"]);
  expect(result.estimate[1].every((p) => p > 0)).toBe(true);
  expect(result.estimate.flat().some(Number.isNaN)).toBe(true);
  expect(result.estimate.flat().some((p) => p < 0)).toBe(false);

  // The middle category occurs only at small x, so the two cuts meet further out.
  const narrowing = range(60).map((i) => ({
    x: i / 10,
    y: i < 20 ? i % 3 : 2 * (i % 2),
    b: 0,
    w: 1,
  }));
  expect(codes(await fit(narrowing, { ...spec, formula: "y ~ x" }))).toContain("crossing");
});

describe("a numeric outcome with many values", () => {
  const many = sample(2, 300).map((row, i) => ({ ...row, y: row.y + ((i * 37) % 300) / 300 }));

  test("continuation and cumulative models agree under the cloglog link", async () => {
    const spec = { ...BASE, link: "cloglog" };
    const [cumulative, continuation] = [
      await fit(many, spec),
      await fit(many, { ...spec, type: "continuation" }),
    ];
    expect(continuation.logLik).toBeCloseTo(cumulative.logLik, 7);
    expectNear(errors(continuation), errors(cumulative), 1e-6);
    const means = async (model) =>
      (await predict(model, many.slice(0, 2), { type: "mean" })).stdError;
    expectNear(await means(continuation), await means(cumulative), 1e-6);
  });

  test("thresholds with scale effects are reported in the user's units", async () => {
    const model = await fit(many, { ...BASE, scale: "~ x" });
    const { at, estimate, stdError } = model.baseline;
    const origin = await predict(model, [{ x: 0, b: 0 }], {
      type: "cumulative",
      categories: [at[150]],
    });
    const p = CDF.logit(estimate[150]);
    expectNear(
      [origin.estimate[0][0], origin.stdError[0][0]],
      [p, p * (1 - p) * stdError[150]],
      1e-9,
    );
  });

  test("quantiles and their intervals invert the cumulative prediction", async () => {
    const model = await fit(many, BASE);
    const row = [{ x: 2.5, b: 1 }];
    const curve = await predict(model, row, { type: "cumulative" });
    const result = await predict(model, row, { type: "quantile", probabilities: [0.25, 0.5] });
    const invertCurve = ([heights]) =>
      [0.25, 0.5].map((p) => curve.columns[heights.findIndex((h) => h >= p)]);
    expect([result.estimate[0], result.low[0], result.high[0]]).toEqual(
      [curve.estimate, curve.high, curve.low].map(invertCurve),
    );
  });

  test.each([
    { type: "adjacent" },
    { nonParallel: "~ b" },
    { method: "elr" },
    { penalty: "firth" },
    { model: "multinomial" },
  ])("%o is too large", (options) =>
    expectRefusal(fit(many, { ...BASE, ...options }), "too-large", "at most 100"),
  );
});

test("refuses what makes no sense", async () => {
  await expectRefusal(fit(rows, { ...BASE, nonParallel: "~ offset(o)" }), "bad-formula", "offset");
  const both = { ...BASE, formula: "y ~ b", nonParallel: "~ b", scale: "~ b" };
  await expectRefusal(fit(rows, both), "bad-option", 'scale effect of "b"');
  await expectRefusal(fit(rows, { ...MULTINOMIAL, scale: "~ x" }), "bad-option", "scale");
  await expectRefusal(fit(rows, { ...MULTINOMIAL, link: "probit" }), "bad-option", "logit");
  const text = rows.map((row) => ({ ...row, y: row.y > 1 ? "yes" : "no" }));
  await expectRefusal(
    predict(await fit(text, BASE), rows, { type: "mean" }),
    "bad-option",
    "numbers",
  );
  const adjacent = await fit(rows, { ...BASE, type: "adjacent" });
  await expectRefusal(predict(adjacent, rows, { type: "quantile" }), "bad-option", "cumulative");
  await expectRefusal(predict(adjacent, rows, { type: "exceedance" }), "bad-option", "values");
});
