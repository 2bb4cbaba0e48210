import fc from "fast-check";
import { fit, OgiveError, predict } from "ogive";
import { describe, expect, test } from "vitest";
import { coefficient, sample, termsOf, warningOf } from "./data.js";

const rows = sample(120);
const ordinal = (formula, data = rows, more = {}) =>
  fit(data, { model: "ordinal", formula, ...more });

describe("terms expand as in R", () => {
  test.each([
    ["x * a", ["x", "a=q", "a=r", "x:a=q", "x:a=r"]],
    ["a:b + b + a", ["b=v", "a=q", "a=r", "a=q:b=v", "a=r:b=v"]],
    ["b:x", ["b=u:x", "b=v:x"]],
    ["b / x", ["b=v", "b=u:x", "b=v:x"]],
    ["b + x %in% b", ["b=v", "b=u:x", "b=v:x"]],
    ["(x + z + b)^2 - x:b", ["x", "z", "b=v", "x:z", "z:b=v"]],
    [". - latent - time - status - a", ["x", "z", "b=v"]],
    ["x + x - 1", ["x"]],
    ["1", []],
    ["log(z+1) + I(x ^ 2) + sqrt(z)", ["log(z + 1)", "I(x^2)", "sqrt(z)"]],
    ["factor(status) + I(a == 'q')", ["factor(status)=1", 'I(a == "q")']],
  ])("y ~ %s", async (right, terms) => {
    expect(termsOf(await ordinal(`y ~ ${right}`))).toEqual(terms);
  });
});

test.each([
  ["I(-x^2 + 2 * z / 3)", (r) => -(r.x ** 2) + (2 * r.z) / 3],
  ["I(2^-z^2)", (r) => 2 ** -(r.z ** 2)],
  ["log(z, base = 10)", (r) => Math.log10(r.z)],
  ["pmax(x - 1e-1, 0)", (r) => Math.max(r.x - 0.1, 0)],
  [
    'I(!x > 0 & a %in% c("p", "r") | z >= 1.9)',
    (r) => +((!(r.x > 0) && r.a !== "q") || r.z >= 1.9),
  ],
])("%s is the column computed by hand, in fitting and in prediction", async (term, compute) => {
  const data = rows.map((row) => ({ ...row, made: compute(row) }));
  const [written, made] = [await ordinal(`y ~ ${term}`, data), await ordinal("y ~ made", data)];
  expect(written.coefficients.at(-1).estimate).toBeCloseTo(coefficient(made, "made").estimate, 9);
  expect((await predict(written, data)).estimate[5][1]).toBeCloseTo(
    (await predict(made, data)).estimate[5][1],
    10,
  );
});

test("odd column names work in backticks", async () => {
  const data = rows.map((row) => ({ "my `y`": row.y, "dose (mg)": row.z, größe: row.x }));
  const model = await ordinal("`my \\`y\\`` ~ log(`dose (mg)`) + größe", data);
  expect(termsOf(model)).toEqual(["log(`dose (mg)`)", "größe"]);
  expect((await predict(model, data)).estimate).toHaveLength(120);
});

test("an offset fixes a slope", async () => {
  const free = await ordinal("y ~ x + z");
  const fixed = await ordinal(`y ~ x + offset(${coefficient(free, "z").estimate} * z)`);
  expect(fixed.logLik).toBeCloseTo(free.logLik, 8);
  expect(fixed.coefficients[0].estimate).toBeCloseTo(free.coefficients[0].estimate, 5);
  const [a, b] = [await predict(fixed, rows), await predict(free, rows)];
  expect(a.estimate[3][2]).toBeCloseTo(b.estimate[3][2], 5);
});

test("the dot leaves out the weights, and a subtracted column costs no rows", async () => {
  const data = rows.map(({ y, x }) => ({ y, x, n: 2, note: null }));
  const model = await ordinal("y ~ . - note", data, { weights: "n" });
  expect([termsOf(model), model.nobs, model.warnings]).toEqual([["x"], 240, []]);
});

test("levels may name the reference alone", async () => {
  expect(termsOf(await ordinal("y ~ a", rows, { levels: { a: ["r"] } }))).toEqual(["a=p", "a=q"]);
});

test("constant and repeated columns are dropped by name", async () => {
  const data = rows.map((row) => ({ ...row, flat: 0.1 }));
  const model = await ordinal("y ~ flat + x + z + I(x + 3 * z)", data);
  expect(termsOf(model)).toEqual(["x", "z"]);
  expect(warningOf(model, "aliased")).toMatch(/"flat" and "I\(x \+ 3 \* z\)"/);
});

test.each([
  ["y ~ x +", "bad-formula", /its end/],
  ["y = x", "bad-formula", /write ~/],
  ["~ x", "bad-formula", /an outcome/],
  ["y ~ log(x", "bad-formula", /never closed/],
  ["y ~ x z", "bad-formula", /backticks/],
  ["y ~ x^2", "bad-formula", /I\(x\^2\)/],
  ["y ~ x / 10", "bad-formula", /I\(x \/ 10\)/],
  ["y ~ 'x'", "bad-formula", /without quotes/],
  ["y ~ y + x", "bad-formula", /is the outcome/],
  ["y ~ system(x)", "bad-formula", /"system" cannot be used/],
  ["y ~ x:offset(z)", "bad-formula", /only be added/],
  ["y ~ x + strata(a)", "bad-formula", /strata/],
  ["y ~ . - latnet", "unknown-column", /"latent"/],
  ["y ~ log(x)", "bad-value", /log\(x\) is undefined in rows/],
  ["y ~ log(status)", "bad-value", /infinite in rows/],
  ["y ~ sqrt(a)", "bad-value", /"a" must hold numbers/],
  [`y ~ ${"(".repeat(200)}x${")".repeat(200)}`, "too-large", /nested/],
  [`y ~ ${Array.from({ length: 30 }, (_, i) => `I(x + ${i})`).join(" * ")}`, "too-large", /terms/],
])("a bad formula is explained (%#)", async (formula, code, message) => {
  await expect(ordinal(formula)).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test("any string of formula symbols fits or is refused clearly", async () => {
  const pieces =
    "x z a b . 1 0 2.5 + - * : / ^ ( ) ( ) , = == | ~ ` ' log( I( factor( offset( c( %in% !".split(
      " ",
    );
  const property = fc.asyncProperty(
    fc.array(fc.constantFrom(...pieces), { maxLength: 9 }),
    async (right) => {
      const outcome = await ordinal(`y ~ ${right.join(" ")}`, rows.slice(0, 30)).catch(
        (error) => error,
      );
      if (!(outcome instanceof Error)) return Number.isFinite(outcome.logLik);
      return outcome instanceof OgiveError && outcome.code !== "internal";
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 2000 });
});
