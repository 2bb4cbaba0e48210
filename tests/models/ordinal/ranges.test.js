import { fit, predict } from "ogive";
import { expect, test } from "vitest";
import {
  BASE,
  codes,
  estimates,
  expectMaximum,
  expectNear,
  expectRefusal,
  logLik,
  MULTINOMIAL,
  probabilities,
  sample,
  sum,
  TYPES,
} from "./oracle.js";

const rows = sample(5);
const formula = "Interval(lo, hi) ~ x + b";
const fitRanges = (ranges, options) =>
  fit(
    ranges.map(([lo, hi, w = 1]) => ({ lo, hi, w })),
    { ...BASE, formula: "Interval(lo, hi) ~ 1", ...options },
  );

test.each([
  ...TYPES.map((type) => ({ ...BASE, type, link: "probit", scale: "~ b" })),
  BASE,
  MULTINOMIAL,
])("every method finds the maximum: $model $type", async (spec) => {
  const cumulative = spec.model === "ordinal" && (spec.type ?? "cumulative") === "cumulative";
  for (const method of cumulative ? ["newton", "em", "wls"] : ["newton", "em"]) {
    const model = await fit(rows, { ...spec, formula, method });
    expect(model).toMatchObject({ method, variance: method === "em" ? "louis" : "observed" });
    expectMaximum(model, rows);
  }
});

test("a step of em is a fit to the completed rows", async () => {
  const spec = { ...BASE, type: "adjacent", formula, method: "em", accelerate: false };
  const before = await fit(rows, { ...spec, maxIterations: 1 });
  const completed = rows.flatMap((row) => {
    const lo = row.lo ?? 0;
    const shares = probabilities(before, estimates(before), row).slice(lo, (row.hi ?? 3) + 1);
    return shares.map((share, i) => ({ ...row, y: lo + i, w: (row.w * share) / sum(shares) }));
  });
  const after = await fit(rows, { ...spec, maxIterations: 2 });
  expectNear(
    estimates(after),
    estimates(await fit(completed, { ...BASE, type: "adjacent" })),
    1e-5,
  );
  expect(after.trace[2]).toBeCloseTo(logLik(after, estimates(after), rows), 8);
});

test("exact ranges are the plain model", async () => {
  const plain = await fit(rows, BASE);
  const ranged = await fit(rows, { ...BASE, formula: "Interval(y, y) ~ x + b", method: "em" });
  expectNear(estimates(ranged), estimates(plain), 1e-5);
  expect(ranged.response.checksum).toBe(plain.response.checksum);
});

test("text ends share one order", async () => {
  const names = ["none", "mild", "bad", "worst"];
  const text = rows.map((row) => ({
    ...row,
    lo: names[row.lo] ?? null,
    hi: names[row.hi] ?? null,
  }));
  const spec = { ...BASE, formula };
  const model = await fit(text, { ...spec, levels: { hi: names } });
  expectNear(estimates(model), estimates(await fit(rows, spec)), 1e-12);
  expect(model.response.partlyClassified + sum(model.response.counts)).toBe(model.nobs);
  await expectRefusal(fit(text, spec), "ambiguous", "levels");
  await expectRefusal(
    fit(text, { ...spec, levels: { lo: names.slice(1) } }),
    "bad-value",
    '"none"',
  );
  await expectRefusal(
    fit(text, { ...spec, levels: { lo: names, hi: names.toReversed() } }),
    "bad-option",
    "differently",
  );
});

test("categories that the rows cannot support are merged or left out", async () => {
  const model = await fitRanges([
    [1, 1, 2],
    [2, 3, 3],
    [4, 5],
    [5, 5, 4],
    [null, null],
  ]);
  expect(model.response.levels).toEqual(["1", "2 to 3", "5"]);
  expect(codes(model)).toEqual(["rows-dropped", "empty-level", "empty-level"]);
  expectNear((await predict(model, [{ x: 0 }])).estimate, [0.2, 0.3, 0.5], 1e-8);
});

test.each(["newton", "em"])("a category that no row has exactly can vanish: %s", async (method) => {
  const model = await fitRanges(
    [
      [1, 1, 10],
      [1, 2],
      [2, 3],
      [3, 3, 10],
    ],
    { method },
  );
  expect([model.converged, ...codes(model)]).toEqual([true, "boundary"]);
  expectNear((await predict(model, [{ x: 0 }])).estimate, [0.5, 0, 0.5], 1e-6);
});

test("refuses ranges and methods that make no sense", async () => {
  await expectRefusal(
    fitRanges([
      [1, 1],
      [3, 2],
      [3, 3],
    ]),
    "bad-value",
    "row 2",
  );
  await expectRefusal(
    fitRanges([
      [1, 2],
      [2, 3],
    ]),
    "no-variation",
    '"2"',
  );
  await expectRefusal(fit(rows, { ...BASE, formula, method: "slr" }), "bad-option", '"em"');
  await expectRefusal(
    fit(rows, { ...BASE, formula, type: "adjacent", method: "wls" }),
    "bad-option",
    '"em"',
  );
  await expectRefusal(fit(rows, { ...BASE, method: "em" }), "bad-option", '"newton"');
});
