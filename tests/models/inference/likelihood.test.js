import { fit, profile, testAddedTerms, testTerms } from "ogive";
import { describe, expect, test } from "vitest";
import { dot, gradient, information, logistic, root, solve, sum } from "../../support/algebra.js";
import { close, codes, estimates, expectRefusal } from "../../support/results.js";
import { sample } from "../core/data.js";

const rows = sample(150);
const CUTOFF = 3.841458820694124;
const MODELS = [
  [{ model: "ordinal", link: "cloglog" }, "y"],
  [{ model: "survival" }, "Surv(time, status)"],
  [{ model: "cox" }, "Surv(time, status)"],
  [{ model: "censored", distribution: "weibull", scale: "~ z" }, "Surv(time, status)"],
];

describe("profile", () => {
  test.each(MODELS)("each limit costs half the quantile in %o", async (spec, outcome) => {
    const result = await profile(
      rows,
      { ...spec, formula: `${outcome} ~ x + a` },
      { terms: ["x"] },
    );
    const [{ low, high, curve }] = result.coefficients;
    for (const limit of [low, high]) {
      const held = await fit(rows, { ...spec, formula: `${outcome} ~ offset(${limit} * x) + a` });
      expect(2 * (result.logLik - held.logLik)).toBeCloseTo(CUTOFF, 3);
    }
    expect(curve.at).toEqual(curve.at.toSorted((a, b) => a - b));
    expect([Math.max(...curve.logLik), result.warnings]).toEqual([result.logLik, []]);
  });

  test("a threshold's interval is that of a binomial count", async () => {
    const data = { y: [0, 1], n: [3, 17] };
    const spec = { model: "ordinal", formula: "y ~ 1", weights: "n" };
    const [{ low, high, estimate }] = (await profile(data, spec, { level: 0.9 })).coefficients;
    const logLik = (cut) => 3 * Math.log(logistic(cut)) + 17 * Math.log(logistic(-cut));
    const excess = (cut) => 2 * (logLik(estimate) - logLik(cut)) - 2.705543454;
    expect([low, high]).toEqual(close([root(excess, -9, estimate), root(excess, estimate, 9)], 4));
  });

  test("separation leaves one limit at infinity and the other exact", async () => {
    const data = { x: [0, 0, 1], y: [0, 1, 1], n: [6, 5, 7] };
    const spec = { model: "ordinal", formula: "y ~ x", weights: "n" };
    const result = await profile(data, spec);
    const [{ low, high, ratio }] = result.coefficients;
    const held = await fit(data, { ...spec, formula: `y ~ offset(${low} * x)` });
    expect([high, ratio.high, codes(result)]).toEqual([Infinity, Infinity, ["separation"]]);
    expect(2 * (result.logLik - held.logLik)).toBeCloseTo(CUTOFF, 3);
  });

  test("a finite slope keeps both limits beside a separated one", async () => {
    const data = rows.map((row) => ({ ...row, top: +(row.y === 3) }));
    const separated = await profile(
      data,
      { model: "ordinal", formula: "y ~ x + top" },
      { terms: ["x"] },
    );
    const rest = await profile(
      data.filter(({ top }) => !top),
      { model: "ordinal", formula: "y ~ x" },
    );
    const limits = ({ coefficients: [{ low, high }] }) => [low, high];
    expect(limits(separated)).toEqual(close(limits(rest), 4));
  });

  test("an interval spans two maxima of like height", async () => {
    // Two groups of rows whose offsets pull a Cauchy threshold far apart.
    const data = { y: [0, 1, 0, 1], shift: [-4, -4, 4, 4], n: [6, 6, 6.4, 6] };
    const spec = { model: "ordinal", link: "cauchit", formula: "y ~ offset(shift)", weights: "n" };
    const below = (cut, i) => 0.5 + Math.atan(cut - data.shift[i]) / Math.PI;
    const logLik = (cut) =>
      sum(data.y.map((y, i) => data.n[i] * Math.log(Math.abs(y - below(cut, i)))));
    const grid = Array.from({ length: 20001 }, (_, i) => i / 1000 - 10);
    const top = Math.max(...grid.map(logLik));
    const inside = grid.filter((cut) => 2 * (top - logLik(cut)) < CUTOFF);
    const result = await profile(data, spec);
    const [{ low, high }] = result.coefficients;
    expect(inside).not.toContain(0);
    expect([low, high, result.logLik]).toEqual(close([inside[0], inside.at(-1), top], 2));
    expect(codes(result)).toEqual(["assumed", "multiple-maxima"]);
  });

  test("unknown terms and sandwich errors are refused", async () => {
    const spec = { model: "ordinal", formula: "y ~ x" };
    await expectRefusal(profile(rows, spec, { terms: ["w"] }), "bad-option", /"w"/);
    await expectRefusal(profile(rows, { ...spec, variance: "sandwich" }), "bad-option", /sandwich/);
  });
});

