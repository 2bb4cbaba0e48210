import { compare, fit, predict, simulate, summary } from "ogive";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { expectRecovered } from "../../support/recovery.js";
import { codes, estimates, expectRefusal, expectSameFit } from "../../support/results.js";
import { expectClose } from "../variance/jackknife.js";

const QUANTILES = {
  cloglog: (p) => Math.log(-Math.log1p(-p)),
  logit: (p) => Math.log(p / (1 - p)),
};

/** ζ = 0.7 z - 0.2 and α(t) + η = 3 log t + 0.8 x, with looks at about every 0.25. */
function sample(size, link, seed = 1) {
  const random = seededRandom(seed);
  return Array.from({ length: size }, (_, i) => {
    const [x, z] = [random.normal(), i % 2];
    const share = -Math.log(random.uniform()) / Math.exp(0.7 * z - 0.2);
    const event = share < 1 ? Math.exp((QUANTILES[link](share) - 0.8 * x) / 3) : Infinity;
    const [end, phase] = [1 + 14 * random.uniform(), (i % 3) / 12];
    const time = Math.min(event, end);
    const look = (t, ahead = 0) => (3 * (Math.floor((t - phase) * 4) + ahead) + (i % 3)) / 12;
    const [lo, seen] = [Math.max(look(time), 0), look(event, 1) <= end];
    const status = +(event <= end);
    return {
      x,
      z,
      time,
      status,
      lo: seen ? lo : look(end - 1e-9),
      hi: seen ? look(time, 1) : null,
      entry: i % 4 ? 0 : time / 2,
      g: i % 5,
    };
  });
}

const base = { model: "survival", cure: "~ z" };
const exact = "Surv(time, status) ~ x";
const interval = "Interval(lo, hi) ~ x";
const at = async (model, row, options) => (await predict(model, [row], options)).estimate[0];

describe.each([
  ["weibull", "cloglog", exact],
  ["loglogistic", "logit", interval],
  ["spline", "cloglog", exact],
  ["spline", "logit", interval],
  ["step", "logit", exact],
  ["step", "cloglog", interval],
])("%s, %s, %s", (baseline, link, formula) => {
  const spec = { ...base, baseline, link, formula };

  test("it recovers the truth, and its own estimates from its draws", async () => {
    const rows = sample(1000, link);
    const model = JSON.parse(JSON.stringify(await fit(rows, spec)));
    expectRecovered(model, { "location/x": 0.8, "cure/(Intercept)": -0.2, "cure/z": 0.7 });
    expect(codes(model)).toEqual([]);
    expect(summary(model)).toContain("Cured fraction");
    const drawn = await simulate(model, rows);
    const [x, intercept, z] = estimates(model).slice(-3);
    const truth = { "location/x": x, "cure/(Intercept)": intercept, "cure/z": z };
    expectRecovered(await fit(drawn.data, drawn.spec), truth);
    const row = { x: 0, z: 1 };
    expectClose(
      await at(model, row, { times: [14] }),
      await at(model, row, { type: "cured" }),
      1e-3,
    );
  });

  test("a saved fit's predictions give back its likelihood, with strata", async () => {
    const rows = sample(120, link, 2);
    const late = formula.replace("Surv(", "Surv(entry, ");
    const model = await fit(rows, { ...spec, formula: `${late} + strata(g > 1)` });
    let logLik = 0;
    for (const row of rows) {
      const { entry, time, status, lo, hi } = row;
      if (formula === interval) {
        const [before, after] = await at(model, row, { times: [lo, hi ?? lo + 1] });
        logLik += Math.log(hi === null ? before : before - after);
        continue;
      }
      const [entered, before, after] = await at(model, row, {
        times: [entry, time * (1 - 1e-9), time],
      });
      const [hazard] = await at(model, row, { type: "hazard", times: [time] });
      const isLast = !rows.some((one) => one.status && one.g > 1 === row.g > 1 && one.time > time);
      const jumps = baseline === "step" || (baseline === "spline" && isLast);
      logLik += Math.log((status ? (jumps ? before - after : after * hazard) : after) / entered);
    }
    expectClose([logLik], [model.logLik], 1e-7);
  });
});

