import { compare, fit } from "ogive";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { clustered, groupsOf, overNormal, probabilityIn, product, sum } from "./support.js";

const rows = clustered(240);
const ordinal = (formula, more = {}, data = rows) =>
  fit(data, { model: "ordinal", formula, ...more });
const slopeOf = (model) => model.coefficients.find((c) => c.term === "x");

describe("the log-likelihood is the integral computed by brute force", () => {
  test("for an intercept, as are the empirical Bayes effects", async () => {
    const model = await ordinal("y ~ x + (1 | b)");
    const [p, [sd]] = [probabilityIn(model), model.random[0].sd];
    const moment = (group, power) =>
      overNormal((u) => (sd * u) ** power * product(group, (row) => p(row, sd * u)));
    const groups = groupsOf(rows, "b");
    expect(model.logLik).toBeCloseTo(
      sum(groups, (group) => Math.log(moment(group, 0))),
      5,
    );
    const [mass, first, second] = [0, 1, 2].map((power) => moment(groups[11], power));
    expect(model.random[0].effects[11]).toMatchObject({
      level: "11",
      estimate: [expect.closeTo(first / mass, 5)],
      stdError: [expect.closeTo(Math.sqrt(second / mass - (first / mass) ** 2), 5)],
    });
    expect(model.random[0].icc.estimate).toBeCloseTo(sd ** 2 / (sd ** 2 + Math.PI ** 2 / 3), 9);
  });

  test.each(["unstructured", "diagonal", "shared"])(
    "for %s slopes, in the user's units",
    async (structure) => {
      const moved = rows.map((row) => ({ ...row, x: 10 * row.x + 5 }));
      const model = await ordinal("y ~ x + (1 + x | a)", { random: { structure } }, moved);
      const { sd, correlation } = model.random[0];
      const [p, rho] = [probabilityIn(model), correlation[0][1]];
      const effect = (x, u, v) => sd[0] * u + sd[1] * x * (rho * u + Math.sqrt(1 - rho ** 2) * v);
      const integral = (group) =>
        overNormal((u) => overNormal((v) => product(group, (row) => p(row, effect(row.x, u, v)))));
      expect(model.logLik).toBeCloseTo(
        sum(groupsOf(moved, "a"), (group) => Math.log(integral(group))),
        4,
      );
    },
  );

  test("for nested factors", async () => {
    const model = await ordinal("y ~ x + (1 | a/b)");
    expect(model.random.map((term) => term.group)).toEqual(["a", "a:b"]);
    const [p, [outer, inner]] = [probabilityIn(model), model.random.map((term) => term.sd[0])];
    const given = (u) => (group) =>
      overNormal((v) => product(group, (row) => p(row, outer * u + inner * v)));
    const integral = (group) => overNormal((u) => product(groupsOf(group, "b"), given(u)));
    expect(model.logLik).toBeCloseTo(
      sum(groupsOf(rows, "a"), (group) => Math.log(integral(group))),
      4,
    );
  });

  test("for a uniform law", async () => {
    const model = await ordinal("y ~ x + (1 | a)", { random: { distribution: "uniform" } });
    const [p, reach] = [probabilityIn(model), Math.sqrt(3) * model.random[0].sd[0]];
    const grid = Array.from({ length: 2000 }, (_, k) => reach * ((k + 0.5) / 1000 - 1));
    const integral = (group) =>
      sum(grid, (effect) => product(group, (row) => p(row, effect))) / 2000;
    expect(model.logLik).toBeCloseTo(
      sum(groupsOf(rows, "a"), (group) => Math.log(integral(group))),
      4,
    );
  });

  test.each(["marginal", "conditional"])("for %s late entry", async (truncation) => {
    const formula = "Surv(entry, time, status) ~ x + (1 | b)";
    const model = await fit(rows, {
      model: "survival",
      baseline: "weibull",
      formula,
      random: { truncation },
    });
    const at = (term) => model.coefficients.find((c) => c.term === term).estimate;
    const gamma = Math.exp(at("log(gamma)"));
    const cumulative = (row, t, u) =>
      Math.exp(at("log(lambda)") + at("x") * row.x + model.random[0].sd[0] * u) * t ** gamma;
    const exits = (group, u) =>
      product(group, (row) => {
        const hazard = cumulative(row, row.time, u);
        return ((gamma * hazard) / row.time) ** row.status * Math.exp(-hazard);
      });
    const entries = (group, u) => product(group, (row) => Math.exp(-cumulative(row, row.entry, u)));
    const integral = (group) =>
      truncation === "marginal"
        ? overNormal((u) => exits(group, u)) / overNormal((u) => entries(group, u))
        : overNormal((u) => exits(group, u) / entries(group, u) || 0);
    expect(model.logLik).toBeCloseTo(
      sum(groupsOf(rows, "b"), (group) => Math.log(integral(group))),
      4,
    );
  });
});

