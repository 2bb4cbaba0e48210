import { empiricalLogits, fit, predict, simulate } from "ogive";
import { expect, test } from "vitest";
import { coefficient, sample } from "./data.js";

const rows = sample(240).map((row, i) => ({
  ...row,
  id: Math.floor(i / 4),
  visit: i % 4,
  high: +(row.y > 1),
  period: Math.ceil(row.time / 8),
  gappy: i % 7 ? row.x : null,
}));

// R: glm(cbind(yes, 20 - yes) ~ x, binomial(link)), with a link made of qt, pt and dt.
test.each([
  [1.5, -0.1253552692, 0.7658009745, -68.7938010151, 0.1392436247],
  [4, -0.0768046528, 0.4803334656, -72.2304119498, 0.1790566623],
])("a binary fit with %f df agrees with R", async (df, intercept, slope, logLik, chance) => {
  const yes = [1, 2, 5, 9, 14, 17, 19, 18];
  const doses = [-6, -2, -1, 0, 1, 2, 3, 9].flatMap((x, i) => [
    { x, y: 1, n: yes[i] },
    { x, y: 0, n: 20 - yes[i] },
  ]);
  const spec = { model: "ordinal", formula: "y ~ x", weights: "n", link: { t: df } };
  const model = await fit(doses, spec);
  expect(coefficient(model, "0|1").estimate).toBeCloseTo(-intercept, 6);
  expect(coefficient(model, "x").estimate).toBeCloseTo(slope, 6);
  expect(model.logLik).toBeCloseTo(logLik, 8);
  expect((await predict(model, [{ x: -2 }])).estimate[0][1]).toBeCloseTo(chance, 6);
});

const survival = { model: "survival", formula: "Surv(time, status) ~ x" };
const ordinal = { model: "ordinal", formula: "y ~ x" };
const mixed = { model: "ordinal", formula: "y ~ x + (1 | id)" };

test.each([
  { ...ordinal, scale: "~ b" },
  { ...ordinal, penalty: "firth" },
  { ...ordinal, type: "continuation" },
  { ...ordinal, type: "continuation-backward" },
  { ...ordinal, type: "adjacent" },
  { ...ordinal, formula: "y ~ gappy + b", missing: "model" },
  mixed,
  { model: "gee", formula: "high ~ x", family: "binomial", cluster: "id" },
  { model: "gee", formula: "y ~ x", family: "ordinal", cluster: "id" },
  survival,
  { ...survival, baseline: "spline", spline: { knots: 1 } },
  { model: "discrete-hazard", formula: "Surv(period, status) ~ x" },
])("t runs from cauchit to probit in %j", async (spec) => {
  for (const [df, link, digits] of [
    [1, "cauchit", 6],
    [1e6, "probit", 4],
  ]) {
    const [own, named] = await Promise.all(
      [{ t: df }, link].map(async (link) => {
        const model = await fit(rows, { ...spec, link });
        const { estimate } = await predict(model, rows.slice(1, 3));
        const slope = model.coefficients.find(({ term }) => /^(x|gappy)$/.test(term));
        return [slope.estimate, slope.stdError, estimate[0][0]];
      }),
    );
    expect(own).toEqual(named.map((value) => expect.closeTo(value, digits)));
  }
});

test("draws and empirical logits with one degree of freedom are those of cauchit", async () => {
  const [own, named] = await Promise.all(
    [{ t: 1 }, "cauchit"].map(async (link) => {
      const drawn = await simulate(await fit(rows, { ...ordinal, link }), rows, { seed: 1 });
      const logits = await empiricalLogits(rows, { formula: "y ~ a", link });
      return [drawn.data, logits.groups].map((part) =>
        JSON.stringify(part, (_, value) => (typeof value === "number" ? value.toFixed(8) : value)),
      );
    }),
  );
  expect(own.every((text) => text.length > 100)).toBe(true);
  expect(own).toEqual(named);
});

test("the intraclass correlation uses the variance of t, where it has one", async () => {
  const data = rows.map((row) => ({ ...row, y: Math.min(row.y + (row.id % 3), 4) }));
  const [{ sd, icc }] = (await fit(data, { ...mixed, link: { t: 3 } })).random;
  expect(sd[0]).toBeGreaterThan(0.3);
  expect(icc.estimate).toBeCloseTo(sd[0] ** 2 / (sd[0] ** 2 + 3), 10);
  expect((await fit(data, { ...mixed, link: { t: 2 } })).random[0].icc).toBeUndefined();
});

test.each([
  [{ ...survival, random: { distribution: "gamma" } }, /heavy tails of the t 4 link/],
  [{ ...ordinal, serial: { order: 1 }, cluster: "id", time: "visit" }, /in place of the t 4 link/],
  [{ ...survival, method: "ph-mixture" }, /or logarithmic/],
  [{ ...survival, baseline: "spline", method: "em" }, /or logarithmic/],
  [{ ...survival, baseline: "weibull" }, /link/],
])("t is refused in %j", async (spec, message) => {
  await expect(fit(rows, { ...spec, link: { t: 4 } })).rejects.toThrow(message);
});
