import { compare, fit, kaplanMeier, predict, testParallel } from "ogive";
import { describe, expect, test } from "vitest";
import { codesOf, slopeOf, subjects, sum } from "./data.js";

const rows = subjects(11, 800, { lateEntry: true, followUp: 2 });
const grouped = { formula: "Surv(entry, time, status) ~ x + g", breaks: [0.5, 1, 1.5, 3] };

describe("the discrete hazard model", () => {
  test("is a binary regression on a row for each period at risk", async () => {
    const ends = [0, ...grouped.breaks];
    const periods = rows.flatMap(({ entry, time, status, x, g }) =>
      grouped.breaks
        .map((end, k) => ({ x, g, period: k, y: Number(status === 1 && time <= end) }))
        .filter(({ period: k }) => entry < ends[k + 1] && time > ends[status ? k : k + 1]),
    );
    const binary = await fit(periods, { model: "ordinal", formula: "y ~ x + factor(period) * g" });
    const model = await fit(rows, { model: "discrete-hazard", ...grouped, nonParallel: "~ g" });
    expect(model.logLik).toBeCloseTo(binary.logLik, 7);
    expect(slopeOf(model, "x").stdError).toBeCloseTo(slopeOf(binary, "x").stdError, 6);
    expect(slopeOf(model, "g").category).toBe("0.5");
    expect(slopeOf(model, "g").estimate).toBeCloseTo(slopeOf(binary, "g").estimate, 5);
  });

  test("with cloglog is the step model, in its predictions too", async () => {
    const spec = {
      formula: "Surv(entry, time, status) ~ x + strata(g)",
      link: "cloglog",
      breaks: 0.1,
    };
    const hazard = await fit(rows, { model: "discrete-hazard", ...spec });
    const step = await fit(rows, { model: "survival", ...spec });
    expect(hazard.logLik).toBeCloseTo(step.logLik, 7);
    for (const type of ["survival", "hazard"]) {
      const [a, b] = await Promise.all(
        [hazard, step].map((model) => predict(model, [{ x: 1, g: 1 }], { type, times: [0.3] })),
      );
      expect(a.estimate[0][0]).toBeGreaterThan(0);
      expect(a.low[0][0]).toBeCloseTo(b.low[0][0], 5);
    }
  });

  test("is unchanged by splitting rows, and drops a covariate that only counts periods", async () => {
    const split = rows.flatMap((row) =>
      row.entry < 1 && row.time > 1
        ? [
            { ...row, time: 1, status: 0, late: 0 },
            { ...row, entry: 1, late: 1 },
          ]
        : [{ ...row, late: Number(row.time > 1) }],
    );
    const spec = { model: "discrete-hazard", ...grouped };
    const model = await fit(split, { ...spec, formula: `${spec.formula} + late` });
    expect(codesOf(model)).toEqual(["aliased"]);
    expect(model.logLik).toBeCloseTo((await fit(rows, spec)).logLik, 7);
  });
});

test("a non-parallel factor on the step baseline is a stratum", async () => {
  const spec = { model: "survival", ...grouped };
  const varying = await fit(rows, { ...spec, nonParallel: "~ g" });
  const strata = await fit(rows, { ...spec, formula: "Surv(entry, time, status) ~ x + strata(g)" });
  expect(varying.logLik).toBeCloseTo(strata.logLik, 7);
  const [a, b] = await Promise.all([varying, strata].map((model) => predict(model, [rows[1]])));
  expect(a.high[0][1]).toBeCloseTo(b.high[0][1], 5);
});

test("non-parallel curves that cross are reported", async () => {
  const spec = { model: "survival", formula: "Surv(time, status) ~ x", nonParallel: "~ x" };
  expect(codesOf(await fit(rows, { ...spec, breaks: 0.1 }))).toContain("crossing");
});

describe("testParallel", () => {
  test.each(["survival", "discrete-hazard"])("is near the likelihood ratio: %s", async (model) => {
    const spec = { model, ...grouped };
    const { method, terms } = await testParallel(rows, spec);
    const ratio = await compare(
      await fit(rows, spec),
      await fit(rows, { ...spec, nonParallel: "~ g" }),
    );
    expect(method).toBe("score");
    expect(terms[1]).toMatchObject({ term: "g", df: ratio.df });
    expect(terms[1].statistic / ratio.statistic).toBeCloseTo(1, 0.7);
  });

  test.each([
    { model: "survival" },
    { model: "survival", baseline: "spline" },
    { model: "survival", baseline: "loglogistic" },
    { model: "discrete-hazard" },
  ])("finds the term whose curves cross, and no other: %j", async (spec) => {
    const bent = subjects(12, 500, { followUp: 50 }).map((row) => ({
      ...row,
      time: row.g ? row.time ** 0.5 : row.time,
    }));
    const { method, terms } = await testParallel(bent, {
      ...spec,
      formula: "Surv(time, status) ~ x + g",
    });
    expect(method).toBe("trend score");
    expect(terms[1].pValue).toBeLessThan(1e-6);
    expect(terms[0].pValue).toBeGreaterThan(1e-3);
  });
});