const rows = sample(300, "cloglog");

test("a Weibull fit is the maximum of the likelihood written out", async () => {
  const model = await fit(rows, { ...base, baseline: "weibull", formula: exact });
  const logLik = ([logLambda, logGamma, beta, intercept, slope]) =>
    rows.reduce((sum, { x, z, time, status }) => {
      const [gamma, zeta] = [Math.exp(logGamma), intercept + slope * z];
      const hazard = Math.exp(logLambda + beta * x) * time ** gamma;
      const logRate = zeta + Math.log((hazard * gamma) / time) - hazard;
      return sum + status * logRate + Math.exp(zeta) * Math.expm1(-hazard);
    }, 0);
  const best = estimates(model);
  expect(logLik(best)).toBeCloseTo(model.logLik, 8);
  for (const j of best.keys()) {
    const moved = (by) => logLik(best.map((value, k) => value + (k === j ? by : 0)));
    expect((moved(1e-5) - moved(-1e-5)) / 2e-5).toBeCloseTo(0, 2);
  }
  const simpler = await fit(rows, { ...base, baseline: "exponential", formula: exact });
  expect((await compare(simpler, model)).df).toBe(1);
});

test("intervals that do not overlap give the fit for exact times", async () => {
  const whole = rows.map((row) => {
    const time = Math.ceil(row.time * 4);
    return { ...row, time, lo: time - row.status, hi: row.status ? time : null };
  });
  const spec = { ...base, link: "probit" };
  const [a, b] = await Promise.all(
    [interval, exact].map((formula) => fit(whole, { ...spec, formula })),
  );
  expectSameFit(a, b, 4);
  for (const type of ["survival", "hazard", "quantile"]) {
    const options = type === "quantile" ? { type, probabilities: [0.3] } : { type };
    const [found, expected] = await Promise.all([a, b].map((m) => predict(m, [rows[1]], options)));
    expectClose(
      [...found.estimate[0], ...found.low[0]],
      [...expected.estimate[0], ...expected.low[0]],
      1e-4,
    );
  }
});

test("a quantile inverts the curve, and has the error that the curve implies", async () => {
  const model = await fit(rows, { ...base, baseline: "weibull", formula: exact });
  const row = [{ x: 0.3, z: 1 }];
  const quantile = await predict(model, row, { type: "quantile", probabilities: [0.4, 0.99] });
  const [time, never] = quantile.estimate[0];
  expect(never).toBeNaN();
  const curve = await predict(model, row, { times: [time] });
  const [hazard] = await at(model, row[0], { type: "hazard", times: [time] });
  expectClose(
    [curve.estimate[0][0], quantile.stdError[0][0]],
    [0.6, curve.stdError[0][0] / (0.6 * hazard)],
    1e-8,
  );
});

test("random effects act on the short term", async () => {
  const spec = { ...base, baseline: "weibull", formula: exact };
  const mixed = await fit(rows, { ...spec, formula: `${exact} + (1 | g)` });
  expect(mixed.logLik).toBeGreaterThan((await fit(rows, spec)).logLik - 1e-6);
  expect(mixed.cured.estimate).toBeCloseTo(0.32, 1);
});

test("one look at each row needs a parametric baseline", async () => {
  const random = seededRandom(4);
  const once = rows.map((row) => {
    const look = 3 * random.uniform();
    const had = row.status && row.time <= look;
    return { ...row, lo: had ? 0 : look, hi: had ? look : null };
  });
  await expectRefusal(fit(once, { ...base, formula: interval }), "no-variation", /parametric/);
  expect((await fit(once, { ...base, formula: interval, baseline: "weibull" })).converged).toBe(
    true,
  );
});

test.each([
  [{ baseline: "spline", spline: { knots: "aic" } }, /does not search/],
  [{ link: "logit", method: "dca" }, /"cloglog"/],
  [{ baseline: "spline", method: "em" }, /"step"/],
])("%j is refused", (options, message) =>
  expectRefusal(fit(rows, { ...base, formula: exact, ...options }), "bad-option", message),
);
