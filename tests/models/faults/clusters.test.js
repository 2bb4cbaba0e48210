import { fit } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { codes, expectRefusal, expectSameFit } from "../../support/results.js";
import { lifetimes, PLAIN, slope, times } from "./support.js";

function panel(large, { normal }) {
  const sizes = [...Array(38).fill(5), large, large];
  return sizes.flatMap((size, id) => times(size, (t) => ({ id, t, x: id % 2, y: normal() })));
}
const gee = { model: "gee", formula: "y ~ x", cluster: "id" };

test("an exchangeable gee keeps its size when a few clusters are large", async () => {
  const random = seededRandom(1);
  let rejected = 0;
  for (let run = 0; run < 150; run++) {
    const model = await fit(panel(60, random), { ...gee, correlation: "exchangeable" });
    rejected += slope(model).pValue < 0.05;
  }
  expect(rejected).toBeLessThan(23);
});

test("one large cluster may not take over its arm", async () => {
  const { normal } = seededRandom(5);
  const id = [...Array(60).fill(3), 40].flatMap((size, cluster) => Array(size).fill(cluster));
  let rejected = 0;
  for (let run = 0; run < 300; run++) {
    const data = { id, x: id.map((cluster) => cluster % 2), y: id.map(normal) };
    rejected += slope(await fit(data, { ...gee, correlation: "exchangeable" })).pValue < 0.05;
  }
  expect(rejected).toBeLessThan(27);
});

test.each([
  [60, { correlation: "exchangeable" }],
  [
    30,
    { correlation: "exchangeable", family: "ordinal", formula: "I((y > -0.5) + (y > 0.5)) ~ x" },
  ],
  [10, { correlation: "unstructured", time: "t" }],
])("a fit that falls back is that of independence: %i, %j", async (large, options) => {
  const random = seededRandom(2);
  let fallen = 0;
  for (let run = 0; run < 12 && fallen === 0; run++) {
    const rows = panel(large, random);
    const model = await fit(rows, { ...gee, ...options });
    if (!model.warnings.some(({ message }) => /independence was used/.test(message))) continue;
    expectSameFit(model, await fit(rows, { ...gee, ...options, correlation: "independence" }), 4);
    fallen++;
  }
  expect(fallen).toBe(1);
});

test.each([
  { model: "cox", formula: PLAIN, cluster: "id" },
  { model: "gee", formula: "time ~ x", cluster: "id" },
  { model: "ordinal", formula: "status ~ x + (1 | id)", variance: "sandwich" },
])("one cluster with most of the weight counts as few: %j", async (spec) => {
  const rows = lifetimes(200).map((row) => ({ ...row, w: row.id === 0 ? 50 : 1 }));
  expect(codes(await fit(rows, spec))).not.toContain("few-clusters");
  expect(codes(await fit(rows, { ...spec, weights: "w" }))).toContain("few-clusters");
});

test.each([
  { model: "cox" },
  { model: "discrete-hazard" },
  { model: "survival" },
  { model: "survival", baseline: "spline" },
  { model: "survival", cure: "~ 1" },
])("a stratum for each row is refused by name: %j", async (spec) => {
  const call = fit(lifetimes(25), { ...spec, formula: `${PLAIN} + strata(id)` });
  await expectRefusal(call, "no-variation", /strata\(\) of "id"/);
});
