import { fit, predict, summary } from "ogive";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { errorStream, estimatesOf, simulatePanel, specFor } from "./support.js";

const truth = { link: "probit", ar: [0.6], series: 30, length: 5 };
const rows = simulatePanel(truth);

describe("predictions are the shares in a long simulation", () => {
  test.each([
    { link: "logit", ar: [0.7] },
    { link: "cloglog", ar: [0.5, 0.2], cuts: [-3, -1] },
    { link: "cauchit", ar: [0.6, -0.3] },
    { link: "loglog", ar: [0.5], sd: 1 },
  ])("%o", async (given) => {
    const design = { series: 25, length: 8, ...given };
    const more = given.ar.length > 1 ? { serial: { order: 2, particles: 32 } } : {};
    const model = await fit(simulatePanel(design), specFor(design, more));
    const { link, ar, cuts, slope, sd } = estimatesOf(model);
    const random = seededRandom(5);
    const next = errorStream(link, ar, random);
    const draws = 400000;
    const shares = [0, 0, 0];
    for (let k = 0; k < draws; k++) {
      const latent = slope * 0.5 + sd * random.normal() + next();
      shares[Number(latent > cuts[0]) + Number(latent > cuts[1])] += 1 / draws;
    }
    const { estimate } = await predict(JSON.parse(JSON.stringify(model)), [{ x: 0.5 }]);
    shares.forEach((share, k) => {
      expect(estimate[0][k]).toBeCloseTo(share, 2);
    });
  });
});

// With pairs of rows and two categories the model is saturated, but for the two margins being equal.
// So the share of a category has a standard error that needs no model.
test.each(["probit", "logit", "cloglog"])(
  "%s intervals allow for the correlation",
  async (link) => {
    const patterns = [
      [0, 0, 50],
      [0, 1, 8],
      [1, 0, 12],
      [1, 1, 20],
    ];
    const pairs = patterns.flatMap(([a, b, n], id) => [a, b].map((y, t) => ({ id, t, y, n })));
    const model = await fit(pairs, specFor({ link, ar: [0] }, { formula: "y ~ 1", weights: "n" }));
    const share = (50 + 10) / 90;
    const stdError = Math.sqrt(((50 + 20 / 4) / 90 - share ** 2) / 90);
    for (const type of ["probability", "cumulative", "mean"]) {
      const prediction = await predict(model, [{ t: 0 }], { type });
      expect(prediction.estimate[0][0]).toBeCloseTo(type === "mean" ? 1 - share : share, 4);
      expect(prediction.stdError[0][0]).toBeCloseTo(stdError, 4);
    }
  },
);

test("Kendall's tau by lag counts every pair of pairs", async () => {
  const gappy = simulatePanel({ ...truth, seen: 0.7 });
  const model = await fit(gappy, specFor(truth));
  expect(model.serial.kendall.map(({ lag }) => lag)).toEqual([1, 2, 3, 4]);
  for (const { lag, tau, pairs } of model.serial.kendall) {
    const seen = gappy.flatMap((a) =>
      gappy.filter((b) => b.id === a.id && b.t === a.t + lag).map((b) => [a.y, b.y]),
    );
    const signs = seen.flatMap((p) => seen.map((q) => p.map((y, k) => Math.sign(y - q[k]))));
    const sum = (j, k) => signs.reduce((total, sign) => total + sign[j] * sign[k], 0);
    expect(pairs).toBe(seen.length);
    expect(tau).toBeCloseTo(sum(0, 1) / Math.sqrt(sum(0, 0) * sum(1, 1)), 12);
  }
  expect(summary(model)).toMatch(/Latent AR\(1\) over t, in 30 series[\s\S]*Lag 4[\s\S]*ar1/);
});

