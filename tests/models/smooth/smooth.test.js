import { compare, fit, predict, summary } from "ogive";
import { describe, expect, test } from "vitest";
import { sum } from "../../support/algebra.js";
import { seededRandom } from "../../support/random.js";
import { close, codes, estimates, expectRefusal, expectSameFit } from "../../support/results.js";

const random = seededRandom(1);
const wave = (x) => 1.5 * Math.sin(1.3 * x);
const rows = Array.from({ length: 500 }, (_, i) => {
  const x = 10 * random.uniform();
  const latent = wave(x) + random.logistic();
  const y = (latent > -0.7) + (latent > 0.7);
  const line = x + random.normal();
  return { x, latent, y, line, time: Math.exp(-latent), g: "ab"[i % 2], w: 1 + (i % 3) };
});
const ordinal = (formula, more) => ({ model: "ordinal", formula, ...more });

describe("bs() and ns()", () => {
  const data = { x: [1, 2, 2, 3, 5, 8, 9, 12, 13, 20], y: [3, 1, 4, 1, 5, 9, 2, 6, 5, 3] };

  // From lm(y ~ TERM) in R 4.2, predicted at -1, 4 and 25.
  test.each([
    [
      "bs(x, df = 5)",
      [3.1709185, -2.3249963, 2.242192, 2.8007929, 1.3316004, -0.1628377],
      [24.2838302, 3.9724225, 0.6595072],
    ],
    [
      "bs(x, degree = 1, knots = c(4, 10))",
      [2.1354538, 1.4581849, 3.9030252, 0.9315929],
      [1.1633305, 3.5936387, 1.5813306],
    ],
    ["ns(x)", [3.2183161, 2.4852269], [3.0085672, 3.5329394, 5.7353028]],
    ["ns(x, df = 2)", [1.9061609, 6.1838317, -0.9173583], [0.5976776, 3.7783601, 0.9654776]],
    [
      "ns(x, df = 4)",
      [2.9697359, 4.6110088, 2.0541977, -0.9241291, 1.1253579],
      [4.6800666, 2.9824466, 2.2785458],
    ],
    [
      "ns(x, df = 3, Boundary.knots = c(2, 15))",
      [2.5558551, 3.531401, 3.8849902, 1.2720595],
      [1.0172394, 3.5981339, 1.3049787],
    ],
  ])("%s has R's coefficients and extrapolation", async (term, coefficients, predicted) => {
    const model = await fit(data, { model: "gee", formula: `y ~ ${term}` });
    expect(estimates(model)).toEqual(close(coefficients));
    const result = await predict(JSON.parse(JSON.stringify(model)), { x: [-1, 4, 25] });
    expect(result.estimate.flat()).toEqual(close(predicted));
    expect(codes(result)).toEqual(["extrapolation"]);
  });

  test("knots are on the rows used, and weights count as repeats", async () => {
    const formula = "y ~ bs(x, df = 6) + g";
    const weighted = await fit(
      [...rows, { x: 99, y: 1, w: 1 }],
      ordinal(formula, { weights: "w" }),
    );
    const repeated = await fit(
      rows.flatMap((row) => Array(row.w).fill(row)),
      ordinal(formula),
    );
    expect(weighted.smooths[0].knots).toEqual(repeated.smooths[0].knots);
    expectSameFit(weighted, repeated);
  });

  test("a line is nested in a spline, and splines with other knots are not nested", async () => {
    const formulas = ["y ~ x", "y ~ s(x, knots = c(5))", "y ~ s(x, knots = c(3, 7))"];
    const { models } = await compare(await Promise.all(formulas.map((f) => fit(rows, ordinal(f)))));
    expect(models.map((model) => model.test?.df)).toEqual([undefined, 3, undefined]);
  });
});

