import { allowed, fit, predict, summary } from "ogive";
import { describe, expect, test } from "vitest";
import { distance, outcomes, TRUTH } from "./clusters.js";
import { slopeOf } from "./sample.js";

const weibull = { model: "survival", baseline: "weibull", formula: "Surv(time, dead) ~ z + x" };
const mixed = { model: "ordinal", formula: "y ~ z + x + (1 | g)" };
const gamma = {
  ...weibull,
  formula: `${weibull.formula} + (1 | g)`,
  random: { distribution: "gamma" },
};
const multinomial = { model: "multinomial", formula: "kind ~ z + x" };
const censored = { model: "censored", formula: "Surv(score, seen) ~ z + x" };
const cure = { model: "survival", formula: "Surv(relapse, relapsed) ~ z", cure: "~ z + x" };
const modelled = (rows, spec) => fit(rows, { ...spec, missing: "model" });

describe("recovers the truth", () => {
  const number = { continuous: true };
  test.each([
    ["random effects", mixed, { sd: TRUTH.sd, seed: 2 }],
    ["random effects and a number", mixed, { sd: TRUTH.sd, ...number }],
    [
      "a shared frailty",
      { ...gamma, random: { distribution: "normal", formula: "~ 1" } },
      { sd: TRUTH.sd, by: "time" },
    ],
    ["a multinomial model", multinomial, { by: "kind", ...number }],
    ["a censored model", censored, { by: "score", ...number }],
    [
      "a discrete hazard",
      { model: "discrete-hazard", link: "cloglog", formula: "Surv(period, dead) ~ z + x" },
      { by: "time" },
    ],
    ["a cure model", cure, { by: "y", ...number }, "cure"],
  ])("with %s", async (_, spec, design, part = "location") => {
    const rows = outcomes(600, design);
    const model = JSON.parse(JSON.stringify(await modelled(rows, spec)));
    expect([model.converged, model.nobs, model.warnings]).toEqual([true, 600, []]);
    for (const term of ["z", "x"]) expect(distance(model, term, part)).toBeLessThan(3);
    for (const { sd, sdStdError } of model.random)
      expect(Math.abs(sd[0] - TRUTH.sd)).toBeLessThan(3 * sdStdError[0]);
    expect((await predict(model, [{ z: 0, x: 1 }])).estimate[0].every(Number.isFinite)).toBe(true);
    expect(summary(model)).toMatch(/x: \d+ missing/);
  });
});

describe("reduces to a known model", () => {
  const expectSameSlopes = (a, b, digits = 4) => {
    for (const term of ["z", "x"]) {
      expect(slopeOf(a, term).estimate).toBeCloseTo(slopeOf(b, term).estimate, digits);
      expect(slopeOf(a, term).stdError).toBeCloseTo(slopeOf(b, term).stdError, digits);
    }
  };

  test("a multinomial model of two categories is a logistic one", async () => {
    const rows = outcomes(150, { continuous: true }).map((row) => ({
      ...row,
      y: Number(row.y > 1),
    }));
    const two = (model) => modelled(rows, { model, formula: "y ~ z + x" });
    const [a, b] = [await two("multinomial"), await two("ordinal")];
    expectSameSlopes(a, b);
    expect(a.logLik).toBeCloseTo(b.logLik, 5);
  });

  test("a censored Weibull model has the survival model's likelihood", async () => {
    const rows = outcomes(150, { continuous: true });
    const aft = { model: "censored", distribution: "weibull", formula: weibull.formula };
    expect((await modelled(rows, aft)).logLik).toBeCloseTo(
      (await modelled(rows, weibull)).logLik,
      3,
    );
  });

  // Such a row has the same likelihood whatever its covariate is.
  const unborn = { time: 1e-12, dead: 0, relapse: 1e-12, relapsed: 0, x: null };
  test.each([
    ["random effects", { ...gamma, random: undefined }],
    ["a shared frailty", gamma],
    ["a frailty of each row", { ...weibull, random: { distribution: "gamma" } }],
    ["a cure", { ...cure, formula: `${cure.formula} + x` }],
  ])("gaps in rows that were never at risk change nothing with %s", async (_, spec) => {
    const rows = outcomes(200, { sd: 1.2, seed: 2 }).map((row, i) =>
      i % 7 === 0 ? { ...row, ...unborn } : { ...row, x: row.whole },
    );
    expectSameSlopes(await modelled(rows, spec), await fit(rows, spec), 3);
  });

  test("without random effects, the likelihood is the plain one with gaps", async () => {
    const rows = outcomes(150, { sd: 1.5, continuous: true });
    const [both, plain] = [
      await modelled(rows, mixed),
      await modelled(rows, { ...mixed, formula: "y ~ z + x" }),
    ];
    expect(both.logLik - both.randomTest.statistic / 2).toBeCloseTo(plain.logLik, 3);
  });
});

test("an entry and an exit far apart on a long step baseline", async () => {
  const rows = outcomes(250, { sd: TRUTH.sd }).map((row) => ({
    ...row,
    entry: row.g % 2 ? 0.1 : 0,
  }));
  const entered = rows.filter((row) => row.time > row.entry);
  const spec = {
    model: "survival",
    link: "cloglog",
    formula: "Surv(entry, time, dead) ~ z + x + (1 | g)",
  };
  await expect(modelled(entered, spec)).rejects.toThrow(/"conditional"/);
  expect((await allowed(spec)).options.missing.values).not.toContain("model");
  const model = await modelled(entered, { ...spec, random: { truncation: "conditional" } });
  expect(model.converged).toBe(true);
  expect(distance(model, "x")).toBeLessThan(3);
});

test("a cluster's own covariate is refused", async () => {
  const rows = outcomes(100).map((row) => ({ ...row, x: row.x === null ? null : row.g % 2 }));
  await expect(modelled(rows, mixed)).rejects.toThrow(/"x" has one value for each "g"/);
  expect((await fit(rows, mixed)).warnings[0].message).not.toContain('"missing"');
});

test("a cured fraction is not averaged over unknown covariates", async () => {
  const rows = outcomes(150);
  expect((await modelled(rows, cure)).cured).toBeUndefined();
  const inHazard = { ...cure, formula: `${cure.formula} + x`, cure: "~ z" };
  expect((await modelled(rows, inHazard)).cured.estimate).toBeGreaterThan(0);
});