test("every way of integrating reaches the same maximum", async () => {
  const formula = "y ~ x + (1 | b)";
  const exact = await ordinal(formula);
  const scoring = await ordinal(formula, {
    method: "fisher-scoring",
    quadrature: { points: 40, adaptive: false },
  });
  const sampled = await ordinal(formula, { quadrature: { samples: 200 } });
  expect([scoring.method, scoring.converged, sampled.converged]).toEqual([
    "fisher-scoring",
    true,
    true,
  ]);
  expect(scoring.logLik).toBeCloseTo(exact.logLik, 2);
  expect(sampled.logLik).toBeCloseTo(exact.logLik, 1);
  expect(slopeOf(sampled).stdError / slopeOf(exact).stdError).toBeCloseTo(1, 1);
});

test.each([
  { model: "ordinal", formula: "y ~ x", type: "adjacent" },
  { model: "ordinal", formula: "y ~ x", type: "continuation", link: "cloglog" },
  { model: "ordinal", formula: "y ~ x", type: "continuation-backward", link: "cauchit" },
  { model: "ordinal", formula: "y ~ x", nonParallel: "~ x" },
  { model: "ordinal", formula: "y ~ x", scale: "~ x", link: "probit" },
  { model: "ordinal", formula: "Interval(y, pmin(y + (c == 0), 2)) ~ x", link: "loglog" },
  { model: "ordinal", formula: "latent ~ x" },
  { model: "multinomial", formula: "y ~ x", random: { structure: "shared" } },
  { model: "survival", formula: "Surv(time, status) ~ x + strata(c > 3)" },
  { model: "survival", formula: "Surv(entry, time, status) ~ x", link: "cloglog" },
  { model: "survival", formula: "Interval(period - 1, period + (c == 0)) ~ x" },
  {
    model: "survival",
    formula: "Surv(time, status) ~ x",
    baseline: "spline",
    spline: { knots: 3 },
  },
  { model: "survival", formula: "Surv(time, status) ~ x", baseline: "lognormal" },
  { model: "discrete-hazard", formula: "Surv(period, status) ~ x" },
  { model: "censored", formula: "Interval(floor(latent), ceiling(latent)) ~ x" },
])("random effects combine with %j, and weights are repeated rows", async (plain) => {
  const spec = { ...plain, formula: `${plain.formula} + (1 | b)` };
  const weighted = rows.map((row, i) => ({ ...row, n: i % 5 === 0 ? 2 : 1 }));
  const repeated = seededRandom(1).shuffle([...rows, ...rows.filter((_, i) => i % 5 === 0)]);
  const [model, same] = [await fit(weighted, { ...spec, weights: "n" }), await fit(repeated, spec)];
  expect([model.converged, same.logLik]).toEqual([true, expect.closeTo(model.logLik, 6)]);
  expect(same.coefficients.at(-1).stdError / model.coefficients.at(-1).stdError).toBeCloseTo(1, 3);
  expect(model.random[0].sd[0]).toBeGreaterThan(0.3);
  const test = await compare(await fit(repeated, { ...plain, random: undefined }), same);
  expect(test.models[1].test.boundary).toBe(true);
  expect(test.statistic).toBeCloseTo(same.randomTest.statistic, 5);
});

