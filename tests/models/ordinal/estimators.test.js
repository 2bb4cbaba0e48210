import { compare, fit, testParallel } from "ogive";
import { describe, expect, test } from "vitest";
import {
  BASE,
  codes,
  cutProbabilities,
  dot,
  errors,
  errorsFrom,
  estimates,
  expectedInformation,
  expectNear,
  expectRefusal,
  gradient,
  invert,
  jacobian,
  logLik,
  MULTINOMIAL,
  probabilities,
  range,
  sample,
  sum,
  sumOuter,
  TYPES,
  times,
} from "./oracle.js";

const rows = sample(3);

const IS_ACTIVE = {
  cumulative: () => true,
  continuation: (y, s) => y >= s,
  "continuation-backward": (y, s) => y <= s + 1,
  adjacent: (y, s) => y === s || y === s + 1,
};

/** Each cluster's score, and the information, of the binary regression on stacked indicators. */
function stacked(model, at) {
  const { scores, cells } = stackedCells(model, at, rows);
  return { scores, inverse: invert(sumOuter(cells)).inverse };
}

function stackedCells(model, at, some) {
  const scores = range(20).map(() => at.map(() => 0));
  const cells = [];
  for (const row of some) {
    const slopes = jacobian((values) => cutProbabilities(model, values, row), at);
    cutProbabilities(model, at, row).forEach((f, s) => {
      if (!IS_ACTIVE[model.spec.type](row.y, s)) return;
      const [weight, d] = [row.w / (f * (1 - f)), slopes.map((slope) => slope[s])];
      cells.push([weight, d]);
      scores[row.g] = scores[row.g].map((u, j) => u + weight * d[j] * (Number(row.y <= s) - f));
    });
  }
  return { scores, cells };
}

const columnSums = (matrix) => matrix[0].map((_, j) => sum(matrix.map((row) => row[j])));

/** The model in which `terms` gain a departure at each later cut, and its restricted estimates. */
function widen(model, terms) {
  const added = terms.flatMap((term) =>
    ["1|2", "2|3"].map((category) => ({ part: "location", category, term, estimate: 0 })),
  );
  const wide = { ...model, coefficients: [...model.coefficients, ...added] };
  return [wide, estimates(wide)];
}

async function expectTests(spec, statistic) {
  const [model, result] = [await fit(rows, spec), await testParallel(rows, spec)];
  const tests = [result, ...result.terms];
  expect(tests.map(({ term, df }) => [term, df])).toEqual([
    [undefined, 4],
    ["x", 2],
    ["b", 2],
  ]);
  const expected = [["x", "b"], ["x"], ["b"]].map((terms) => statistic(...widen(model, terms)));
  expectNear(
    tests.map((one) => one.statistic),
    expected,
    1e-4,
  );
  return result;
}

describe.each(TYPES)("%s", (type) => {
  const slr = { ...BASE, type, link: "probit", method: "slr", cluster: "g" };

  test("slr solves the stacked equations, with sandwich errors", async () => {
    const model = await fit(rows, { ...slr, scale: "~ b", smallSample: true });
    const { scores, inverse } = stacked(model, estimates(model));
    expect(Math.max(...times(inverse, columnSums(scores)).map(Math.abs))).toBeLessThan(1e-4);
    const variance = sumOuter(scores.map((score) => [20 / 19, times(inverse, score)]));
    expectNear(
      errors(model),
      variance.map((row, j) => Math.sqrt(row[j])),
      1e-6,
    );
    expect(model.logLik).toBeCloseTo(logLik(model, estimates(model), rows), 8);
  });

  test("testParallel is the generalised score test with slr", async () => {
    const result = await expectTests(slr, (wide, at) => {
      const { scores, inverse } = stacked(wide, at);
      const moves = scores.map((score) => times(inverse, score).slice(5));
      const total = columnSums(moves);
      return dot(total, times(invert(sumOuter(moves.map((move) => [1, move]))).inverse, total));
    });
    expect(result.method).toBe("generalised score");
  });

  test("for a few independent rows, the model gives the middle of its sandwich", async () => {
    const result = await expectTests({ ...slr, cluster: undefined }, (wide, at) => {
      const { scores, inverse } = stacked(wide, at);
      const total = times(inverse, columnSums(scores)).slice(5);
      const outcomes = rows.flatMap((row) =>
        probabilities(wide, at, row).map((p, y) => {
          const score = stackedCells(wide, at, [{ ...row, y, w: 1 }]).scores[row.g];
          return [row.w * p, times(inverse, score).slice(5)];
        }),
      );
      return dot(total, times(invert(sumOuter(outcomes)).inverse, total));
    });
    expect(result.method).toBe("model-based generalised score");
  });

  test("testParallel is otherwise Rao's test", async () => {
    await expectTests({ ...BASE, type, link: "loglog" }, (wide, at) => {
      const score = gradient((values) => logLik(wide, values, rows), at);
      return dot(score, times(invert(expectedInformation(wide, at, rows)).inverse, score));
    });
  });

  test("elr reaches the maximum, with expected information", async () => {
    const spec = { ...BASE, type, link: "cloglog" };
    const model = await fit(rows, { ...spec, method: "elr" });
    expect(model).toMatchObject({ method: "elr", variance: "expected", converged: true });
    expect(codes(model)).toEqual(type === "adjacent" ? ["method-modified"] : []);
    expectNear(estimates(model), estimates(await fit(rows, spec)), 1e-4);
    expectNear(errors(model), errorsFrom(expectedInformation(model, estimates(model), rows)), 1e-6);
  });
});

