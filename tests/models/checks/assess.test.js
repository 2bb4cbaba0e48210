// tests/reference holds the comparisons with R. These are direct calculations, and properties.
import { assess, coarsen, fit, predict, prepare } from "ogive";
import { describe, expect, test } from "vitest";
import { close, codes, expectRefusal } from "../../support/results.js";
import { COX, cohort, MODELS, ORDINAL, sum } from "./support.js";

const [rows, others] = [cohort(150), cohort(400, 2)];
const cox = await fit(rows, COX);

test.each(Object.entries(MODELS))("%s: predicts new rows", async (_, spec) => {
  const model = await fit(rows, spec);
  const found = await assess(JSON.parse(JSON.stringify(model)), others);
  expect(found.concordance.low).toBeGreaterThan(0.55);
  const { slope } = (await assess(model, rows)).calibration;
  const isExact = slope.method === "refit" && spec.model !== "gee";
  expect(Math.abs(slope.estimate - 1)).toBeLessThan(isExact ? 1e-4 : slope.stdError);
  if (found.event === "mean") return;

  // Many rows share a grid of the law, which must give each its own prediction.
  const { event, columns } = found;
  const options = {
    ...(model.random.length > 0 && { effects: "population" }),
    ...(event === "by" && { times: columns, type: spec.competing ? "incidence" : "cumulative" }),
    ...(event === "at-least" && { values: columns.map((at) => at - 1e-7), type: "exceedance" }),
  };
  if (spec === MODELS.cox || (event === "at-least" && spec.type)) return;
  const { estimate } = await predict(model, others, options);
  const means = columns.map((_, k) => sum(estimate.map((row) => row[k])) / others.length);
  expect(found.calibration.inTheLarge.expected).toEqual(close(means, 6));
});

test("concordance compares the intervals that do not overlap", async () => {
  const model = await fit(rows, MODELS["interval-censored"]);
  const scores = (await predict(model, rows, { type: "linear" })).estimate.flat();
  const pairs = rows.flatMap(({ hi }, i) =>
    rows.flatMap(({ lo }, j) => (hi !== null && hi <= lo ? Number(scores[i] > scores[j]) : [])),
  );
  const { concordance, calibration } = await assess(model, rows);
  expect(concordance.estimate).toBeCloseTo(sum(pairs) / pairs.length, 12);
  expect(calibration.slope.estimate).toBeCloseTo(1, 4);
});

const FEW = { times: [3], thresholds: [0.3], bins: 1 };
const measuresOf = ({ concordance, calibration, brier, netBenefit }, part) =>
  [concordance, calibration.inTheLarge, calibration.intercept, calibration.points[0]]
    .concat([brier, brier.null, brier.scaled, netBenefit])
    .flatMap((measure) => [measure[part]].flat(2));

test.each([
  ["censoring and ties", { formula: "Surv(period, status) ~ x" }],
  [
    "late entry and competing events",
    {
      formula: "Surv(entry, period, cause == 1) ~ x",
      competing: "cause == 2",
      hazard: "subdistribution",
    },
  ],
])("errors follow from each weight's effect, with %s", async (_, more) => {
  const model = await fit(rows, { ...COX, ...more, weights: "count" });
  const some = others.slice(0, 30);
  const found = await assess(model, some, FEW);
  const variances = measuresOf(found, "estimate").fill(0);
  for (const row of some) {
    const nudged = some.map((one) => (one === row ? { ...row, count: row.count + 1e-5 } : one));
    const moved = measuresOf(await assess(model, nudged, FEW), "estimate");
    for (const [k, before] of measuresOf(found, "estimate").entries())
      variances[k] += row.count * ((moved[k] - before) / 1e-5) ** 2;
  }
  expect(measuresOf(found, "stdError")).toEqual(close(variances.map(Math.sqrt), 4));
});

test("splitting follow-up changes nothing", async () => {
  const people = others.map((row, id) => ({ ...row, id, entry: 0 }));
  const pieces = people.flatMap((row) =>
    row.time > 2
      ? [
          { ...row, time: 2, status: 0 },
          { ...row, entry: 2 },
        ]
      : row,
  );
  const model = await fit(people, { ...MODELS.cox, cluster: "id" });
  const [whole, split] = await Promise.all(
    [people, pieces].map((data) => assess(model, data, FEW)),
  );
  for (const part of ["estimate", "stdError"]) {
    const same = ({ concordance, brier, netBenefit }) =>
      [concordance, brier, netBenefit].flatMap((one) => [one[part]].flat(2));
    expect(same(split)).toEqual(close(same(whole), 9));
  }
});

test("no group of the plot is small enough to show a row", async () => {
  const { points } = (await assess(cox, others.slice(0, 35), { bins: 20 })).calibration;
  expect(points[0].count).toEqual([12, 12, 11]);
});

