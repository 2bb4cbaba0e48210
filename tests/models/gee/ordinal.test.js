import { compare, fit, predict, simulate, summary, testParallel, testTerms } from "ogive";
import { describe, expect, test } from "vitest";
import { jacobian, logistic, root, sum } from "../../support/algebra.js";
import { seededRandom } from "../../support/random.js";
import { close, codes, errors, estimates, expectRefusal } from "../../support/results.js";
import { probabilities, TYPES } from "../ordinal/oracle.js";
import { solveDensely } from "./panel.js";

const CUTS = ["0|1", "1|2", "2|3"];
const TRUTH = [-1.2, 0, 1.1, 0.7, 0.2, 0.5, 0.8];
const NAMES = [
  ...CUTS.map((term) => ({ part: "threshold", term })),
  { part: "location", term: "x" },
  ...CUTS.map((category) => ({ part: "location", category, term: "b" })),
];

const specOf = (type, more) => ({
  model: "gee",
  family: "ordinal",
  formula: "y ~ x",
  nonParallel: "~ b",
  type,
  cluster: "id",
  correlation: "exchangeable",
  ...more,
});

/** P(Y ≤ s) at each cut. */
function cumulative({ spec, coefficients }, values, row) {
  const shares = probabilities({ spec: { ...spec, model: "ordinal" }, coefficients }, values, row);
  return CUTS.map((_, cut) => sum(shares.slice(0, cut + 1)));
}

/** Clusters of three rows, each of which takes the cluster's own uniform number or a fresh one. */
function draw(type, size, seed) {
  const random = seededRandom(seed);
  const model = { spec: specOf(type, { link: "logit" }), coefficients: NAMES };
  return Array.from({ length: size }, (_, id) => {
    const shared = random.uniform();
    return [1, 2, 3].map((t) => {
      const row = { id, t, x: random.normal(), b: id % 2, o: logistic(random.normal()) };
      const u = random.uniform() < 0.7 ? shared : random.uniform();
      return { ...row, y: cumulative(model, TRUTH, row).filter((below) => below < u).length };
    });
  });
}

function expectTruth(model, truth) {
  expect(codes(model)).toEqual([]);
  const gaps = estimates(model).map((value, j) => Math.abs(value - truth[j]) / errors(model)[j]);
  expect(gaps).toHaveLength(truth.length);
  expect(Math.max(...gaps)).toBeLessThan(3.3);
}

describe.each(TYPES)("%s", (type) => {
  const clusters = draw(type, 60, 1);
  const rows = clusters.flat();

  test("solves the dense equations, with derivatives by finite differences", async () => {
    const model = await fit(rows, specOf(type, { link: "probit", formula: "y ~ x + offset(o)" }));
    const ratio = model.working.association[0].estimate;
    expect(ratio).toBeGreaterThan(2);
    const blocks = clusters.map((cluster) => {
      const meansAt = (values) => cluster.flatMap((row) => cumulative(model, values, row));
      const means = meansAt(estimates(model));
      const both = (u, v) =>
        root(
          (p) => p * (1 - u - v + p) - ratio * (u - p) * (v - p),
          Math.max(0, u + v - 1),
          Math.min(u, v),
        );
      const rowOf = (i) => cluster[Math.floor(i / 3)];
      return {
        d: jacobian(meansAt, estimates(model)),
        v: means.map((u, i) =>
          means.map((v, j) => (rowOf(i) === rowOf(j) ? Math.min(u, v) : both(u, v)) - u * v),
        ),
        r: means.map((mean, i) => (rowOf(i).y <= i % 3) - mean),
      };
    });
    const dense = solveDensely(blocks);
    expect([dense.step, dense.errors]).toEqual([close(Array(7).fill(0)), close(errors(model))]);
  });

  test.each(["~ b", undefined])("is maximum likelihood under independence (%s)", async (terms) => {
    const shared = { formula: "y ~ x + b", type, link: "cloglog", nonParallel: terms };
    const spec = { ...shared, model: "gee", family: "ordinal", variance: "observed" };
    const marginal = JSON.parse(JSON.stringify(await fit(rows, spec)));
    const ordinal = await fit(rows, { ...shared, model: "ordinal", variance: "expected" });
    expect(marginal.coefficients).toMatchObject(
      ordinal.coefficients.map(({ term, estimate, stdError }) => ({
        term,
        estimate: expect.closeTo(estimate, 4),
        stdError: expect.closeTo(stdError, 4),
      })),
    );
    for (const kind of ["probability", "cumulative", "linear"]) {
      const [a, b] = await Promise.all(
        [marginal, ordinal].map((model) => predict(model, [{ x: 1, b: 1 }], { type: kind })),
      );
      expect([a.estimate[0], a.low[0]]).toEqual([close(b.estimate[0], 4), close(b.low[0], 4)]);
    }
  });

  test("recovers the truth, and its own estimates from what it simulates", async () => {
    const many = draw(type, 700, 2).flat();
    const spec = specOf(type, { correlation: "ar1", time: "t" });
    const model = await fit(many, spec);
    expectTruth(model, TRUTH);
    const again = await fit((await simulate(model, many, { seed: 3 })).data, spec);
    expectTruth(again, estimates(model));
    const [before, after] = [model, again].map(({ working }) => working.association[0].estimate);
    expect(Math.abs(Math.log(after / before))).toBeLessThan(0.4);
  });
});

describe("non-parallel slopes", () => {
  const rows = draw("adjacent", 60, 1).flat();
  const parallel = { formula: "y ~ x + b", nonParallel: undefined };

  test("are printed, and tested together", async () => {
    const model = await fit(rows, specOf("adjacent"));
    expect(summary(model)).toMatch(/gee, adjacent[\s\S]*2\|3/);
    const { terms } = await testTerms(rows, model.spec);
    expect(terms.map(({ term, df }) => `${term} ${df}`)).toEqual(["x 1", "b 3"]);
  });

  test("fits of two types are not nested", async () => {
    const fits = [specOf("cumulative", { nonParallel: undefined }), specOf("adjacent", parallel)];
    const { models } = await compare(await Promise.all(fits.map((spec) => fit(rows, spec))));
    expect(models[1].note).toMatch(/Neither model/);
  });

  test.each(["independence", "exchangeable"])("may not cross under %s", async (correlation) => {
    const gap = rows.filter(({ b, y }) => !(b === 1 && y === 1));
    const call = fit(gap, specOf("cumulative", { correlation }));
    await expectRefusal(call, "bad-option", /would cross in rows.*"adjacent"/);
    for (const type of TYPES.slice(1)) {
      expect(codes(await fit(gap, specOf(type, { correlation })))).toContain("separation");
    }
  });

  test("need ordered categories, and have no score test", async () => {
    const counts = { model: "gee", family: "poisson", formula: "y ~ x" };
    for (const more of [{ type: "adjacent" }, { nonParallel: "~ x" }]) {
      await expectRefusal(fit(rows, { ...counts, ...more }), "bad-option", /family "ordinal"/);
    }
    const call = testParallel(rows, specOf("adjacent", parallel));
    await expectRefusal(call, "bad-option", /model "ordinal" with the same "cluster"/);
  });
});