describe("testTerms", () => {
  const gappy = rows.map((row, i) => ({ ...row, z: i % 10 === 0 ? null : row.z }));
  const complete = gappy.filter(({ z }) => z !== null);

  test.each([...MODELS, [{ model: "multinomial" }, "y"]])(
    "equals refitting %o on the same rows, and spares margins",
    async (spec, outcome) => {
      const formula = `${outcome} ~ ns(z, df = 2) + x * b`;
      const { terms, nobs } = await testTerms(gappy, { ...spec, formula });
      const full = await fit(complete, { ...spec, formula });
      const tested = terms.filter(({ part }) => part === "location");
      expect([nobs, tested.map(({ term }) => term)]).toEqual([135, ["ns(z, df = 2)", "x:b"]]);
      for (const { term, statistic, df } of tested) {
        const smaller = await fit(complete, { ...spec, formula: `${formula} - ${term}` });
        expect([statistic, df]).toEqual(
          close([2 * (full.logLik - smaller.logLik), full.df - smaller.df]),
        );
      }
    },
  );

  test("a scale term far from zero does not stand in for a dropped slope", async () => {
    const spec = { model: "ordinal", formula: "y ~ x", scale: "~ I(z + 500)" };
    const [full, smaller] = [await fit(rows, spec), await fit(rows, { ...spec, formula: "y ~ 1" })];
    const { terms } = await testTerms(rows, spec);
    expect(terms[0].statistic).toBeCloseTo(2 * (full.logLik - smaller.logLik), 4);
  });

  test("without a likelihood the test is Wald's, whatever the coding", async () => {
    const spec = { model: "gee", formula: "latent ~ x + a" };
    const { terms } = await testTerms(rows, spec);
    const recoded = await testTerms(rows, { ...spec, levels: { a: ["r"] } });
    expect(terms[0].statistic).toBeCloseTo(
      (await fit(rows, spec)).coefficients[1].statistic ** 2,
      6,
    );
    expect(terms[1]).toMatchObject({
      method: "wald",
      df: 2,
      statistic: expect.closeTo(recoded.terms[1].statistic, 6),
    });
  });

  test("adding a term gives Rao's statistic on the rows complete for all", async () => {
    const spec = { model: "ordinal", formula: "y ~ x" };
    const result = await testAddedTerms(gappy, spec, "~ a + z + x");
    const logLik = (beta) =>
      sum(
        complete.map(({ y, x, a }) => {
          const eta = dot(beta.slice(3), [x, a === "q", a === "r"]);
          const cuts = [-Infinity, ...beta.slice(0, 3), Infinity];
          return Math.log(logistic(cuts[y + 1] - eta) - logistic(cuts[y] - eta));
        }),
      );
    const at = [...estimates(await fit(complete, spec)), 0, 0];
    const score = gradient(logLik, at);
    expect(result.terms).toMatchObject([
      {
        term: "a",
        df: 2,
        method: "score",
        statistic: expect.closeTo(dot(score, solve(information(logLik, at), score)), 3),
      },
      { term: "z", df: 1 },
      { term: "x", df: 0, statistic: null },
    ]);
    expect([result.nobs, codes(result)]).toEqual([135, ["rows-dropped", "no-test"]]);
    await expectRefusal(testAddedTerms(rows, spec, "~ s(z)"), "bad-formula", /ns\(\)/);
  });
});
