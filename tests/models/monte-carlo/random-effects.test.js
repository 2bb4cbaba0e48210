import { fit, summary } from "ogive";
import { describe, expect, test } from "vitest";
import { seededRandom } from "../../support/random.js";
import { expectNearMaximum, expectSameErrors } from "./support.js";

/** An ordered y and an unordered pick, each with effects of g. z is constant within g. */
function clustered({ clusters = 40, size = 8, sd = 1.2, categories = 3 } = {}) {
  const random = seededRandom(5);
  return Array.from({ length: clusters }, (_, g) => {
    const [z, slope] = [random.normal(), 0.8 * random.normal()];
    const effects = Array.from({ length: categories }, () => sd * random.normal());
    return Array.from({ length: size }, (_, i) => {
      const x = random.normal();
      const latent = 0.5 * z + (1 + slope) * x + effects[0] + random.logistic();
      const appeal = effects.map(
        (b, r) => (r && b + x / r) - Math.log(-Math.log(random.uniform())),
      );
      const y = [-1, 0.3, 1.5].filter((cut) => latent > cut).length;
      const pick = appeal.indexOf(Math.max(...appeal));
      return { g, h: i % 4, x, z, y, top: i % 5 ? y : Math.min(y + 1, 3), pick, w: 1 + (i % 2) };
    });
  }).flat();
}

const data = clustered();
const ordinal = { model: "ordinal", formula: "y ~ x + z + (1 | g)" };
const multinomial = { model: "multinomial", formula: "pick ~ x + (1 | g)" };
const methodFor = ({ model }) => (model === "ordinal" ? "mcem" : "mcqem");

async function both(rows, spec, extra = {}) {
  return [await fit(rows, { ...spec, method: methodFor(spec), ...extra }), await fit(rows, spec)];
}

describe("reaches the maximum, with Louis's errors near the observed ones", () => {
  test.each([
    ["a correlated slope", { ...ordinal, formula: "y ~ x + (1 + x | g)" }],
    ["an uncorrelated slope", { ...ordinal, formula: "y ~ x + (1 + x || g)", link: "probit" }],
    ["weights and scale", { ...ordinal, weights: "w", scale: "~ z", link: "cloglog" }],
    ["adjacent categories", { ...ordinal, type: "adjacent", nonParallel: "~ x" }],
    ["ranges", { ...ordinal, formula: "Interval(y, top) ~ x + (1 | g)" }],
    ["the cauchit link", { ...ordinal, link: "cauchit" }],
    ["uniform effects", { ...ordinal, random: { distribution: "uniform" } }],
    ["a multinomial", multinomial],
    ["a shared multinomial effect", { ...multinomial, random: { structure: "shared" } }],
  ])("for %s", async (_, spec) => {
    const [sampled, exact] = await both(data, spec, { variance: "louis" });
    expect(sampled.method).toBe(methodFor(spec));
    expectNearMaximum(sampled, exact);
    expectSameErrors(sampled, exact, 0.04);
    expect(sampled.random[0].sd[0]).toBeCloseTo(exact.random[0].sd[0], 1);
  });

  test("for large clusters, where plain EM hardly moves", async () => {
    const rows = clustered({ clusters: 8, size: 300 });
    const [sampled, exact] = await both(rows, ordinal, { variance: "louis" });
    expectNearMaximum(sampled, exact);
    expectSameErrors(sampled, exact, 0.04);
  });
});

test("draws from the effects' own law without acceleration", async () => {
  const [plain, exact] = await both(data, ordinal, { accelerate: false });
  expectNearMaximum(plain, exact);
  expect(plain.monteCarlo.draws).toBeGreaterThan(16);
});

test("does not take slow progress for convergence", async () => {
  const rows = clustered({ clusters: 8, size: 300 });
  const spec = { ...ordinal, method: "mcem", accelerate: false, maxIterations: 12 };
  const slow = await fit(rows, spec);
  expect(slow.converged).toBe(false);
  expect(slow.iterations).toBe(12);
  expect(slow.warnings.map(({ code }) => code)).toContain("not-converged");
});

test("finds a variance of zero", async () => {
  const rows = data.map((row, i) => ({ ...row, g: i % 8 === 0 ? "a" : "b" }));
  const twins = [...rows, ...rows.map((row) => ({ ...row, g: row.g === "a" ? "b" : "a" }))];
  const [sampled, exact] = await both(twins, ordinal);
  expectNearMaximum(sampled, exact);
  expect(sampled.random[0].sd[0]).toBeLessThan(0.01);
});

test("a quadratic fit gives the observed errors", async () => {
  const [sampled, exact] = await both(data, multinomial, { variance: "quadratic-fit" });
  expect(sampled.variance).toBe("quadratic-fit");
  expectSameErrors(sampled, exact, 0.02);
});

test("the seed fixes the numbers, and a tighter tolerance takes more draws", async () => {
  const run = (extra) => fit(data, { ...ordinal, method: "mcem", ...extra });
  const first = await run({ seed: 3 });
  expect(await run({ seed: 3 })).toEqual(first);
  expect((await run({ seed: 4 })).coefficients).not.toEqual(first.coefficients);
  const tight = await run({ seed: 3, tolerance: 1e-6 });
  expectNearMaximum(tight, await fit(data, ordinal), 0.0015);
  expect(tight.monteCarlo.draws).toBeGreaterThan(first.monteCarlo.draws);
});

test("reports its progress and its error", async () => {
  const stages = [];
  const onProgress = ({ stage }) => stages.push(stage);
  const model = await fit(data, { ...multinomial, method: "mcqem" }, { onProgress });
  expect(stages[0]).toMatch(/^MCQEM with \d+ draws$/);
  expect(model.trace).toHaveLength(model.iterations + 1);
  expect(summary(model)).toMatch(/Monte Carlo error: at most 0\.0\d+ standard errors/);
});

test("recognises separation", async () => {
  const rows = data.map((row) => ({ ...row, z: Number(row.y === 3 && row.x > 1) }));
  const { converged, warnings } = await fit(rows, { ...ordinal, method: "mcem" });
  expect(converged).toBe(false);
  expect(warnings.map(({ code }) => code)).toContain("separation");
});

test.each([
  [{ ...ordinal, method: "mcqem" }, /mcem/],
  [{ ...ordinal, method: "mcem", quadrature: { points: 1 } }, /quadrature/],
  [{ ...ordinal, method: "mcem", formula: "y ~ x + (1 | g) + (1 | h)" }, /one grouping factor/],
  [{ ...ordinal, variance: "louis" }, /observed/],
])("refuses %j", async (spec, message) => {
  await expect(fit(data, spec)).rejects.toMatchObject({
    code: "bad-option",
    message: expect.stringMatching(message),
  });
});

test("plain MCEM fits the categories together, and so gains more in a step than MCQEM", async () => {
  const [sampled, exact] = await both(data, multinomial, { method: "mcem", variance: "louis" });
  expect(sampled.method).toBe("mcem");
  expectNearMaximum(sampled, exact);
  expectSameErrors(sampled, exact, 0.04);

  // The same seed gives both the same first draws.
  const after = async (method) =>
    (await fit(data, { ...multinomial, method, accelerate: false, maxIterations: 1 })).logLik;
  expect(await after("mcem")).toBeGreaterThan(await after("mcqem"));
});