test("the bound of Kendall's tau is that of R's cor.test", async () => {
  const y = [0, 0, 1, 2, 2, 1, 0, 1, 2, 2, 2, 0, 0, 0, 1, 1, 2, 1, 0, 0];
  const spec = { model: "ordinal", formula: "y ~ 1", link: "probit", time: "t", serial: {} };
  const [{ tau, bound }] = (await fit({ y, t: y.map((_, t) => t) }, spec)).serial.kendall;
  expect((tau / bound) * 1.959964).toBeCloseTo(1.906203, 5);
});

describe("warnings", () => {
  const codesOf = async (data, more) =>
    (await fit(data, specFor(truth, more))).warnings.map(({ code }) => code);

  test.each([
    ["none", rows, []],
    [
      "outcomes that never change",
      rows.map((row) => ({ ...row, y: row.id % 3 })),
      ["not-converged", "boundary"],
    ],
    ["even gaps", rows.map((row) => ({ ...row, t: 2 * row.t })), ["weakly-identified"]],
    [
      "separation",
      rows.map((row) => ({ ...row, x: +(row.y === 2 && row.id < 9) })),
      ["separation"],
    ],
  ])("%s", async (_, data, codes) => {
    expect(await codesOf(data)).toEqual(codes);
  });

  test("a random intercept with three visits", async () => {
    const short = simulatePanel({ ...truth, length: 3, sd: 1 });
    expect(await codesOf(short, { formula: "y ~ x + (1 | id)" })).toContain("weakly-identified");
  });
});

describe("errors", () => {
  const changed = (index, change) => rows.with(index, { ...rows[index], ...change });
  const withColumn = (value) => rows.map((row) => ({ ...row, ...value(row) }));
  const intercept = { formula: "y ~ x + (1 | id)" };

  test.each([
    [changed(6, { t: 1 }), {}, "bad-value", /"t" is 1 twice for id=2, in rows 6 and 7/],
    [rows, { cluster: undefined }, "bad-value", /name their column in "cluster"/],
    [changed(3, { t: 4.5 }), {}, "bad-value", /"t" is not a whole number in row 4/],
    [withColumn(({ t }) => ({ t: `week ${t}` })), {}, "bad-value", /"t"/],
    [withColumn(({ t }) => ({ t: t * 86400 })), {}, "bad-value", /longer steps/],
    [withColumn(({ t }) => ({ t: 2 * t })), { serial: { order: 2 } }, "bad-value", /multiple of 2/],
    [rows, { time: undefined }, "bad-option", /needs the option "time"/],
    [rows, { time: "tt" }, "unknown-column", /"tt"/],
    [rows, { weights: "t" }, "bad-value", /weights differ between rows 1 and 2/],
    [rows, { ...intercept, weights: "id" }, "bad-option", /"weights" do not apply/],
    [rows, { cluster: "x" }, "no-variation", /Every series has one row/],
    [rows, { serial: { order: 5 } }, "no-variation", /Lower the order/],
    [rows.filter(({ t }) => t < 3), intercept, "no-variation", /series of 3 rows/],
    [rows, { serial: { order: 0 } }, "bad-option", /serial\.order/],
    [rows, { serial: { order: 1, particles: 64 } }, "bad-option", /particles/],
    [rows, { serial: { order: 2, particles: 100 } }, "bad-option", /power of two/],
    [rows, { formula: "y ~ x + (1 | t)" }, "bad-option", /changes within a series/],
    [rows, { type: "adjacent" }, "bad-option", /"cumulative"/],
    [rows, { nonParallel: "~ x" }, "bad-option", /nonParallel/],
    [rows, { penalty: "firth" }, "bad-option", /penalty|firth/i],
    [rows, { model: "multinomial" }, "bad-option", /applies to model "ordinal"/],
    [rows, { link: { logarithmic: 50 } }, "bad-option", /at most 10/],
    [rows, { formula: "x ~ 1" }, "too-large", /at most 100 categories/],
  ])("%#", async (data, more, code, message) => {
    await expect(fit(data, specFor(truth, more))).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });
});
