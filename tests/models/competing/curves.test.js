import { cumulativeIncidence, kaplanMeier } from "ogive";
import { expect, test } from "vitest";
import { close, codes, expectRefusal } from "../../support/results.js";
import { competing, data, peers, rowsOf, times } from "./support.js";

const formula = "Surv(time, cause == 1) ~ arm";
const late = "Surv(entry, time, cause == 1) ~ arm";
const stratified = `${formula} + strata(site)`;

test.each([
  ["logRank", { formula }],
  ["logRankStrata", { formula: stratified, weights: "w" }],
])("%s agrees with survdiff", async (name, spec) => {
  const { test: found } = await kaplanMeier(data, spec);
  expect(found).toMatchObject({ method: "log-rank", df: 2 });
  expect(found.statistic).toBeCloseTo(peers[name].statistic, 7);
  expect(found.groups.map(({ expected }) => expected)).toEqual(close(peers[name].expected, 7));
});

test("with late entry, the log-rank test is Cox's score test", async () => {
  const { test: found } = await kaplanMeier(data, "Surv(entry, exact, cause == 1) ~ arm");
  expect(found.statistic).toBeCloseTo(peers.logRankEntry, 7);
});

test("a group that is never at risk of an event adds no degree of freedom", async () => {
  for (const arm of ["0", "z"]) {
    const rows = [...rowsOf(data), { time: 0.5, cause: 0, arm }];
    const { test: found } = await kaplanMeier(rows, formula);
    expect([found.df, found.statistic]).toEqual(close([2, peers.logRank.statistic], 7));
  }
});

test("there is no test without groups to compare", async () => {
  for (const right of ["1", "strata(site)", "site + strata(I(site == 'north'))"]) {
    expect((await kaplanMeier(data, `Surv(time, cause == 1) ~ ${right}`)).test).toBeUndefined();
  }
});

test.each([
  ["means", { formula, weights: "w" }],
  ["meansEntry", { formula: late }],
])("restricted %s agree with survfit", async (name, spec) => {
  const { curves, differences } = await kaplanMeier(data, { ...spec, restrictedMean: 8 });
  const { estimate, stdError } = peers[name];
  expect(curves.map((one) => one.restrictedMean.estimate)).toEqual(close(estimate, 7));
  expect(curves.map((one) => one.restrictedMean.stdError)).toEqual(close(stdError, 7));
  expect(differences[1]).toMatchObject({
    label: "arm=c",
    reference: "arm=a",
    estimate: expect.closeTo(estimate[2] - estimate[0], 7),
    stdError: expect.closeTo(Math.hypot(stdError[2], stdError[0]), 7),
  });
});

test("means are compared within strata", async () => {
  const { differences } = await kaplanMeier(data, { formula: stratified, restrictedMean: 4 });
  expect(differences).toHaveLength(4);
  for (const { label, reference } of differences) {
    expect(reference).toBe(label.replace(/arm=./, "arm=a"));
  }
});

test("a horizon past follow-up is warned of, unless the curve has reached zero", async () => {
  const spec = { formula: "Surv(t, s) ~ 1", restrictedMean: 5 };
  expect(codes(await kaplanMeier({ t: [1, 2], s: [1, 0] }, spec))).toEqual(["extrapolation"]);
  const ended = await kaplanMeier({ t: [1, 2], s: [1, 1] }, spec);
  expect([codes(ended), ended.curves[0].restrictedMean.estimate]).toEqual([[], 1.5]);
});

test.each([
  ["risks", { formula, weights: "w" }, 7],
  // R's errors are by the infinitesimal jackknife, which late entry sets a little apart.
  ["risksEntry", { formula: late }, 1],
])("%s agree with survfit's Aalen-Johansen estimates", async (name, spec, digits) => {
  const { curves } = await cumulativeIncidence(data, {
    ...spec,
    competing,
    times,
    restrictedMean: 8,
  });
  const all = (key) => curves.flatMap(({ at }) => at[key]);
  expect(all("estimate")).toEqual(close(peers[name].estimate, 7));
  expect(all("stdError")).toEqual(close(peers[name].stdError, digits));
  expect(all("high")).toEqual(close(peers[name].high, digits));
  expect(curves.map((one) => one.restrictedMean.estimate)).toEqual(close(peers[name].lost, 7));
});

test.each([
  ["gray", { formula: "Surv(exact, cause == 1) ~ arm" }],
  ["grayTies", { formula: stratified, weights: "w" }],
])("%s agrees with cuminc", async (name, spec) => {
  const { test: found } = await cumulativeIncidence(data, { ...spec, competing });
  expect(found).toMatchObject({ method: "gray", df: 2 });
  expect(found.statistic).toBeCloseTo(peers[name], 6);
});

test("the risks of the two causes and survival add up to one", async () => {
  const at = async (call, event, more) =>
    (await call(data, { formula: `Surv(entry, time, ${event}) ~ 1`, times, ...more })).curves[0].at;
  const first = await at(cumulativeIncidence, "cause == 1", { competing });
  const second = await at(cumulativeIncidence, competing, { competing: "cause == 1" });
  const free = await at(kaplanMeier, "cause > 0");
  const totals = times.map((_, k) => first.estimate[k] + second.estimate[k] + free.estimate[k]);
  expect(totals).toEqual(close([1, 1, 1], 12));
  expect(first.atRisk).toEqual(free.atRisk);
});

test("incidence starts at zero, and is unknown past follow-up while anyone is left", async () => {
  const { curves } = await cumulativeIncidence(
    { t: [1, 2, 1, 2], cause: [1, 2, 1, 0], g: [1, 1, 2, 2] },
    { formula: "Surv(t, cause == 1) ~ g", competing, times: [0, 1, 9] },
  );
  expect(curves.map(({ at }) => at.estimate)).toEqual([
    [0, 0.5, 0.5],
    [0, 0.5, null],
  ]);
  expect(curves[0].at.high[0]).toBe(0);
});

test.each([
  [{ competing: "cause > 0" }, "bad-value", /cause == 1.*cause > 0.*rows \d+/],
  [{ competing: "cause == 3" }, "no-variation", /No row passes/],
  [{ competing: "cause" }, "bad-value", /neither 0 nor 1 in rows/],
  [{ competing: "cause ==" }, "bad-option", /must be a test/],
  [{}, "bad-option", /competing/],
  [{ competing, formula: "Interval(entry, time) ~ 1" }, "bad-formula", /Surv\(time, event\)/],
  [{ competing, restrictedMean: 0 }, "bad-option", /restrictedMean/],
])("cumulativeIncidence refuses %j", (spec, code, pattern) =>
  expectRefusal(cumulativeIncidence(data, { formula, ...spec }), code, pattern),
);

test("kaplanMeier points to cumulativeIncidence", () =>
  expectRefusal(kaplanMeier(data, { formula, competing }), "bad-option", /cumulativeIncidence/));