describe("a risk set that empties", () => {
  const early = subjects(13, 60).map((row) => ({ ...row, status: 1, time: row.time % 5 }));
  const late = subjects(14, 60).map((row) => ({ ...row, entry: 10, time: row.time + 10 }));
  const formula = "Surv(entry, time, status) ~ x";

  test.each(["survival", "discrete-hazard"])("splits proportional hazards: %s", async (model) => {
    const whole = await fit([...early, ...late], { model, formula, link: "cloglog" });
    const apart = await fit([...early, ...late], {
      model,
      formula: `${formula} + strata(entry)`,
      link: "cloglog",
    });
    expect(whole.converged).toBe(true);
    expect(whole.logLik).toBeCloseTo(apart.logLik, 7);
    expect(codesOf(whole)).toEqual(["extrapolation", "boundary"]);
  });

  test("ends a Kaplan-Meier curve, with a warning", async () => {
    const result = await kaplanMeier([...early, ...late], "Surv(entry, time, status) ~ 1");
    expect(result.curves[0].estimate.at(-1)).toBe(0);
    expect(codesOf(result)).toContain("boundary");
  });
});

describe("kaplanMeier", () => {
  test("counts a late entrant only after entry", async () => {
    const data = { entry: [0, 0, 1, 2], exit: [1, 3, 2, 4], dead: [1, 1, 1, 0] };
    const [curve] = (await kaplanMeier(data, "Surv(entry, exit, dead) ~ 1")).curves;
    expect(curve.atRisk).toEqual([2, 2, 2, 1]);
    expect(curve.estimate[2]).toBeCloseTo(1 / 8, 12);
  });

  test.each([60, 2000])("meets the conditions of Turnbull's maximum: %d rows", async (count) => {
    const sample = subjects(15, count);
    const { curves, warnings } = await kaplanMeier(sample, "Interval(lo, hi) ~ 1");
    const [{ time, estimate, events }] = curves;
    const alive = (t) => (t === null ? 0 : (estimate[time.findLastIndex((at) => at <= t)] ?? 1));
    const shares = sample.map(({ lo, hi }) => 1 / (alive(lo) - alive(hi)));
    // No time gains from more mass: each has a derivative of at most the number of rows.
    const gain = (t) => sum(shares.filter((_, i) => sample[i].lo < t && t <= (sample[i].hi ?? t)));
    const gains = sample.filter(({ hi }) => hi !== null).map(({ hi }) => gain(hi) / count);
    expect(Math.max(...gains)).toBeCloseTo(1, 4);
    expect(sum(events)).toBeCloseTo(gains.length, 6);
    expect(warnings).toEqual([]);
  });

  test("gives Greenwood's errors for intervals that do not overlap", async () => {
    const days = subjects(16, 200).map((row) => ({ ...row, day: Math.ceil(row.time * 4) }));
    const narrow = days.map(({ day, status }) => ({
      lo: day - status / 2,
      hi: status ? day : null,
    }));
    const [exact] = (await kaplanMeier(days, "Surv(day, status) ~ 1")).curves;
    const [turnbull] = (await kaplanMeier(narrow, "Interval(lo, hi) ~ 1")).curves;
    for (const key of ["estimate", "stdError", "atRisk", "censored"]) {
      expect(turnbull[key][4]).toBeCloseTo(exact[key][4], 6);
    }
  });
});

test("a random intercept among entrants is the same in the step and hazard models", async () => {
  const sites = rows.map((row, i) => ({ ...row, site: `${row.g}-${i % 20}` }));
  const spec = {
    ...grouped,
    formula: "Surv(entry, time, status) ~ x + (1 | site)",
    link: "cloglog",
  };
  const hazard = await fit(sites, { model: "discrete-hazard", ...spec });
  const step = await fit(sites, {
    model: "survival",
    ...spec,
    random: { truncation: "conditional" },
  });
  expect(hazard.random[0].sd[0]).toBeGreaterThan(0.05);
  expect(step.logLik).toBeCloseTo(hazard.logLik, 5);
});
