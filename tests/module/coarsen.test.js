import { coarsen, fit, predict } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../support/random.js";

/** Every time, value and predictor is a long decimal, so that a copy of one cannot be there by chance. */
function cohort(size) {
  const { uniform } = seededRandom(7);
  return Array.from({ length: size }, (_, row) => {
    const [x, arm] = [20 + 60 * uniform(), "ab"[row % 2]];
    const shift = 0.02 * (x - 50) + 0.5 * (row % 2) + 0.3 * ((row % 12) % 5) - 0.6;
    const [own, rival, end] = [
      (-100 * Math.log(uniform())) / Math.exp(shift),
      -200 * Math.log(uniform()),
      400 * uniform(),
    ];
    const time = Math.min(own, rival, end);
    const y = shift + Math.log(1 / uniform() - 1);
    const cause = time === own ? "ill" : time === rival ? "dead" : "none";
    return {
      ...{
        time,
        cause,
        x,
        arm,
        y,
        status: Number(time === own),
        early: Number(time === own && time < 120),
      },
      ...{
        site: `clinic-${row % 12}`,
        grade: 1 + (y > -1) + (y > 1),
        gappy: row % 9 === 0 ? null : x + 9 * uniform(),
      },
    };
  });
}

const rows = cohort(260);
const NEW = [
  { x: 31, arm: "a", gappy: 40 },
  { x: 72, arm: "b", gappy: 60 },
];
const time = "Surv(time, status) ~ x + arm";
const competing = { formula: 'Surv(time, cause == "ill") ~ x + arm', competing: 'cause == "dead"' };

const SPECS = [
  { model: "cox", formula: time },
  { model: "cox", formula: time, cluster: "site", subset: 'site != "clinic-3"' },
  { model: "cox", formula: "Surv(time, status) ~ x + strata(arm)" },
  { model: "cox", formula: time, nonParallel: "~ x", breaks: [45] },
  { model: "cox", formula: `${time} + (1 | site)`, random: { distribution: "gamma" } },
  { model: "cox", formula: `${time} + gappy`, missing: "impute", imputations: 3 },
  { model: "cox", ...competing, hazard: "subdistribution" },
  { model: "survival", formula: time },
  { model: "survival", formula: time, breaks: 50, nonParallel: "~ x" },
  { model: "survival", formula: "Surv(time, early) ~ x", cure: "~ arm" },
  { model: "survival", formula: `${time} + (1 | site)`, baseline: "weibull" },
  { model: "survival", formula: `${time} + gappy`, baseline: "exponential", missing: "model" },
  { model: "survival", ...competing, baseline: "lognormal" },
  { model: "discrete-hazard", ...competing, breaks: 50 },
  { model: "ordinal", formula: "y ~ x * arm" },
  { model: "ordinal", formula: "y ~ arm + x", scale: "~ gappy", variance: "sandwich" },
  {
    model: "ordinal",
    formula: "grade ~ arm + (1 + x | site)",
    nonParallel: "~ x",
    quadrature: { points: 1 },
  },
  { model: "multinomial", formula: "grade ~ x + arm" },
  { model: "censored", formula: time, distribution: "weibull", scale: "~ x" },
  { model: "gee", formula: "y ~ x + arm", cluster: "site" },
  { model: "gee", formula: "status ~ x + arm", cluster: "site", family: "binomial" },
];

const optionsOf = ({ type, at, fit: { random } }) => ({
  type,
  ...(at && { [type === "exceedance" ? "values" : "times"]: at.slice(0, 6) }),
  ...(random.length > 0 && { effects: "population" }),
});

async function gapTo(whole, coarse) {
  const [expected, actual] = await Promise.all(
    [whole, coarse.fit].map((one) => predict(one, NEW, optionsOf(coarse))),
  );
  const gaps = ["estimate", "stdError", "low", "high"].flatMap((key) =>
    expected[key]
      .flat()
      .map((value, k) => Math.abs(actual[key].flat()[k] - value) / Math.max(1, Math.abs(value))),
  );
  return Math.max(...gaps);
}

/** The cells of the data that a fit states, or that follow from a centre and a scale of it. */
function cellsIn(model) {
  const numbers = [];
  const text = JSON.stringify(model, (_, value) => {
    const spread = value?.scale ?? value?.reach;
    if (value?.centre !== undefined)
      for (const end of [value.centre - spread, value.centre + spread])
        numbers.push(end, Math.exp(end));
    return value;
  });
  numbers.push(...text.match(/-?\d+\.\d{6,}/g).map(Number));
  const stated = new Set(numbers.map((number) => number.toPrecision(9)));
  const cells = rows.flatMap(({ time, x, y, gappy }) => [time, x, y, gappy ?? Number.NaN]);
  return [
    ...cells.filter((cell) => !Number.isNaN(cell) && stated.has(cell.toPrecision(9))),
    ...(text.match(/clinic-\d+/g) ?? []),
  ];
}

test.each(SPECS)("%j predicts exactly, and holds no cell", async (spec) => {
  const whole = await fit(rows, spec);
  const coarse = await coarsen(whole);
  expect(coarse.error).toBe(0);
  expect(await gapTo(whole, coarse)).toBeLessThan(1e-8);
  expect(cellsIn(whole).length).toBeGreaterThan(0);
  expect(cellsIn(coarse.fit)).toEqual([]);
  expect(JSON.stringify(coarse.fit)).not.toMatch(/"rows":\[/);
});

test("each step that is left stands for five events or more", async () => {
  const { at, fit: coarse } = await coarsen(await fit(rows, SPECS[0]));
  const eventsBy = (end = 0) => rows.filter((row) => row.status === 1 && row.time <= end).length;
  const jumps = (await predict(coarse, NEW, { type: "hazard" })).columns;
  expect(jumps.length).toBeGreaterThan(5);
  for (const [k, jump] of jumps.entries()) {
    expect(at).toContain(jump);
    expect(eventsBy(jump) - eventsBy(jumps[k - 1])).toBeGreaterThanOrEqual(5);
  }
});

test.each([{ model: "cox" }, { model: "cox", ties: "breslow" }, { model: "survival" }])(
  "the causes of %j take turns, and the error is as stated",
  async (options) => {
    const whole = await fit(rows, { ...competing, ...options });
    const coarse = await coarsen(whole);
    expect(coarse.error).toBeGreaterThan(0);
    expect(await gapTo(whole, coarse)).toBeLessThan(Math.min(0.01, 2 * coarse.error));
    expect(cellsIn(coarse.fit)).toEqual([]);
  },
);

test("the times can be chosen, and one with too few events is left out", async () => {
  const whole = await fit(rows, SPECS[0]);
  const first = Math.min(...rows.filter(({ status }) => status).map((row) => row.time));
  const coarse = await coarsen(whole, { at: [182.5, first + 1e-6, 30, 9000] });
  expect(coarse.at).toEqual([30, 182.5]);
  expect(await gapTo(whole, coarse)).toBeLessThan(1e-8);
  await expect(coarsen(whole, { at: [9000] })).rejects.toThrow("No time within follow-up");
  await expect(coarsen(whole, { times: [30] })).rejects.toThrow('no option "times"');
});

test("hazards that cannot be merged are refused, with advice that works", async () => {
  const spec = { model: "discrete-hazard", formula: time };
  await expect(coarsen(await fit(rows, spec))).rejects.toThrow(/periods with "breaks"/);
  expect((await coarsen(await fit(rows, { ...spec, breaks: 50 }))).at.slice(0, 2)).toEqual([
    50, 100,
  ]);
});
