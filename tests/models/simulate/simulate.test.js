import { fit, predict, simulate } from "ogive";
import { expect, test } from "vitest";
import { close, codes, expectRefusal } from "../../support/results.js";
import { clustered } from "../mixed/support.js";

const rows = clustered(300, 2).map((row) => ({
  ...row,
  grade: ["low", "mid", "high"][row.y],
  fate: row.status ? "dead" : "alive",
  n: 1 + (row.c % 3),
}));
const levels = { grade: ["low", "mid", "high"] };
const graded = await fit(rows, { model: "ordinal", formula: "grade ~ x", levels });
const survival = { model: "survival", formula: "Surv(time, status) ~ x" };
const stepped = await fit(rows, survival);

const column = ({ data }, name) => data.columns.find((item) => item.name === name);
const names = ({ data }) => data.columns.map(({ name }) => name);
const many = { x: new Float64Array(40_000).fill(0.7) };

test("categories come as often as they are predicted", async () => {
  const { codes, labels } = column(await simulate(graded, many), "grade");
  const shares = labels.map((_, k) => codes.filter((code) => code === k).length / codes.length);
  expect(labels).toEqual(levels.grade);
  expect(shares).toEqual(close((await predict(graded, [{ x: 0.7 }])).estimate[0], 2));
});

test.each([{}, { model: "cox" }, { baseline: "spline" }, { cure: "~ 1" }])(
  "times follow the predicted curve with %j",
  async (options) => {
    const model = await fit(rows, { ...survival, ...options });
    const drawn = await simulate(model, many);
    const [time, status] = ["time", "status"].map((name) => column(drawn, name).values);
    const times = [0.3, 1, 2];
    const shares = times.map(
      (t) => time.filter((u, i) => u > t || !status[i]).length / time.length,
    );
    expect(shares).toEqual(close((await predict(model, [{ x: 0.7 }], { times })).estimate[0], 2));
    expect(time.reduce((a, b) => Math.max(a, b))).toBeLessThanOrEqual(
      Math.max(...rows.map((row) => row.time)),
    );
  },
);

test("the seed decides the draws", async () => {
  const [first, again, other] = await Promise.all(
    [{}, { seed: 1 }, { seed: 2 }].map((options) => simulate(stepped, rows, options)),
  );
  expect(again).toEqual(first);
  expect(column(other, "time")).not.toEqual(column(first, "time"));
  expect(column(first, "latent").values).toEqual(Float64Array.from(rows, (row) => row.latent));
});

test("censorAt is a number or a column", async () => {
  const model = await fit(rows, { ...survival, baseline: "weibull" });
  const never = await simulate(model, rows, { censorAt: Infinity });
  expect(new Set(column(never, "status").values)).toEqual(new Set([1]));
  const drawn = await simulate(model, rows, { censorAt: "n" });
  const expected = column(never, "time").values.map((time, i) => Math.min(time, rows[i].n));
  expect(column(drawn, "time").values).toEqual(expected);
});

test("a step baseline says nothing beyond follow-up", async () => {
  expect(codes(await simulate(stepped, rows, { censorAt: 100 }))).toEqual(["extrapolation"]);
});

test("an outcome that is an expression becomes a column, and its sources go", async () => {
  const data = rows.map(({ time, fate, x }) => ({ time, fate, x }));
  const model = await fit(data, { ...survival, formula: 'Surv(12 * time, fate == "dead") ~ .' });
  const drawn = await simulate(model, data);
  expect(names(drawn)).toEqual(["x", "12 * time", 'fate == "dead"']);
  expect((await fit(drawn.data, drawn.spec)).coefficients.map(({ term }) => term)).toEqual(["x"]);
});

test("censoring adds a status to an outcome that had none", async () => {
  const model = await fit(rows, { model: "censored", formula: "latent ~ x" });
  const drawn = await simulate(model, rows, { censorAt: -1 });
  expect(drawn.spec.formula).toBe("Surv(latent, status_drawn) ~ x");
  expect(Math.max(...column(drawn, "latent").values)).toBe(-1);
});

test("a weighted row is drawn once for each observation", async () => {
  const model = await fit(rows, { model: "ordinal", formula: "y ~ x", weights: "n" });
  const drawn = await simulate(model, rows);
  expect(drawn.data.rowCount).toBe(model.nobs);
  expect((await fit(drawn.data, drawn.spec)).nobs).toBe(model.nobs);
  await expectRefusal(simulate(model, [{ x: 1, n: 0.5 }]), "bad-value", /"n" is not a whole/);
  await expectRefusal(simulate(model, [{ x: 1, n: 1e9 }]), "too-large", /observations/);
});

test("a row that lacks a predictor is left out, with a warning", async () => {
  const drawn = await simulate(graded, { x: [1, null, 3] });
  expect([...column(drawn, "x").values]).toEqual([1, 3]);
  expect(codes(drawn)).toEqual(["rows-dropped"]);
});

test("what cannot be drawn is refused by name", async () => {
  await expectRefusal(simulate(graded, rows, { censorAt: 1 }), "bad-option", /censorAt/);
  await expectRefusal(simulate(stepped, rows, { censorAt: -1 }), "bad-value", /censorAt/);
  await expectRefusal(simulate(stepped, rows, { censorAt: true }), "bad-option", /censorAt/);
  await expectRefusal(simulate(graded, { z: [1] }), "unknown-column", /"x"/);
  await expectRefusal(simulate({}, rows), "bad-value", /fit/);
  const uneven = await fit(rows, { model: "ordinal", formula: "y ~ x", nonParallel: "~ x" });
  await expectRefusal(simulate(uneven, { x: [-1e3, 1e3] }), "bad-value", /cross/);
});
