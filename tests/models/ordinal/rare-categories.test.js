import { readFileSync } from "node:fs";
import { fit, predict, testParallel } from "ogive";
import Papa from "papaparse";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { BASE, codes, probabilities, range, sum, TYPES } from "./oracle.js";

const MODEL_BASED = "model-based generalised score";
const slr = { ...BASE, method: "slr" };

describe.each(TYPES)("%s", (type) => {
  const counts = (rare) =>
    [60, 60, 60, rare, 60, 60].map((w, i) => ({ b: Math.floor(i / 3), y: i % 3, w, g: i }));
  const spec = { ...slr, formula: "y ~ b", type };

  test("the rows give the variance only where counts are ample", async () => {
    expect((await testParallel(counts(60), spec)).method).toBe("generalised score");
    const thinned = counts(60).map((row) => ({ ...row, w: row.w / 20 }));
    const result = await testParallel(thinned, spec);
    expect([result.method, codes(result)]).toEqual([MODEL_BASED, []]);
  });

  test("clusters keep their own variance, with a warning where a category is rare", async () => {
    const clustered = (rare) => {
      const rows = counts(rare).flatMap((row) => Array(row.w).fill({ ...row, w: 1 }));
      return testParallel(
        rows.map((row, g) => ({ ...row, g: g % 100 })),
        { ...spec, cluster: "g" },
      );
    };
    expect(await clustered(4)).toMatchObject({
      method: "generalised score",
      warnings: [
        { code: "weakly-identified", message: expect.stringMatching(/"b".*category "0"/) },
      ],
    });
    expect(codes(await clustered(5))).toEqual([]);
  });
});

test.each([
  ["a factor", (i) => 2 * (i % 2)],
  ["a number", (i) => (i % 40) / 13],
])("the test holds its size when %s makes categories rare", async (_, predictorAt) => {
  const random = seededRandom(1);
  const spec = { ...slr, formula: "y ~ x", type: "adjacent", link: "logit" };
  const first = await fit(
    range(10).map((i) => ({ x: i % 3, y: i % 5, w: 1 })),
    spec,
  );
  const design = range(200).map((i) => {
    const row = { x: predictorAt(i), w: 1 };
    return { row, shares: probabilities(first, [0, 0.5, 1, 1.5, 1], row) };
  });
  const rejections = [];
  for (const _ of range(300)) {
    const rows = design.map(({ row, shares }) => {
      const u = random.uniform();
      return { ...row, y: shares.findIndex((_, k) => sum(shares.slice(0, k + 1)) > u) };
    });
    rejections.push(Number((await testParallel(rows, spec)).pValue < 0.05));
  }
  expect(sum(rejections) / 300).toBeGreaterThanOrEqual(0.025);
  expect(sum(rejections) / 300).toBeLessThanOrEqual(0.08);
});

test("Fu's Table 2.9 is the fit to counts with a half added, but for the Tinaroo virus", async () => {
  const text = readFileSync(new URL("../../reference/data/embryo.csv", import.meta.url), "utf8");
  const cells = Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;
  const model = await fit(
    cells.map((cell) => ({ ...cell, n: cell.n + 0.5 })),
    {
      model: "ordinal",
      type: "continuation-backward",
      formula: "outcome ~ virus + virus:log(dose + 1)",
      nonParallel: "~ virus",
      weights: "n",
      levels: { outcome: ["normal", "deformed", "dead"] },
    },
  );
  const counts = async (virus, dose, eggs) =>
    (await predict(model, [{ virus, dose }])).estimate[0].map((p) => +(p * eggs).toFixed(2));
  expect(await counts("control", 0, 18)).toEqual([16.15, 0.46, 1.38]);
  expect(await counts("Facey", 3, 17)).toEqual([14.34, 0.6, 2.06]);
  expect(await counts("Facey", 90, 20)).toEqual([3.64, 2.48, 13.88]);
  const [normal, deformed, dead] = await counts("Tinaroo", 88000, 19);
  expect(deformed / normal).toBeCloseTo(9.29 / 1.58, 1);
  expect(8.12 / (1.58 + 9.29) / (dead / (normal + deformed))).toBeCloseTo(0.5, 2);
});
