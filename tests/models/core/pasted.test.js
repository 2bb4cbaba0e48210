import { compare, fit, marginalEffects, predict, simulate, testTerms } from "ogive";
import { describe, expect, test } from "vitest";
import { sample, termsOf, warningOf } from "./data.js";

const rows = sample(150).map((row, i) => ({
  ...row,
  id: i % 30,
  dose: [0, 5, 10][i % 3],
  gap: i % 7 === 0 ? null : row.z,
}));
const cox = (right, more = {}) =>
  fit(rows, { model: "cox", formula: `Surv(time, status) ~ ${right}`, ...more });
const stored = (model) => JSON.parse(JSON.stringify(model));

describe("one new row is predicted as it is among others", () => {
  test.each([
    "poly(z, 3)",
    "rcs(z, 4)",
    "scale(x):b",
    "ns(scale(z), df = 2)",
    "cut(z, 3)",
    "cut(z, quantile(z), include.lowest = TRUE)",
    "I((x - mean(x))^2)",
    "relevel(factor(dose), ref = 3)",
    'factor(dose, labels = c("none", "low", "high"))',
    "as.numeric(factor(a))",
    "as.numeric(relevel(a, 'r'))",
    "ifelse(is.na(gap), 0, gap)",
    "x + offset(scale(z))",
    "x + strata(cut(z, 2))",
    "x + strata(gap > 1.5, na.group = TRUE)",
    "x * strata(a, b)",
  ])("%s", async (right) => {
    const model = stored(await cox(right));
    const together = await predict(model, rows, { times: [5] });
    for (const i of [0, 1, 5]) {
      const alone = await predict(model, [rows[i]], { times: [5] });
      expect(alone.estimate[0][0]).toBeCloseTo(together.estimate[i][0], 12);
    }
  });
});

test.each([
  ["scale(z)", "learnt"],
  ["cut(z, 3)", "learnt"],
  ["poly(z, 2)", "basis"],
  ["rcs(z, 3)", "basis"],
])("a fit of %s without its %s is refused", async (right, key) => {
  const model = stored(await cox(right));
  delete model.state.location.variables[0][key];
  await expect(predict(model, rows)).rejects.toMatchObject({ code: "bad-value" });
});

test("cluster() is the option", async () => {
  const option = await cox("x", { cluster: "id" });
  expect(await cox("cluster(id) + x")).toEqual(option);
  expect(await testTerms(rows, { model: "ordinal", formula: "y ~ x + cluster(id)" })).toEqual(
    await testTerms(rows, { model: "ordinal", formula: "y ~ x", cluster: "id" }),
  );
});

test("polynomials of lower degree are nested", async () => {
  const cubic = await cox("poly(z, 3)");
  expect((await compare(await cox("poly(z, 2)"), cubic)).df).toBe(1);
  expect((await compare(await cox("z"), cubic)).df).toBe(2);
});

test("marginal effects do not depend on how a term is written", async () => {
  const effects = async (right) =>
    (await marginalEffects(rows, { model: "ordinal", formula: `y ~ ${right}` })).effects.flatMap(
      ({ estimate }) => estimate,
    );
  const plain = await effects("x + z + I(z^2) + factor(dose)");
  expect(await effects('scale(x) + poly(z, 2) + factor(dose, labels = c("a", "b", "c"))')).toEqual(
    plain.map((value) => expect.closeTo(value, 5)),
  );
});

test.each([
  'Surv(time, status, type = "left") ~ x + strata(b)',
  'Surv(time, time + 1, type = "interval2") ~ is.na(gap)',
])("every row is drawn from %s, and can be fitted again", async (formula) => {
  const model = await fit(rows, { model: "censored", distribution: "weibull", formula });
  const drawn = await simulate(model, rows);
  expect((await fit(drawn.data, drawn.spec)).nobs).toBe(rows.length);
});

test.each([
  ["x:I(z > 1.5)", true],
  ["I(z > 1.5) / x", true],
  ["x * I(z > 1.5)", false],
  ["x:as.numeric(z > 1.5)", false],
  ["x:factor(z > 1.5)", false],
  ["0 + I(z > 1.5)", true],
  ["0 + I(z > 1.5) + a", false],
])("the coding of a test in %s is warned of: %s", async (right, warns) => {
  const model = await fit(rows, { model: "censored", formula: `latent ~ ${right}` });
  expect(warningOf(model, "assumed") !== undefined).toBe(warns);
});

test("ordered() says which coding it reports", async () => {
  const model = await cox("ordered(dose)");
  expect(termsOf(model)).toEqual(["ordered(dose)=5", "ordered(dose)=10"]);
  expect(warningOf(model, "assumed")).toMatch(/polynomial/);
});

test("a fit names neither a row nor an unused column", async () => {
  const marked = rows.map((row) => ({ ...row, secretColumn: "secretCell" }));
  const levels = { secretColumn: ["secretCell"] };
  const model = await fit(marked, { model: "ordinal", formula: "y ~ gap", levels });
  expect(JSON.stringify(model)).not.toContain("secret");
  expect(model.warnings[0]).toMatchObject({ code: "rows-dropped", rows: [1, 8, 15, 22, 29] });
  expect(model.warnings[0].message).not.toMatch(/rows? \d/);
});

test("fractional weights are warned of", async () => {
  expect(warningOf(await cox("x", { weights: "z" }), "assumed")).toMatch(/survey/);
  expect((await cox("x", { weights: "id" })).warnings).toEqual([]);
});
