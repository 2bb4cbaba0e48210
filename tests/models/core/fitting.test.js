import { compare, fit, predict } from "ogive";
import { describe, expect, test } from "vitest";
import { LINKS } from "../../support/links.js";
import { seededRandom } from "../../support/random.js";
import { coefficient, sample, slopes, warningOf } from "./data.js";

const rows = sample(200);
const ordinal = (formula, data = rows, more = {}) =>
  fit(data, { model: "ordinal", formula, ...more });

describe.each(LINKS)("separation with %j", (link) => {
  test.each([200, 30000])("names the term, and only it, in %i rows", async (size) => {
    const data = sample(size).map((row, i) => ({ ...row, rare: +(row.y === 3 && i < 12) }));
    const model = await ordinal("y ~ x + rare + b", data, { link });
    expect(model.converged).toBe(false);
    expect(model.warnings.map((w) => w.code)).toEqual(["separation"]);
    expect(model.warnings[0].message.match(/"(x|rare|b=v)"/g)).toEqual(['"rare"']);
    const rest = await ordinal(
      "y ~ x + b",
      data.filter((row) => !row.rare),
      { link },
    );
    expect(coefficient(model, "x").estimate).toBeCloseTo(coefficient(rest, "x").estimate, 4);
    expect(coefficient(model, "x").stdError).toBeCloseTo(coefficient(rest, "x").stdError, 4);
  });

  test("is found when it is complete", async () => {
    expect(warningOf(await ordinal("y ~ latent", rows, { link }), "separation")).toMatch(
      /"latent"/,
    );
  });

  test("is found in a group without events", async () => {
    const data = rows.map((row) => ({ ...row, status: row.a === "r" ? 0 : row.status }));
    const model = await fit(data, {
      model: "survival",
      formula: "Surv(time, status) ~ x + a",
      link,
    });
    expect(warningOf(model, "separation")).toMatch(/by "a=r"\./);
  });

  test("is not claimed for a strong effect or a gross outlier", async () => {
    const { normal } = seededRandom(2);
    const data = rows.map((row) => ({ ...row, near: row.latent + 0.1 * normal() }));
    data.push({ ...data[0], y: 3, x: 1e5 });
    for (const formula of ["y ~ near", "y ~ x"]) {
      const model = await ordinal(formula, formula === "y ~ x" ? data : data.slice(0, -1), {
        link,
      });
      expect([formula, model.converged, model.warnings]).toEqual([formula, true, []]);
    }
  });
});

test.each(LINKS)("a continuous response fits with %j, in linear space", async (link) => {
  const model = await ordinal("latent ~ x + a", sample(5000), { link });
  expect(model.converged).toBe(true);
  expect(model.coefficients).toHaveLength(3);
  expect(model.baseline.stdError.filter((error) => error > 0)).toHaveLength(4999);
  expect(JSON.stringify(model).length).toBeLessThan(5000 * 250);
});

test("thresholds in the baseline equal those that would be listed", async () => {
  const data = sample(101).map((row) => ({ ...row, x: row.x + 50 }));
  const model = await ordinal("latent ~ x", data);
  const middle = model.baseline.at[50];
  const { estimate, stdError } = await predict(model, [{ x: 0 }], {
    type: "cumulative",
    categories: [middle],
  });
  const p = estimate[0][0];
  expect(1 / (1 + Math.exp(-model.baseline.estimate[50]))).toBeCloseTo(p, 12);
  expect(stdError[0][0] / Math.exp(-model.baseline.estimate[50])).toBeCloseTo(
    model.baseline.stdError[50],
    5,
  );
});

test("two categories give logistic regression's closed form", async () => {
  const counts = { y: ["no", "yes", "no", "yes"], x: [0, 0, 1, 1], n: [30, 10, 15, 25] };
  const slope = coefficient(await ordinal("y ~ x", counts, { weights: "n", level: 0.9 }), "x");
  const error = Math.sqrt(1 / 30 + 1 / 10 + 1 / 15 + 1 / 25);
  expect(slope.ratio).toMatchObject({ name: "odds ratio", estimate: expect.closeTo(5, 4) });
  expect(slope.stdError).toBeCloseTo(error, 5);
  expect(slope.high).toBeCloseTo(Math.log(5) + 1.6448536 * error, 4);
  // R: 2 * pnorm(-log(5) / error)
  expect(slope.pValue).toBeCloseTo(0.001018914, 6);
});

