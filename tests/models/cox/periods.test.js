import { allowed, compare, simulate as draw, fit, predict, summary } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { expectRecovered } from "../../support/recovery.js";
import { codes, errors, estimates, expectRefusal } from "../../support/results.js";
import { expectClose, jackknifeErrors } from "../variance/jackknife.js";
import { simulate } from "./data.js";
// What R's survival 3.8 gives for simulate(240, 5): here, coxph and survfit after survSplit.
import peer from "./survival-extensions.json";

const rows = simulate(240, 5);
const plain = { model: "cox", formula: "Surv(start, stop, status) ~ x + arm + strata(site)" };
const spec = { ...plain, nonParallel: "~ x", breaks: [0.6, 1.2], tolerance: 1e-16 };
const patient = { x: 4.5, arm: "b", site: "west" };
const times = [0.5, 1.1, 1.7];

test("slopes, errors and a saved fit's survival agree with R on split follow-up", async () => {
  const model = JSON.parse(JSON.stringify(await fit(rows, spec)));
  const { logLik, estimate, stdError, sandwich, survival } = peer.periods;
  expectClose(
    [model.logLik, ...estimates(model), ...errors(model)],
    [logLik, ...estimate, ...stdError],
    1e-7,
  );
  expectClose(errors(await fit(rows, { ...spec, cluster: "g" })), sandwich, 1e-7);
  const curve = await predict(model, [patient], { times });
  expectClose([...curve.estimate[0], ...curve.low[0], ...curve.high[0]], survival, 1e-6);
  const periods = ["0 to 0.6", "0.6 to 1.2", "1.2 onwards"];
  expect(model.coefficients.slice(2).map(({ category }) => category)).toEqual(periods);
  expect(summary(model)).toContain("1.2 onwards");
  const linear = await predict(model, [patient], { type: "linear" });
  expectClose(
    linear.estimate[0],
    estimate.slice(2).map((slope) => estimate[0] + 4.5 * slope),
    1e-7,
  );
});

test.each([{}, { cluster: "g" }])(
  "the baseline is the prediction at zero, with %o",
  async (more) => {
    const model = await fit(rows, { ...spec, ...more, formula: "Surv(start, stop, status) ~ arm" });
    const { at, estimate, stdError } = model.baseline;
    const zero = await predict(model, [{ x: 0, arm: "a" }], {
      type: "cumulative-hazard",
      times: at,
    });
    expectClose(estimate, zero.estimate[0].map(Math.log), 1e-9);
    expectClose(
      stdError,
      zero.stdError[0].map((error, k) => error / zero.estimate[0][k]),
      1e-8,
    );
  },
);

test("errors of survival by cluster equal the jackknife's", async () => {
  const robust = { ...spec, ties: "breslow" };
  const read = (key) => async (model) => (await predict(model, [patient], { times }))[key][0];
  const model = await fit(rows, { ...robust, weights: "w", cluster: "g" });
  expectClose(
    await read("stdError")(model),
    await jackknifeErrors(rows, robust, read("estimate")),
    1e-4,
  );
});

test("a row is one unit of a sandwich, however many periods it spans", async () => {
  const [byRow, byId] = [{ variance: "sandwich" }, { cluster: "id" }];
  expectClose(
    errors(await fit(rows, { ...spec, ...byRow })),
    errors(await fit(rows, { ...spec, ...byId })),
    1e-9,
  );
});

test("fewer breaks are nested in more, and others are not", async () => {
  const [none, one, two, other] = await Promise.all(
    [plain, { ...spec, breaks: [0.6] }, spec, { ...spec, breaks: [0.8] }].map((s) => fit(rows, s)),
  );
  expect((await compare(none, two)).df).toBe(2);
  expect((await compare(one, two)).df).toBe(1);
  expect((await compare(other, two)).pValue ?? null).toBe(null);
});

test("a width makes even periods, with tidy names", async () => {
  const early = rows.map((row) => ({ ...row, status: row.stop > 1.7 ? 0 : row.status }));
  const model = await fit(early, { ...spec, breaks: 0.6 });
  expect(model.coefficients.at(-1).category).toBe("1.2 to 1.8");
  expectClose(estimates(model), estimates(await fit(early, spec)), 1e-9);
});

test("a slope that its period does not determine is left out", async () => {
  const marked = rows.map((row) => ({ ...row, brief: +(row.stop < 1.3 && row.id % 2 === 0) }));
  const model = await fit(marked, { ...spec, nonParallel: "~ brief" });
  expect(codes(model)).toEqual(["aliased"]);
  expect(model.coefficients.filter(({ term }) => term === "brief")).toHaveLength(2);
});

test("an effect that reverses is recovered, and so is it from the fit's own draws", async () => {
  const random = seededRandom(5);
  const sample = Array.from({ length: 1500 }, () => {
    const x = random.normal();
    const [stress, early] = [-Math.log(random.uniform()), 0.5 * Math.exp(0.8 * x)];
    const time = stress < early ? stress / early : 1 + (stress - early) / Math.exp(-0.4 * x);
    return { x, time: Math.min(time, 3), status: +(time < 3) };
  });
  const reversing = {
    model: "cox",
    formula: "Surv(time, status) ~ x",
    nonParallel: "~ x",
    breaks: [1],
  };
  const model = await fit(sample, reversing);
  expectRecovered(model, { "location/0 to 1/x": 0.8, "location/1 onwards/x": -0.4 });
  const drawn = await draw(model, sample);
  const [first, second] = estimates(model);
  expectRecovered(await fit(drawn.data, drawn.spec), {
    "location/0 to 1/x": first,
    "location/1 onwards/x": second,
  });
});

test("each of the two options asks for the other", async () => {
  await expectRefusal(fit(rows, { ...plain, nonParallel: "~ x" }), "bad-option", /needs "breaks"/);
  await expectRefusal(fit(rows, { ...plain, breaks: 1 }), "bad-option", /"nonParallel" too/);
  await expectRefusal(fit(rows, { ...spec, breaks: [99] }), "bad-option", /in one period/);
  expect((await allowed(plain)).options.nonParallel.allowed).toBe(true);
});