test.each([
  ["elr", "y", (row) => [row.y, row.y]],
  ["wls", "Interval(lo, hi)", (row) => [row.lo ?? 0, row.hi ?? 3]],
])(
  "a step of %s is least squares weighted by the indicators' covariance",
  async (method, outcome, ends) => {
    const spec = { ...BASE, formula: `${outcome} ~ x + b`, method };
    const before = await fit(rows, { ...spec, maxIterations: 1 });
    const at = estimates(before);
    const normal = at.map(() => [...at, 0].fill(0));
    for (const row of rows) {
      const [lo, hi] = ends(row);
      const cuts = range(3).filter((s) => s < lo || s >= hi);
      if (cuts.length === 0) continue;
      const means = (values) => cuts.map((s) => cutProbabilities(before, values, row)[s]);
      const [f, d] = [means(at), jacobian(means, at)];
      const { inverse } = invert(f.map((p) => f.map((q) => Math.min(p, q) - p * q)));
      const right = [...d, cuts.map((s, i) => Number(hi <= s) - f[i])].map((v) =>
        times(inverse, v),
      );
      for (const j of at.keys())
        normal[j] = normal[j].map((total, k) => total + row.w * dot(d[j], right[k]));
    }
    const step = times(
      invert(normal.map((row) => row.slice(0, -1))).inverse,
      normal.map((row) => row.at(-1)),
    );
    const after = await fit(rows, { ...spec, maxIterations: 2 });
    expectNear(
      estimates(after),
      at.map((value, j) => value + step[j]),
      1e-7,
    );
  },
);

test("testParallel counts only the departures that the data determine", async () => {
  // With b alone in the model, its scale effect is one of its two departures.
  const result = await testParallel(rows, { ...BASE, formula: "y ~ b", scale: "~ b" });
  expect([result.df, ...codes(result)]).toEqual([1, "aliased"]);
  const binary = rows.map((row) => ({ ...row, y: row.y % 2 }));
  await expectRefusal(testParallel(binary, BASE), "bad-option", "three");
  await expectRefusal(
    testParallel(rows, { ...BASE, formula: "y ~ 1" }),
    "bad-option",
    "no parallel",
  );
  await expectRefusal(testParallel(rows, MULTINOMIAL), "bad-option", "multinomial");
});

test("slr and Firth's penalty get no likelihood-ratio test", async () => {
  const pair = async (options) =>
    compare(
      await fit(rows, { ...BASE, ...options, formula: "y ~ x" }),
      await fit(rows, { ...BASE, ...options }),
    );
  expect((await pair({ method: "slr" })).models[1].test.method).toBe("wald");
  const { statistic, models } = await pair({ penalty: "firth" });
  expect(statistic).toBeNull();
  expect(models[1].note).toContain("not at the maximum");
  expect(models[1].aic).toBeCloseTo(2 * 5 - 2 * models[1].logLik, 8);
});

describe("Firth's penalty", () => {
  const separated = sample(4, 24).map((row) => ({ ...row, y: row.b ? 3 : row.y }));

  test.each([
    ...TYPES.map((type) => ({ ...BASE, type })),
    { ...BASE, link: "probit" },
    { ...BASE, link: "cloglog", type: "continuation", nonParallel: "~ x" },
    MULTINOMIAL,
  ])("cures separation: $model $type $link", async (spec) => {
    const { warnings } = await fit(separated, spec);
    expect(warnings).toEqual([{ code: "separation", message: expect.stringContaining('"firth"') }]);
    const model = await fit(separated, { ...spec, penalty: "firth" });
    expect(model).toMatchObject({ converged: true, warnings: [] });
    const at = estimates(model);
    const penalised = (values) =>
      logLik(model, values, separated) +
      invert(expectedInformation(model, values, separated)).logDeterminant / 2;
    expect(Math.max(...gradient(penalised, at, 1e-3).map(Math.abs))).toBeLessThan(1e-3);
    expect(model.logLik).toBeCloseTo(logLik(model, at, separated), 8);
    expectNear(errors(model), errorsFrom(expectedInformation(model, at, separated)), 1e-6);
  });

  test("adds a half to each cell of a saturated multinomial table", async () => {
    const counts = [
      [4, 0, 3],
      [0, 1, 0],
    ];
    const table = counts.flatMap((cells, b) => cells.map((w, y) => ({ y, b, w })));
    const model = await fit(table, { ...MULTINOMIAL, formula: "y ~ b", penalty: "firth" });
    expectNear(
      [0, 1].map((b) => probabilities(model, estimates(model), { b })),
      counts.map((cells) => cells.map((count) => (count + 0.5) / (sum(cells) + 1.5))),
      1e-5,
    );
  });

  test.each([
    [{ scale: "~ x" }, "scale"],
    [{ nonParallel: "~ x" }, "adjacent"],
    [{ formula: "Interval(lo, hi) ~ x" }, "partly classified"],
    [{ method: "slr" }, "newton"],
    [{ cluster: "g" }, "cluster"],
  ])("is refused with %o", (options, words) =>
    expectRefusal(fit(rows, { ...BASE, ...options, penalty: "firth" }), "bad-option", words),
  );
});