describe("s()", () => {
  test.each(["aic", "bic"])("no one knot more or less lowers the %s", async (criterion) => {
    const candidates = [1, 2, 3, 4, 5, 6, 7, 8, 9];
    const formula = `y ~ s(x, candidates = c(${candidates}), criterion = "${criterion}")`;
    const model = await fit(rows, ordinal(formula));
    const { knots } = model.smooths[0];
    const fixed = (list) => fit(rows, ordinal(`y ~ bs(x, knots = c(${list}))`));
    expectSameFit(model, await fixed(knots));
    for (const knot of candidates) {
      const other = candidates.filter((k) => knots.includes(k) !== (k === knot));
      expect((await fixed(other))[criterion]).toBeGreaterThan(model[criterion]);
    }
    expect([model.spec.formula, model.knotSearch.criterion]).toEqual([formula, criterion]);
    expect(summary(model)).toMatch(/s\(x\): degree 3, knots at/);
  });

  test.each([
    [ordinal("y ~ s(x)"), 1],
    [{ model: "survival", formula: "Surv(time) ~ s(x)" }, 1],
    [{ model: "censored", formula: "time ~ s(x)", distribution: "loglogistic" }, -1],
    [{ model: "gee", formula: "latent ~ s(x)" }, 1],
  ])("finds a wave in %o", async (spec, sign) => {
    const [{ at, curves }] = (await fit(rows, spec)).smooths;
    const mean = sum(rows.map(({ x }) => wave(x))) / rows.length;
    const { estimate, stdError } = curves[0];
    const misses = at.map((x, i) => ((estimate[i] - sign * (wave(x) - mean)) / stdError[i]) ** 2);
    expect(sum(misses) / at.length).toBeLessThan(3);
    expect(stdError[50]).toBeLessThan(0.35);
  });

  test("a curve is the linear predictor less its mean, in any row order", async () => {
    const model = await fit(rows, ordinal("y ~ s(x)"));
    const [{ at, curves }] = model.smooths;
    const linear = async (data) => (await predict(model, data, { type: "linear" })).estimate.flat();
    const mean = sum(await linear(rows)) / rows.length;
    expect(curves[0].estimate).toEqual(close((await linear({ x: at })).map((eta) => eta - mean)));
    expectSameFit(await fit(random.shuffle(rows), model.spec), model);
  });

  test("a straight curve's band is that of a slope about the mean", async () => {
    const line = await fit(rows, ordinal("y ~ x"));
    const [{ at, curves }] = (await fit(rows, ordinal("y ~ bs(x, degree = 1)"))).smooths;
    const reach = at.map((x) => Math.abs(x - line.predictors[0].mean));
    expect(curves[0].stdError).toEqual(close(reach.map((r) => r * line.coefficients[2].stdError)));
  });

  test("each outcome of a gee has its own knots", async () => {
    const knotsOf = async (outcome) =>
      (await fit(rows, { model: "gee", formula: `${outcome} ~ s(x, candidates = 6)` })).smooths.map(
        ({ knots }) => knots,
      );
    const joint = await knotsOf("cbind(latent, line)");
    expect(joint).toEqual([...(await knotsOf("latent")), ...(await knotsOf("line"))]);
    expect(joint[0]).not.toEqual(joint[1]);
  });

  test("the option spline sets its defaults, and it serves scales and interactions", async () => {
    const spline = { degree: 2, knots: 1, placement: "equal" };
    const model = await fit(rows, {
      model: "censored",
      formula: "latent ~ g * s(x)",
      scale: "~ s(x)",
      spline,
    });
    const [{ degree, knots, boundary, curves }] = model.smooths;
    expect([degree, knots, model.spec.spline]).toEqual([2, close([sum(boundary) / 2]), spline]);
    expect(curves.map(({ part, term }) => `${part}/${term}`)).toEqual([
      "location/s(x)",
      "location/g=b:s(x)",
      "scale/s(x)",
    ]);
  });

  test("few different values lower the degree", async () => {
    const model = await fit(rows, ordinal("y ~ s(w)"));
    expect([model.smooths[0].degree, model.warnings]).toEqual([2, []]);
  });
});

test.each([
  [ordinal("y ~ bs(x, df = 2)"), "bad-formula", /df must be a whole number from 3/],
  [ordinal("y ~ ns(x, knots = c(11))"), "bad-formula", /strictly between/],
  [ordinal("y ~ s(x, k = 5)"), "bad-formula", /no argument "k"/],
  [ordinal("y ~ s(x) + s(x, degree = 2)"), "bad-formula", /two ways/],
  [ordinal("y ~ s(g)"), "bad-value", /"g"/],
  [ordinal("y ~ s(0 * x)"), "no-variation", /no curve/],
  [ordinal("y ~ x", { spline: { degree: 2 } }), "bad-option", /spline/],
  [ordinal("y ~ s(x, df = 5)", { spline: { knots: "bic" } }), "bad-option", /spline.knots/],
  [{ model: "gee", formula: 'latent ~ s(x, criterion = "bic")' }, "bad-option", /qic/],
])("%o is refused", (spec, code, pattern) => expectRefusal(fit(rows, spec), code, pattern));