describe("optimism", () => {
  const noisy = rows.map((row, i) => ({ ...row, noise: Math.sin(i * i) }));
  const optimismOf = async (spec, optimism) => {
    const { concordance } = await assess(await fit(noisy, spec), noisy, { optimism });
    return concordance.estimate - concordance.corrected;
  };

  test("includes that of the search for knots", async () => {
    const spec = { model: "ordinal", formula: "y ~ x + s(noise, degree = 1, candidates = 5)" };
    const { knots } = (await fit(noisy, spec)).smooths[0];
    const fixed = { ...spec, formula: `y ~ x + s(noise, degree = 1, knots = c(${knots}))` };
    expect(await optimismOf(spec, 20)).toBeGreaterThan((await optimismOf(fixed, 20)) + 0.002);
  });

  test("corrects every measure, alike on any number of workers", async () => {
    const options = { ...FEW, optimism: 30, seed: 3 };
    const found = await assess(cox, rows, options);
    expect(measuresOf(found, "corrected").every(Number.isFinite)).toBe(true);
    expect(found.brier.corrected[0]).toBeGreaterThan(found.brier.estimate[0]);
    const call = { signal: new AbortController().signal };
    expect(await assess(cox, rows, options, call)).toEqual(found);
  });

  test.each([
    ["clusters", MODELS.mixed],
    ["a survey", { ...COX, survey: { weights: "count", cluster: "g" }, subset: "g > 2" }],
  ])("resamples %s", async (_, spec) => {
    expect(Math.abs(await optimismOf(spec, 6))).toBeLessThan(0.04);
  });

  test("counts the resamples that fail", async () => {
    const rare = rows.map((row, i) => ({ ...row, z: i < 2 ? "rare" : `arm ${row.z}` }));
    const found = await assess(await fit(rare, COX), rare, { optimism: 30 });
    expect(found.optimism.failed).toBeGreaterThan(0);
    expect(codes(found)).toEqual(["failed-replicates"]);
  });

  test("is refused for new rows", () =>
    expectRefusal(
      assess(cox, others, { optimism: 5 }),
      "bad-option",
      /rows that the model was fitted to/,
    ));
});

describe("another file", () => {
  const changed = (change) => others.map((row) => ({ ...row, ...change(row) }));

  test.each([
    ["a missing column", COX, ({ x: _, ...row }) => row, "unknown-column", /"x"/],
    [
      "an unseen level",
      { ...COX, levels: { z: [0, 1] } },
      (row) => ({ ...row, z: 2 * row.z }),
      "bad-value",
      /"z" has a level/,
    ],
    [
      "shifted categories",
      ORDINAL,
      (row) => ({ ...row, y: row.y + 1 }),
      "bad-value",
      /"y" has a level/,
    ],
    [
      "no events",
      COX,
      (row) => ({ ...row, status: 0 }),
      "no-variation",
      /which value means an event/,
    ],
  ])("is refused for %s", async (_, spec, change, code, pattern) =>
    expectRefusal(assess(await fit(rows, spec), others.map(change)), code, pattern),
  );

  test.each([
    ["time in other units", ({ time }) => ({ time: time / 12 }), "suspect-outcome"],
    ["a reversed status", ({ status }) => ({ status: 1 - status }), "suspect-outcome"],
    ["nothing but events", () => ({ status: 1 }), "suspect-outcome"],
    ["a predictor in other units", ({ x }) => ({ x: 10 * x }), "extrapolation"],
  ])("is warned of for %s", async (_, change, code) => {
    expect(codes(await assess(cox, changed(change), { times: [1] }))).toContain(code);
  });

  test("has no measure past its follow-up", async () => {
    const ended = changed(({ time, status }) => ({
      time: Math.min(time, 5),
      status: time < 5 ? status : 0,
    }));
    const found = await assess(cox, ended, { times: [4, 5, 99] });
    expect(found.brier.estimate).toEqual([expect.any(Number), null, null]);
    expect(new Set(codes(found))).toEqual(new Set(["extrapolation", "past-follow-up"]));
  });

  test("keeps to the fit's subset unless told, and does without its columns", async () => {
    const model = await fit(rows, { ...COX, subset: "g < 20", weights: "count" });
    const count = async (options) => (await assess(model, others, options)).rows;
    expect([
      await count(),
      await count({ subset: "g >= 20" }),
      await count({ subset: false }),
    ]).toEqual([100, 300, 400]);
    const bare = await assess(
      model,
      others.map(({ g: _, count: __, ...row }) => row),
    );
    expect([bare.nobs, ...codes(bare)]).toEqual([400, "assumed", "assumed"]);
  });

  test("leaves out a level that only the fit's dropped rows had", async () => {
    const data = await prepare(rows, [
      { derive: "arm", as: 'ifelse(is.na(gappy), "c", ifelse(z == 1, "a", "b"))' },
    ]);
    const model = await fit(data, { ...ORDINAL, formula: "y ~ gappy + arm" });
    expect((await assess(model, data)).rows).toBe(model.rows.used);
  });
});

describe("a coarse copy", () => {
  const near = (found) => close(measuresOf(found, "estimate"), 6);

  test.each(["cox", "mixed", "frailty", "cure", "interval-censored", "Fine and Gray"])(
    "%s: is judged as the whole fit is",
    async (name) => {
      const model = await fit(rows, MODELS[name]);
      const found = await assess((await coarsen(model)).fit, others);
      const whole = await assess(
        model,
        others,
        found.event === "by" ? { times: found.columns } : {},
      );
      expect(measuresOf(found, "estimate")).toEqual(near(whole));
    },
  );

  test("of a measurement gives the risk above each value that it kept", async () => {
    const model = await fit(rows, MODELS.continuous);
    const found = await assess((await coarsen(model, { at: [0, 1] })).fit, others, {
      categories: [1],
    });
    expect(found).toMatchObject({ event: "above", columns: [1] });
    const whole = await assess(model, others, { categories: [1] });
    expect(measuresOf(found, "estimate")).toEqual(near(whole));
  });

  test("refuses a time that it did not keep", async () => {
    const { fit: copy } = await coarsen(cox, { at: [2, 4] });
    await expectRefusal(assess(copy, others, { times: [3] }), "bad-option", /only at 2, 4\./);
  });
});
