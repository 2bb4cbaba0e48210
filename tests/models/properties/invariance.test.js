import { fit, predict } from "ogive";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { MODELS, rows } from "./specs.js";

const [ordinal, , survival, , , censored, gee] = MODELS;
const timed = { ...survival, formula: "Surv(entry, time, status) ~ x + arm" };
const SPECS = [
  ...MODELS,
  { ...ordinal, formula: "latent ~ x * arm", link: "cloglog" },
  { ...ordinal, formula: "y ~ ns(x, df = 3) + arm", type: "adjacent" },
  { ...ordinal, formula: "y ~ x + arm + (1 + x | a)" },
  { ...ordinal, formula: "y ~ x + arm + (1 | b) + (1 | c)" },
  { ...ordinal, nonParallel: "~ x", type: "continuation" },
  { ...ordinal, scale: "~ arm" },
  { ...ordinal, penalty: "firth" },
  { ...ordinal, method: "slr", cluster: "b" },
  { ...survival, cure: "~ arm", formula: "Surv(time, status) ~ x" },
  timed,
  { ...timed, baseline: "spline", spline: { knots: 2, placement: "quantile" } },
  { ...timed, baseline: "loglogistic", variance: "sandwich" },
  { ...timed, model: "cox" },
  { ...timed, model: "cox", penalty: "firth" },
  { ...timed, penalty: "firth" },
  { ...censored, scale: "~ arm" },
  { ...gee, family: "binomial", correlation: "exchangeable" },
];

// What a fit implies, in units that none of the changes below affects.
async function implied(spec, data, probes) {
  const model = await fit(data, spec);
  expect(model.converged).toBe(true);
  const { estimate, stdError } = await predict(JSON.parse(JSON.stringify(model)), probes);
  return [model.logLik ?? 0, ...estimate.flat(), ...stdError.flat()];
}

describe.each(SPECS)("%j", (spec) => {
  const same = async (changed, original = implied(spec, rows, rows.slice(0, 8))) =>
    expect(await changed).toEqual((await original).map((value) => expect.closeTo(value, 4)));

  test("ignores the order of rows", () =>
    same(implied(spec, seededRandom(1).shuffle(rows), rows.slice(0, 8))));

  test("ignores units and labels", () => {
    const data = rows.map((row) => ({
      ...row,
      x: 3e9 - 1e6 * row.x,
      arm: row.arm === "drug" ? "z" : "<b>",
      b: `#${row.b}`,
    }));
    return same(implied(spec, data, data.slice(0, 8)));
  });

  test("takes weights as repeated rows", () => {
    const repeated = rows.flatMap((row) => Array(row.n).fill(row));
    return same(
      implied({ ...spec, weights: "n" }, rows, rows.slice(0, 8)),
      implied(spec, repeated, rows.slice(0, 8)),
    );
  });
});
