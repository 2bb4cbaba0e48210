// tests/reference holds the comparisons with R. These are properties, for the models that R lacks.
import { allowed, fit, prepare, readTable, residuals } from "ogive";
import { expect, test } from "vitest";
import { close, codes, expectRefusal } from "../../support/results.js";
import { COX, cohort, columnOf, MODELS, ORDINAL, sum } from "./support.js";

const rows = cohort(150);

test.each(Object.entries(MODELS))("%s: each type is given or refused", async (_, spec) => {
  for (const [type, verdict] of Object.entries((await allowed(spec)).residuals)) {
    const call = residuals(rows, spec, { type });
    if (!verdict.allowed) {
      await expect(call).rejects.toMatchObject({ code: "bad-option", message: verdict.reason });
      continue;
    }
    const values = columnOf(await call);
    expect(values.length, type).toBeGreaterThan(type.endsWith("schoenfeld") ? 70 : 149);
    if (type === "deviance" || type === "scaled-schoenfeld") continue;
    // A score sums to zero, and the others have a mean of zero.
    const size = Math.sqrt(sum(values.map((value) => value ** 2)));
    const isExact = type === "score" || type === "dfbeta";
    expect(Math.abs(sum(values)) / size, type).toBeLessThan(isExact ? 1e-3 : 1.2);
  }
});

test.each(["ordinal", "mixed", "multinomial", "gee", "frailty", "cure", "interval-censored"])(
  "%s: dfbeta adds up to the sandwich errors",
  async (name) => {
    const spec = { ...MODELS[name], variance: "sandwich" };
    const found = await residuals(rows, spec, { type: "dfbeta", collapse: true });
    const errors = found.columns.map((_, j) => Math.hypot(...columnOf(found, j)));
    expect(errors).toEqual(close(found.coefficients.map(({ stdError }) => stdError)));
    expect(found.values).toHaveLength(/mixed|gee|frailty/.test(name) ? 30 : 150);
  },
);

test("a cluster's dfbeta is about what leaving it out changes", async () => {
  const found = await residuals(rows, MODELS.mixed, { type: "dfbeta", collapse: true });
  const values = columnOf(found);
  const g = values.indexOf(Math.max(...values));
  const without = await fit(rows, { ...MODELS.mixed, subset: `g != ${g}` });
  const slope = without.coefficients.find(({ term }) => term === "x");
  expect((found.coefficients[0].estimate - slope.estimate) / values[g]).toBeCloseTo(1, 0);
  expect([found.clusters[g], found.rows[g]]).toEqual([`g=${g}`, 5 * g + 1]);
});

test.each(["discrete hazard", "interval-censored", "frailty", "Fine and Gray"])(
  "%s: martingale residuals sum to zero",
  async (name) => {
    const spec =
      name === "frailty" ? { ...COX, formula: `${COX.formula} + (1 | g)` } : MODELS[name];
    expect(sum(columnOf(await residuals(rows, spec)))).toBeCloseTo(0, 3);
  },
);

test("Schoenfeld residuals are a discrete hazard's scores", async () => {
  const found = await residuals(rows, MODELS["discrete hazard"], { type: "schoenfeld" });
  expect([0, 1].map((j) => sum(columnOf(found, j)))).toEqual(close([0, 0], 3));
});

test("late entry keeps its digits where the hazard changes vastly", async () => {
  const sliding = rows.map((row, i) => {
    const start = 100 * Math.floor(i / 30);
    return { ...row, entry: start, time: start + row.time, x: row.x + start };
  });
  const late = await residuals(sliding, MODELS.cox);
  const apart = { ...COX, formula: `${COX.formula} + strata(entry)` };
  expect(columnOf(late)).toEqual(close(columnOf(await residuals(sliding, apart))));
});

test("rows keep their places and the file's numbers", async () => {
  const lines = rows.map(({ y, gappy, z, g }) => [y, gappy, z, g].join());
  const table = await prepare(await readTable(["y,x,z,g", ...lines].join("\n")), [
    { keep: "g > 1" },
  ]);
  const found = await residuals(table, { ...ORDINAL, subset: "g < 29" });
  expect(found.rows.slice(0, 2)).toEqual([12, 13]);
  const isUnused = rows.slice(10).map(({ gappy, g }) => gappy === null || g === 29);
  expect(found.values.map((row) => row === null)).toEqual(isUnused);
});

test("an imputed fit gives every row the mean over its copies", async () => {
  const spec = { ...ORDINAL, formula: "y ~ gappy + z", missing: "impute", imputations: 4 };
  const found = await residuals(rows, spec, { type: "dfbeta" });
  expect(columnOf(found)).toHaveLength(150);
  const { estimate } = (await fit(rows, spec)).coefficients.at(-2);
  expect(found.coefficients[0].estimate).toBeCloseTo(estimate, 8);
  expect(codes(found)).toContain("assumed");
});

test("a smooth finds a bend that the model lacks, whatever the sample", async () => {
  const bent = cohort(1500).map((row) => ({ ...row, latent: row.latent + row.x ** 2 }));
  const spec = { model: "censored", formula: "latent ~ x" };
  const all = await residuals(bent, spec, { against: "x" });
  const { low, high } = all.against.smooths[0];
  expect([low[0] > 0, high[30] < 0, low[59] > 0]).toEqual([true, true, true]);

  const some = await residuals(bent, spec, { against: "x", sample: 100 });
  expect(some).toMatchObject({ count: 1500, against: { smooths: all.against.smooths } });
  expect(some.values).toEqual(some.rows.map((row) => all.values[row - 1]));
  expect(some.values).toHaveLength(100);
  expect(Math.max(...columnOf(some))).toBe(Math.max(...columnOf(all)));
});

test("against a factor, the smooth is the mean at each level", async () => {
  const found = await residuals(rows, COX, { against: "factor(count)" });
  const own = columnOf(found).filter((_, i) => rows[i].count === 2);
  const mean = sum(own) / 50;
  const error = Math.sqrt(sum(own.map((value) => (value - mean) ** 2)) / 49 / 50);
  const { estimate, stdError } = found.against.smooths[0];
  expect([estimate[1], stdError[1]]).toEqual(close([mean, error], 9));
  expect(found.against).toMatchObject({ byValue: true, levels: ["1", "2", "3"] });
});

test.each([
  [{ type: "martingal" }, "bad-option", /"martingale"/],
  [{ against: "tme" }, "unknown-column", /"time"/],
  [{ type: "deviance", collapse: true }, "bad-option", /"collapse"/],
  [{ times: [1] }, "bad-option", /"times"/],
])("refuses %j", (options, code, pattern) =>
  expectRefusal(residuals(rows, COX, options), code, pattern),
);
