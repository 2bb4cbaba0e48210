import { fit, predict } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { close, codes, expectSameFit } from "../../support/results.js";

// A factor with this many levels is packed. Its indicators, given as columns, are not.
const LEVELS = 14;
const random = seededRandom(4);
const others = Array.from({ length: LEVELS - 1 }, (_, k) => k + 1);
const rows = Array.from({ length: 701 }, (_, i) => {
  const [x, v, site] = [random.normal(), 1 + random.uniform(), i % LEVELS];
  const score = 0.5 * x + Math.sin(site) / 2 + random.logistic();
  const time = Math.exp(-score / 2);
  return {
    ...{ x, v, site, score, time, w: 1 + (i % 3), ward: i % 41, arm: i % 5 },
    ...Object.fromEntries(others.map((k) => [`d${k}`, +(site === k)])),
    y: [-1, 0.5].filter((cut) => score > cut).length,
    status: +(random.uniform() < 0.7),
    entry: i % 2 ? 0 : time * random.uniform(),
    week: Math.min(Math.ceil(4 * time), 8),
    day: Math.ceil(200 * time),
  };
});
const SITE = "factor(site)";
const INDICATORS = `(${others.map((k) => `d${k}`).join(" + ")})`;
const written = (spec, site) => JSON.parse(JSON.stringify(spec).replaceAll("SITE", site));

test.each([
  { model: "ordinal", formula: "y ~ x + SITE + v", weights: "w" },
  { model: "ordinal", formula: "y ~ v + SITE + v:SITE", cluster: "ward" },
  { model: "ordinal", formula: "y ~ x + SITE", type: "adjacent", nonParallel: "~ SITE" },
  { model: "ordinal", formula: "y ~ x + SITE", scale: "~ SITE" },
  { model: "ordinal", formula: "y ~ SITE + x", penalty: "firth" },
  { model: "ordinal", formula: "y ~ x + SITE + (1 | ward)" },
  { model: "multinomial", formula: "y ~ SITE + x" },
  { model: "censored", formula: "Surv(time, status) ~ SITE + x", scale: "~ SITE" },
  { model: "survival", formula: "Surv(time, status) ~ SITE + x", baseline: "spline" },
  { model: "discrete-hazard", formula: "Surv(week, status) ~ x + SITE" },
  { model: "cox", formula: "Surv(time, status) ~ x + SITE + v + strata(arm)" },
  { model: "cox", formula: "Surv(entry, time, status) ~ SITE + x", cluster: "ward" },
  { model: "cox", formula: "Surv(day, status) ~ SITE", weights: "w" },
  { model: "gee", formula: "score ~ x + SITE", cluster: "ward", correlation: "exchangeable" },
])("a factor of many levels fits as its indicators do: %j", async (spec) => {
  const packed = await fit(rows, written(spec, SITE));
  const plain = await fit(rows, written(spec, INDICATORS));
  expect(packed.converged).toBe(true);
  expectSameFit(packed, plain, 4);
});

test("its predictions are those of the indicators, and missing where it is", async () => {
  const spec = { model: "ordinal", formula: "y ~ v + SITE + v:SITE" };
  const fresh = rows.slice(0, LEVELS);
  const packed = await fit(rows, written(spec, SITE));
  const found = await predict(packed, [...fresh, { v: 1, site: null }, { v: null, site: 0 }]);
  const expected = await predict(await fit(rows, written(spec, INDICATORS)), fresh);
  expect(found.low.slice(0, LEVELS).flat()).toEqual(close(expected.low.flat()));
  expect(found.estimate.slice(LEVELS).flat().some(Number.isFinite)).toBe(false);
});

test("a level that an earlier column repeats is dropped from among the others", async () => {
  const spec = { model: "ordinal", formula: "y ~ d5 + SITE" };
  const packed = await fit(rows, written(spec, SITE));
  expect(codes(packed)).toEqual(["aliased"]);
  expectSameFit(packed, await fit(rows, written(spec, INDICATORS)));
  const complete = rows.map((row) => ({ ...row, first: +(row.site === 0) }));
  const { warnings } = await fit(complete, { model: "ordinal", formula: `y ~ first + ${SITE}` });
  expect(warnings[0].message).toMatch(/site.*=13. was left out/);
});