test("a variance of zero is a result, and leaves the other errors alone", async () => {
  const copies = [0, 1, 2, 3, 4].flatMap((g) => rows.slice(0, 40).map((row) => ({ ...row, g })));
  const [plain, model] = [
    await ordinal("y ~ x", {}, copies),
    await ordinal("y ~ x + (1 + x | g)", {}, copies),
  ];
  expect([model.converged, model.random[0].sd, model.randomTest.pValue]).toEqual([true, [0, 0], 1]);
  expect(model.warnings).toEqual([{ code: "boundary", message: expect.stringMatching(/"g"/) }]);
  expect(slopeOf(model).stdError).toBeCloseTo(slopeOf(plain).stdError, 6);
});

test("the test of one variance halves the usual p-value", async () => {
  const [plain, model] = [await ordinal("y ~ x"), await ordinal("y ~ x + (1 | a)")];
  const z = Math.sqrt(2 * (model.logLik - plain.logLik));
  const tail = overNormal((u) => +(u > z), 1e-5);
  expect((await compare(plain, model)).pValue / tail).toBeCloseTo(1, 3);
});

test("separation is still named", async () => {
  const data = rows.map((row, i) => ({ ...row, top: +(row.y === 2 && i % 4 === 0) }));
  const { warnings } = await ordinal("y ~ x + top + (1 | b)", {}, data);
  expect(warnings).toEqual([{ code: "separation", message: expect.stringMatching(/by "top"\./) }]);
});

test("thousands of steps and a random intercept fit in linear space", async () => {
  const size = async (count) => {
    const model = await fit(clustered(count), {
      model: "survival",
      formula: "Surv(time, status) ~ x + (1 | b)",
    });
    expect([model.converged, model.baseline.stdError.every((error) => error > 0)]).toEqual([
      true,
      true,
    ]);
    return JSON.stringify(model).length;
  };
  expect((await size(4000)) / (await size(1000))).toBeLessThan(6);
});

test("a multinomial with ten categories and an intercept for each fits", async () => {
  const { normal, uniform } = seededRandom(1);
  const data = Array.from({ length: 30 }, (_, g) => {
    const effects = Array.from({ length: 10 }, (_, k) => (k ? normal() : 0));
    return Array.from({ length: 20 }, () => {
      const utilities = effects.map((effect) => effect - Math.log(-Math.log(uniform())));
      return { g, y: utilities.indexOf(Math.max(...utilities)) };
    });
  }).flat();
  const model = await fit(data, { model: "multinomial", formula: "y ~ (1 | g)" });
  expect([model.converged, model.quadrature.rule]).toEqual([true, "quasi-monte-carlo"]);
  expect(Math.abs(sum(model.random[0].sd, Number) / 9 - 1)).toBeLessThan(0.35);
  expect(model.coefficients.every((c) => Math.abs(c.estimate) < 3.5 * c.stdError)).toBe(true);
});

test.each([
  ["y ~ x + (1 | a) + (1 | c)", { quadrature: { points: 5 } }, "bad-option", /Laplace/],
  [
    "y ~ x + (1 | a)",
    { quadrature: { points: 1 }, random: { distribution: "uniform" } },
    "bad-option",
    /normal/,
  ],
  ["y ~ x + (1 | a)", { cluster: "c" }, "bad-option", /whole levels/],
  ["y ~ x + (1 | a)", { method: "slr" }, "bad-option", /"newton"/],
  ["y ~ x", { quadrature: { points: 5 } }, "bad-option", /does not apply/],
  ["y ~ x + (1 | a) + (x | a)", {}, "bad-formula", /twice/],
  ["y ~ x + (1 | latent)", {}, "no-variation", /one observation/],
  ["y ~ x + (factor(c) | a)", { quadrature: { points: 9 } }, "too-large", /grid/],
])("%s with %j is refused", async (formula, more, code, message) => {
  await expect(ordinal(formula, more)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});
