import { coarsen, fit, kaplanMeier, predict } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { expectRefusal } from "../../support/results.js";

function people(count) {
  const random = seededRandom(8);
  const column = (value) => Float64Array.from({ length: count }, (_, i) => value(i));
  const [x, v] = [column(random.normal), column(random.normal)];
  const time = column((i) => Math.exp(-(x[i] + random.logistic()) / 2));
  const blur = (i) => (i % 2) * random.uniform();
  return {
    ...{ x, v, time, status: column((i) => +(i % 10 > 0)), unit: column((i) => i % 30) },
    lo: column((i) => Math.max(0, time[i] - blur(i))),
    hi: column((i) => time[i] + blur(i)),
    thirty: column(() => Math.floor(30 * random.uniform())),
  };
}
const formula = "Surv(time, status) ~ x + v";

// With both covariates at zero, log(-log S) is the baseline, whose errors are found in full.
test.each([{}, { cluster: "unit" }])("a long Cox fit is saved compactly: %j", async (more) => {
  const model = await fit(people(6000), { model: "cox", formula, ...more });
  const { at, estimate, stdError } = model.baseline;
  expect(model.formatVersion).toBe(2);
  expect(JSON.stringify(model.state).length / at.length).toBeLessThan(more.cluster ? 60 : 30);
  const steps = Array.from({ length: 50 }, (_, k) => 7 + 107 * k);
  const options = { type: "survival", times: steps.map((k) => at[k]) };
  const found = await predict(JSON.parse(JSON.stringify(model)), [{ x: 0, v: 0 }], options);
  const scaled = (values) => values[0].map((survival) => Math.log(-Math.log(survival)));
  const [slope] = model.coefficients;
  const critical = (slope.high - slope.estimate) / slope.stdError;
  steps.forEach((k, i) => {
    expect(scaled(found.estimate)[i]).toBeCloseTo(estimate[k], 10);
    const error = (scaled(found.low)[i] - estimate[k]) / critical;
    expect(Math.abs(error / stdError[k] - 1)).toBeLessThan(5e-4);
  });
});

test.each([{}, { competing: "status == 2" }])(
  "a compact fit can be coarsened: %j",
  async (more) => {
    const data = people(6500);
    const spec = { model: "cox", formula: "Surv(time, status == 1) ~ x", ...more };
    const whole = await fit({ ...data, status: data.status.map((one) => one || 2) }, spec);
    expect(whole.formatVersion).toBe(2);
    const coarse = await coarsen(whole, { at: Array.from({ length: 40 }, (_, k) => (k + 1) / 40) });
    expect(coarse.fit.formatVersion).toBe(1);
    expect(coarse.error).toBeLessThan(0.02);
  },
);

test("thousands of exact times may be mixed with intervals", async () => {
  const data = people(8000);
  const model = await fit(data, { model: "survival", formula: "Interval(lo, hi) ~ x" });
  expect(model.converged).toBe(true);
  const [{ estimate, stdError }] = model.coefficients;
  expect(Math.abs(estimate - 1)).toBeLessThan(3 * stdError);
  expect((await kaplanMeier(data, "Interval(lo, hi) ~ 1")).warnings).toEqual([]);
});

test("a discrete hazard with too many periods is refused, and breaks mend that", async () => {
  const data = people(30000);
  const spec = { model: "discrete-hazard", formula, link: "cauchit" };
  await expectRefusal(fit(data, spec), "too-large", /Group the times with "breaks"/);
  expect((await fit(data, { ...spec, breaks: [0.5, 1, 2, 1e6] })).converged).toBe(true);
});

test("a call that will take minutes says so first, and a quick one does not", async () => {
  const spec = { model: "multinomial", formula: "thirty ~ x + (1 | unit)" };
  const noticeOf = async (given) => {
    const stop = new AbortController();
    const onProgress = ({ notice }) => stop.abort({ notice });
    const reason = await fit(people(300), given, { signal: stop.signal, onProgress }).catch(
      (e) => e,
    );
    return reason.notice;
  };
  expect(await noticeOf(spec)).toMatch(/may take minutes.*29 random effects.*"shared"/);
  expect(await noticeOf({ ...spec, random: { structure: "shared" } })).toBeUndefined();
});