test("uncensored survival is the ordinal model with its sign reversed", async () => {
  const times = await fit(rows, {
    model: "survival",
    formula: "Surv(time) ~ x + a",
    link: "probit",
  });
  const ranks = await ordinal("time ~ x + a", rows, { link: "probit" });
  expect(times.logLik).toBeCloseTo(ranks.logLik, 9);
  expect(slopes(times)[0].estimate).toBeCloseTo(-slopes(ranks)[0].estimate, 9);
});

test("a 1/2 status stays 1/2 when its events are all dropped", async () => {
  const data = rows.map((row) => ({
    ...row,
    status: row.status + 1,
    x: row.status ? null : row.x,
  }));
  const spec = { model: "survival", formula: "Surv(time, status) ~ x" };
  await expect(fit(data, spec)).rejects.toMatchObject({ code: "no-variation" });
});

test("a predictor that varies only before the first event is aliased", async () => {
  const data = [
    ...rows.map((row) => ({ ...row, early: 0 })),
    { ...rows[0], time: 0.5, status: 0, early: 1 },
  ];
  const model = await fit(data, { model: "survival", formula: "Surv(time, status) ~ early + x" });
  expect([model.converged, warningOf(model, "aliased")]).toEqual([
    true,
    expect.stringMatching(/"early"/),
  ]);
});

test("running out of iterations is reported", async () => {
  const model = await ordinal("y ~ x", rows, { maxIterations: 1 });
  expect([model.converged, model.iterations, model.warnings[0].code]).toEqual([
    false,
    1,
    "not-converged",
  ]);
});

test.each([
  [{ lnik: "probit" }, /Did you mean "link"/],
  [{ link: "identity" }, /"logit", "probit"/],
  [{ ties: "efron" }, /"ties" does not apply/],
  [{ level: 95 }, /below 1/],
  [{ levels: { y: [0, 0] } }, /twice/],
  [{ model: undefined }, /"model" is required/],
])("option %j is refused", async (more, message) => {
  const expected = { code: "bad-option", message: expect.stringMatching(message) };
  await expect(ordinal("y ~ x", rows, more)).rejects.toMatchObject(expected);
});

test("a category that levels leaves out is an error, not a dropped row", async () => {
  await expect(ordinal("y ~ x", rows, { levels: { y: [0, 1, 2] } })).rejects.toMatchObject({
    code: "bad-value",
  });
});

describe("compare", () => {
  test("tests nested fits in either order", async () => {
    const [small, large] = [await ordinal("y ~ x"), await ordinal("y ~ a + x")];
    const statistic = 2 * (large.logLik - small.logLik);
    const expected = { statistic, df: 2, pValue: expect.closeTo(Math.exp(-statistic / 2), 12) };
    expect(await compare(small, large)).toMatchObject(expected);
    expect(await compare(large, small)).toMatchObject(expected);
  });

  test("knows that a factor contains its linear trend", async () => {
    const data = rows.map((row, i) => ({ ...row, dose: i % 4 }));
    expect(
      (await compare(await ordinal("y ~ dose", data), await ordinal("y ~ factor(dose)", data))).df,
    ).toBe(2);
  });

  test("gives AIC but no test for fits that are not nested", async () => {
    const small = await ordinal("y ~ z");
    for (const other of [
      await ordinal("y ~ x + a"),
      await ordinal("y ~ z + x", rows, { link: "probit" }),
    ]) {
      const result = await compare(small, other);
      expect([result.pValue, result.models[1].aic]).toEqual([null, other.aic]);
      expect((await compare(small, other, { nested: true })).pValue).toBeLessThan(0.01);
    }
  });

  test("refuses fits to different rows, even with equal counts", async () => {
    const [first, second] = rows.filter((row) => row.y === 0);
    const data = rows.map((row) => ({
      ...row,
      x: row === first ? null : row.x,
      z: row === second ? null : row.z,
    }));
    const [x, z, all] = [
      await ordinal("y ~ x", data),
      await ordinal("y ~ z", data),
      await ordinal("y ~ 1", data),
    ];
    await expect(compare(all, x)).rejects.toThrow(/200 and 199/);
    await expect(compare(x, z)).rejects.toThrow(/same rows/);
  });
});
