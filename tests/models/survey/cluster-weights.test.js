import { allowed, fit } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { close, expectRefusal, expectSameFit } from "../../support/results.js";

const random = seededRandom(8);
const rows = Array.from({ length: 30 }, (_, id) => {
  const shared = 1.2 * random.normal();
  const halves = [random.normal(), random.normal()];
  return [0, 1, 2, 3, 4, 5].map((visit) => {
    const x = random.normal();
    const eta = x + shared + halves[visit % 2];
    const score = eta + random.logistic();
    const time = -Math.log(random.uniform()) * Math.exp(-eta / 2);
    const y = Number(score > -1) + Number(score > 1);
    return { id, unit: id, visit, half: visit % 2, x, score, time, y, count: 1 + (id % 3) };
  });
}).flat();
const weighted = rows.map((row) => ({ ...row, w: 17.3 * row.count }));
// Each copy is a cluster of its own to the model, and the same one to the survey.
const copies = rows.flatMap((row) =>
  Array.from({ length: row.count }, (_, copy) => ({ ...row, id: `${row.id}.${copy}` })),
);

const gee = { model: "gee", formula: "score ~ x", cluster: "id" };
test.each([
  { model: "ordinal", formula: "y ~ x + (1 | id)" },
  { model: "ordinal", formula: "y ~ x + (1 | id/half)", quadrature: { points: 5 } },
  { model: "survival", baseline: "weibull", formula: "Surv(time) ~ x + (1 | id)" },
  { ...gee, correlation: "exchangeable" },
  { ...gee, correlation: "ar1", time: "visit" },
  { ...gee, formula: "y ~ x", family: "ordinal", correlation: "exchangeable" },
])("a cluster's sampling weight is so many copies of it: %j", async (spec) => {
  const model = await fit(weighted, { ...spec, survey: { weights: "w", cluster: "unit" } });
  const copied = await fit(copies, { ...spec, survey: { cluster: "unit" } });
  expectSameFit(model, copied, 4);
  const spreads = ({ random: effects }) => (effects ?? []).flatMap(({ sd }) => sd);
  expect(spreads(model)).toEqual(close(spreads(copied), 3));
});

test("weights that differ within a cluster are refused, as are those of a shared frailty", async () => {
  const survey = { weights: "time", cluster: "id" };
  const spec = { ...gee, correlation: "exchangeable", survey };
  await expectRefusal(fit(rows, spec), "bad-value", /differs between rows 1 and 2.*"id"/);
  const frail = { model: "cox", formula: "Surv(time) ~ x + (1 | id)" };
  const offered = await allowed({ ...frail, random: { distribution: "gamma" }, survey });
  expect(JSON.stringify(offered.conflicts)).toMatch(/shared frailty/);
});

test("the totals of many clusters over a long baseline are those found row by row", async () => {
  const many = Array.from({ length: 1500 }, (_, i) => {
    const x = random.normal();
    const time = -Math.log(random.uniform()) * Math.exp(-x / 2);
    return { x, time, dead: Number(i % 9 > 0), entry: 0, w: 1 + (i % 4), id: i % 900, h: i % 3 };
  });
  const survey = { weights: "w", cluster: "id", strata: "h" };
  const spec = { model: "cox", formula: "Surv(entry, time, dead) ~ x", survey };
  // One late entrant of next to no weight sends the scores the general way.
  const late = { ...many[0], entry: 0.5, time: 0.6, w: 1e-10 };
  const [quick, general] = [await fit(many, spec), await fit([...many, late], spec)];
  expectSameFit(quick, general, 7);
  expect(quick.baseline.stdError).toEqual(close(general.baseline.stdError, 6));
});
