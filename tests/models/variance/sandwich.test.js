import { fit, predict } from "ogive";
import { expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { expectClose, jackknifeErrors } from "./jackknife.js";

function simulate(size, round = (y) => y) {
  const random = seededRandom(size);
  const effects = Array.from({ length: 12 }, random.normal);
  return Array.from({ length: size }, (_, id) => {
    const [g, x, z] = [id % 12, 3 + random.normal(), random.normal()];
    const y = round(x + effects[g] + random.logistic());
    return { id, g, x, z, y, time: Math.exp(-y), status: +(id % 5 > 0), w: 1 + (id % 3) };
  });
}
const coarse = (y) => Math.min(5, Math.max(1, Math.round(y)));
const ordinal = { model: "ordinal", formula: "y ~ x + z" };
const survival = { model: "survival", formula: "Surv(time, status) ~ x + z", link: "cloglog" };
const errors = (model) => model.coefficients.map((c) => c.stdError);
const newRow = [{ x: 2.5, z: 1 }];

test.each([
  ["a few thresholds", simulate(300, coarse), ordinal, {}],
  ["many thresholds", simulate(400), ordinal, {}],
  ["a short baseline", simulate(150), survival, { times: [0.01, 0.1] }],
  ["a long baseline", simulate(400), survival, { times: [0.01, 0.1] }],
])("errors by cluster equal the jackknife's with %s", async (_, rows, spec, options) => {
  const read = (key) => async (model) => [
    ...model.coefficients.map((c) => c[key]),
    ...(model.baseline?.[key] ?? []),
    ...(await predict(model, newRow, options))[key][0],
  ];
  const model = await fit(rows, { ...spec, weights: "w", cluster: "g", tolerance: 1e-20 });
  expect(model).toMatchObject({ variance: "sandwich", clusters: 12, warnings: [] });
  const saved = JSON.parse(JSON.stringify(model));
  const expected = await jackknifeErrors(rows, spec, read("estimate"));
  expectClose(await read("stdError")(saved), expected, 1e-4);
});

test.each(["sandwich", "outer-product"])(
  "%s counts a weight as repeated rows",
  async (variance) => {
    const rows = simulate(200, coarse);
    const repeated = rows.flatMap((row) => Array(row.w).fill(row));
    const weighted = await fit(rows, { ...ordinal, weights: "w", variance });
    expectClose(errors(weighted), errors(await fit(repeated, { ...ordinal, variance })), 1e-8);
  },
);

test("rows are clusters of one, and smallSample multiplies by G / (G - 1)", async () => {
  const rows = simulate(300);
  const byRow = await fit(rows, { ...ordinal, variance: "sandwich" });
  const corrected = await fit(rows, { ...ordinal, cluster: "id", smallSample: true });
  const expected = errors(byRow).map((error) => error * Math.sqrt(300 / 299));
  expectClose(errors(corrected), expected, 1e-8);
});

test("the outer product inverts the sum of squared cluster scores", async () => {
  const rows = simulate(120).map((row) => ({ ...row, y: +(row.y > 3) }));
  const spec = { model: "ordinal", formula: "y ~ 1", cluster: "g", variance: "outer-product" };
  const share = rows.filter((row) => row.y === 1).length / rows.length;
  const scores = Array(12).fill(0);
  for (const row of rows) scores[row.g] += row.y - share;
  expectClose(errors(await fit(rows, spec)), [1 / Math.hypot(...scores)], 1e-8);
});

test("the saved fit grows linearly with the thresholds", async () => {
  const size = async (n) => JSON.stringify(await fit(simulate(n), { ...ordinal, cluster: "g" }));
  expect((await size(2000)).length / (await size(1000)).length).toBeLessThan(2.1);
});

test("rows without a cluster are left out, and few clusters are pointed out", async () => {
  const rows = simulate(100, coarse).map((row) => ({ ...row, g: row.id ? row.g % 4 : null }));
  const model = await fit(rows, { ...ordinal, cluster: "g" });
  expect(model.warnings.map((w) => w.code)).toEqual(["rows-dropped", "few-clusters"]);
  expect(model.nobs).toBe(99);
});

test.each([
  [{ cluster: "g", variance: "observed" }, "bad-option", /with variance "observed"/],
  [{ smallSample: true }, "bad-option", /smallSample/],
  [{ accelerate: false }, "bad-option", /by method "newton"/],
  [{ cluster: "gg" }, "unknown-column", /"g"/],
  [{ cluster: "same" }, "no-variation", /only one cluster/],
  [{ cluster: "status", variance: "outer-product" }, "bad-option", /does not exist/],
])("%o is refused", async (options, code, message) => {
  const rows = simulate(100, coarse).map((row) => ({ ...row, same: "a" }));
  const failure = await fit(rows, { ...ordinal, ...options }).catch((error) => error);
  expect(failure).toMatchObject({ code, message: expect.stringMatching(message) });
});
