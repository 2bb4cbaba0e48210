import { compare, fit, kaplanMeier, OgiveError, predict, readTable } from "ogive";
import { describe, expect, test } from "vitest";
import { neverAborted, ROUTES, veteran, WINE_LOG_LIK, WINE_SPEC, wine } from "./support.js";

test("both routes give the same fit", async () => {
  expect(await fit(wine, WINE_SPEC, neverAborted())).toStrictEqual(await fit(wine, WINE_SPEC));
});

test("both routes give the same long arrays, with their nulls and NaNs", async () => {
  const time = Array.from({ length: 1500 }, (_, i) => i + 1);
  const data = { time, status: time.map(() => 1), x: time.map(Math.sin) };
  const results = async (route) => {
    const model = await fit(data, { model: "survival", formula: "Surv(time, status) ~ x" }, route);
    const prediction = await predict(model, { x: [0.5, null] }, {}, route);
    return { model, prediction, ...(await kaplanMeier(data, "Surv(time, status) ~ 1", route)) };
  };
  const direct = await results({});
  expect(direct.curves[0].stdError.at(-1)).toBeNull();
  expect(direct.prediction.estimate[1][1200]).toBeNaN();
  expect(await results(neverAborted())).toStrictEqual(direct);
});

describe.each(ROUTES)("%s", (_, route) => {
  const fitWine = (formula) => fit(wine, { model: "ordinal", formula }, route);

  test("reads a file, keeping its name and leaving its bytes in place", async () => {
    const bytes = new TextEncoder().encode("x;y\n1,5;a\n2,5;b\n");
    const table = await readTable(bytes, { delimiter: ";" }, route);
    expect(table.columns[0].values).toEqual(Float64Array.of(1.5, 2.5));
    expect(bytes).toHaveLength(16);
    expect((await readTable(new File([bytes], "trial.csv"), {}, route)).name).toBe("trial.csv");
  });

  test("reports progress that climbs to the maximum", async () => {
    const reports = [];
    await fit(wine, WINE_SPEC, { ...route, onProgress: (report) => reports.push(report) });
    expect(reports.length).toBeGreaterThan(1);
    expect(reports[0].stage).toMatch(/\w/);
    expect(reports.at(-1).iteration).toBeGreaterThan(reports[0].iteration);
    expect(reports.at(-1).logLik).toBeCloseTo(WINE_LOG_LIK, 4);
  });

  test("rejects with what onProgress throws, and then works", async () => {
    const thrown = new TypeError("from the listener");
    let calls = 0;
    const onProgress = () => {
      calls++;
      throw thrown;
    };
    await expect(fit(wine, WINE_SPEC, { ...route, onProgress })).rejects.toBe(thrown);
    expect((await fit(wine, WINE_SPEC, route)).logLik).toBeCloseTo(WINE_LOG_LIK, 6);
    expect(calls).toBe(1);
  });

  test("takes a call made from onProgress", async () => {
    let inner;
    const onProgress = () => {
      inner ??= fit(wine, WINE_SPEC, route);
    };
    const outer = await fit(wine, WINE_SPEC, { ...route, onProgress });
    expect(await inner).toEqual(outer);
  });

  test("fits the spec as it was at the call", async () => {
    const spec = { ...WINE_SPEC };
    const fits = ["probit", "cloglog"].map((link) =>
      fit(wine, Object.assign(spec, { link }), route),
    );
    const [probit, cloglog] = await Promise.all(fits);
    expect(probit.logLik).toBeCloseTo(-85.76114836, 5);
    expect(cloglog.logLik).toBeCloseTo(-86.63407921, 5);
  });

  test("ignores undefined members and takes a spec behind a proxy", async () => {
    const spec = new Proxy({ ...WINE_SPEC, link: undefined, weights: undefined }, {});
    expect((await fit(wine, spec, route)).logLik).toBeCloseTo(WINE_LOG_LIK, 6);
  });

  test.each([
    ["ordinal", wine, "rating ~ temp * contact", {}],
    ["survival", veteran, "Surv(time, status) ~ log(karno) + celltype", { times: [30, 200] }],
  ])("the %s fit survives JSON", async (model, data, formula, options) => {
    const original = await fit(data, { model, formula }, route);
    const restored = JSON.parse(JSON.stringify(original));
    expect(restored).toEqual(original);
    const prediction = await predict(restored, data, options, route);
    expect(prediction.estimate).toHaveLength(data.rowCount);
    expect(prediction).toEqual(await predict(original, data, options));
  });

  test("takes times as a typed array", async () => {
    const model = await fit(veteran, { model: "survival", formula: "Surv(time, status) ~ karno" });
    const at = (times) => predict(model, [{ karno: 60 }], { times }, route);
    expect(await at(Float64Array.of(30, 90))).toEqual(await at([30, 90]));
  });

  test("compares fits given singly or as a list", async () => {
    const [small, large] = [await fitWine("rating ~ temp"), await fitWine(WINE_SPEC.formula)];
    const comparison = await compare([small, large], {}, route);
    expect(comparison.df).toBe(1);
    expect(comparison.statistic).toBeCloseTo(2 * (large.logLik - small.logLik), 8);
    expect(await compare(small, large)).toEqual(comparison);
    expect(await compare(small, large, { nested: true })).toEqual(comparison);
    expect(await compare(small, large, undefined)).toEqual(comparison);
    expect((await compare(await fitWine("rating ~ 1"), small, large)).models).toHaveLength(3);
  });

  test("takes a formula alone for Kaplan-Meier", async () => {
    const data = { time: [1, 2, 3, 4], status: [1, 0, 1, 0] };
    const formula = "Surv(time, status) ~ 1";
    const result = await kaplanMeier(data, formula, route);
    expect(result.curves[0].estimate).toEqual([0.75, 0.75, 0.375, 0.375]);
    expect(await kaplanMeier(data, { formula }, route)).toEqual(result);
  });

  const circular = { ...WINE_SPEC };
  circular.levels = circular;
  const withSpec = (more) => () => fit(wine, { ...WINE_SPEC, ...more }, route);

  test.each([
    [
      "an unused column misspelt",
      withSpec({ formula: "rating ~ jduge" }),
      "unknown-column",
      /judge/,
    ],
    ["a broken formula", withSpec({ formula: "rating ~ (temp" }), "bad-formula", /never closed/],
    ["an unknown key", withSpec({ lnik: "logit" }), "bad-option", /lnik/],
    ["a function in the spec", withSpec({ link: Math.log }), "bad-option", /spec\.link/],
    ["a Map in the spec", withSpec({ levels: new Map() }), "bad-option", /spec\.levels/],
    ["a circular spec", () => fit(wine, circular, route), "bad-option", /contains itself/],
    ["no spec", () => fit(wine, undefined, route), "bad-option", /required/],
    ["a formula as the spec", () => fit(wine, "rating ~ temp", route), "bad-option", /object/],
    ["no data", () => fit(undefined, WINE_SPEC, route), "bad-value", /data/],
    ["data not awaited", () => fit(Promise.resolve(wine), WINE_SPEC, route), "bad-value", /Await/],
    [
      "a stray call option",
      () => fit(wine, WINE_SPEC, { ...route, link: 1 }),
      "bad-option",
      /link/,
    ],
    ["a wrong listener", () => fit(wine, WINE_SPEC, { onProgress: 1 }), "bad-option", /onProgress/],
    ["a wrong signal", () => fit(wine, WINE_SPEC, { signal: {} }), "bad-option", /AbortSignal/],
    ["something else as a fit", () => predict({}, wine, {}, route), "bad-value", /fit/],
    ["a fit not awaited", () => predict(Promise.resolve(), wine, {}, route), "bad-option", /Await/],
    ["nothing to compare", () => compare([], {}, route), "bad-option", /fits/],
    ["a response to read", () => readTable(new Response("x"), {}, route), "unreadable", /Response/],
    ["an empty file", () => readTable("", {}, route), "unreadable", /empty|no rows/],
  ])("refuses %s, and then works", async (_, call, code, message) => {
    const error = await call().catch((reason) => reason);
    expect(error).toBeInstanceOf(OgiveError);
    expect(error).toMatchObject({ code, message: expect.stringMatching(message) });
    expect((await fit(wine, WINE_SPEC, route)).logLik).toBeCloseTo(WINE_LOG_LIK, 6);
  });
});
