import { fit } from "ogive";
import { expect, test } from "vitest";
import { labelled, sample, warningOf } from "./data.js";

const rows = sample(90).map((row, i) => ({
  ...row,
  id: i % 15,
  one: 1,
  died: row.status ? "Yes" : "No",
  cause: row.status * (1 + (i % 2)),
  gap: i % 9 === 0 ? null : row.z,
  "odd name": row.z,
}));
const coded = await labelled(
  rows.map((row, i) => ({ ...row, died: 2 - row.status, kids: 1 + (i % 3), arm: i % 2 })),
  { died: { 1: "Yes", 2: "No" }, kids: { 1: "0", 2: "1", 3: "2" }, arm: { 0: "Old", 1: "New" } },
);

const ordinal = (right, more = {}) => ({ model: "ordinal", formula: `y ~ ${right}`, ...more });
const outcome = (model, left, more = {}) => ({ model, formula: `${left} ~ x`, ...more });
const SURV = "Surv(time, status)";

async function follow(data, bad, code, words, advised) {
  const message = expect.stringContaining(words);
  await expect(fit(data, bad)).rejects.toMatchObject({ code, message });
  expect((await fit(data, advised)).converged).toBe(true);
}

test.each([
  ["odd name", "bad-formula", "`backticks`", "`odd name`"],
  ["d$x", "bad-formula", "without its data frame", "x"],
  ['"x"', "bad-formula", "without quotes", "x"],
  ["x^2", "bad-formula", "I(x^2)", "I(x^2)"],
  ["x / 10", "bad-formula", "I(x / 10)", "I(x / 10)"],
  ["tme", "unknown-column", '"time"', "time"],
  ["x * offset(z)", "bad-formula", "with +", "x + offset(z)"],
  ["x * cluster(id)", "bad-formula", "with +", "x + cluster(id)"],
  ["x + cluster(id) + cluster(a)", "bad-formula", "Keep one", "x + cluster(id)"],
  ["x + cluster(id + 1)", "bad-formula", "cluster(id)", "x + cluster(id)"],
  ["x + strata(id)", "bad-formula", "factor()", "x + factor(id)"],
  ["x + factor(one)", "no-variation", "Remove it", "x"],
  ["x + scale(one)", "no-variation", "Remove it", "x"],
  ["x + cut(one, 2)", "no-variation", "Remove it", "x"],
  ["sqr(z)", "bad-formula", '"sqrt"', "sqrt(z)"],
  ["I(x > 0 && z > 1.5)", "bad-formula", "& once", "I(x > 0 & z > 1.5)"],
  ["I(a %in% c(p, q))", "bad-formula", "in quotes", 'I(a %in% c("p", "q"))'],
  ["I(gap - mean(gap))", "bad-formula", "na.rm = TRUE", "I(gap - mean(gap, na.rm = TRUE))"],
  ["max(x, 0)", "bad-formula", "pmax()", "pmax(x, 0)"],
  ["cut(x, 1)", "bad-formula", "a count from 2", "cut(x, 2)"],
  ["cut(x, 2, labels = 1:3)", "bad-formula", "each of the 2", "cut(x, 2, labels = 1:2)"],
  ["cut(x, 2, right = 3)", "bad-formula", "TRUE or FALSE", "cut(x, 2, right = F)"],
  ["relevel(factor(id), ref = 0)", "bad-formula", "in quotes", 'relevel(factor(id), ref = "0")'],
  ["factor(a, exclude = 1)", "bad-formula", "takes only x, levels", "factor(a)"],
  ["poly(cause, 3)", "no-variation", "Lower it", "poly(cause, 2)"],
  ["poly(x, z)", "bad-formula", "plain number", "poly(x, 2)"],
  ["rcs(cause, 3)", "no-variation", "factor(cause)", "factor(cause)"],
  ["rcs(x, c(0, 1))", "bad-formula", "from 3", "rcs(x, c(-1, 0, 1))"],
  ["ns(x, df = 3, knots = 0)", "bad-formula", "one of them", "ns(x, knots = 0)"],
  ["ns(x, intercept = TRUE)", "bad-formula", "takes only", "ns(x)"],
  ["ns(x, knots = 9)", "bad-formula", "strictly between", "ns(x, knots = 0)"],
  ["s(x, df = 4, candidates = 3)", "bad-formula", "Remove df", "s(x, candidates = 3)"],
])("advice on the term %s works", (bad, code, words, advised) =>
  follow(rows, ordinal(bad), code, words, ordinal(advised)),
);

test.each([
  ["time", "bad-formula", "Surv(time, status)", SURV],
  ["Surv(time, died)", "ambiguous", "died == followed by", 'Surv(time, died == "Yes")'],
  ["Surv(time, cause)", "ambiguous", "0, 1, 2", "Surv(time, cause == 1)"],
  ['Surv(time, died == "yes")', "no-variation", "spelt", 'Surv(time, died == "Yes")'],
  ['Surv(time, status, type = "counting")', "bad-formula", "entry, exit", "Surv(0, time, status)"],
  ['Surv(time, status, type = "mstate")', "bad-formula", '"right"', SURV],
  ["Surv(time, status, origin = 1)", "bad-formula", "takes only", SURV],
])("advice on the outcome %s works", (bad, code, words, advised) =>
  follow(rows, outcome("cox", bad), code, words, outcome("cox", advised)),
);

const LEFT = 'Surv(time, status, type = "left")';
const stratified = { model: "censored", formula: `${SURV} ~ x + strata(b)` };
const periods = (breaks) => outcome("discrete-hazard", SURV, { breaks });

test.each([
  [outcome("cox", LEFT), "bad-formula", '"survival"', outcome("survival", LEFT)],
  [outcome("ordinal", SURV), "bad-formula", '"survival"', outcome("survival", SURV)],
  [
    outcome("ordinal", "a"),
    "ambiguous",
    '"levels"',
    outcome("ordinal", "a", { levels: { a: ["p", "q", "r"] } }),
  ],
  [
    ordinal("relevel(a, 'q')", { levels: { a: ["r"] } }),
    "bad-option",
    "Keep one",
    ordinal("relevel(a, 'q')"),
  ],
  [
    { ...stratified, distribution: "exponential" },
    "bad-formula",
    '"weibull"',
    { ...stratified, distribution: "weibull" },
  ],
  [
    { model: "cox", formula: `${SURV} ~ x + strata(b, sep = "-")` },
    "bad-formula",
    "only columns",
    { ...stratified, model: "cox" },
  ],
  [periods([5, 10]), "bad-option", "Add a break", periods([5, 10, 40])],
])("advice on %j works", (...advice) => follow(rows, ...advice));

test.each([
  [outcome("cox", "Surv(time, died)"), "ambiguous", "==", outcome("cox", "Surv(time, died == 1)")],
  [ordinal("I(kids == 1)"), "ambiguous", "in quotes", ordinal('I(kids == "1")')],
  [
    ordinal("I(kids > 1)"),
    "ambiguous",
    "as.numeric(as.character())",
    ordinal("I(as.numeric(as.character(kids)) > 1)"),
  ],
  [ordinal("offset(arm)"), "bad-value", "as.numeric()", ordinal("offset(as.numeric(arm))")],
])("advice on labelled columns in %j works", (...advice) => follow(coded, ...advice));

test.each([
  ["x:I(z > 1.5)", "factor(I(z > 1.5))", "x:factor(I(z > 1.5))"],
  ["x:I(z > 1.5)", "as.numeric(I(z > 1.5))", "x:as.numeric(I(z > 1.5))"],
  ["cut(x, c(-1, 0, 1))", "-Inf", "cut(x, c(-Inf, 0, Inf))"],
  ["relevel(factor(cause), 1)", "in quotes", 'relevel(factor(cause), "1")'],
  ["I(round(gap) %in% 1)", "==", "I(round(gap) == 1)"],
])("advice in the warning on %s ends it", async (bad, words, advised) => {
  expect(warningOf(await fit(rows, ordinal(bad)), "assumed")).toContain(words);
  expect(warningOf(await fit(rows, ordinal(advised)), "assumed")).toBeUndefined();
});

test("the hint for a status guesses no event", async () => {
  const error = await fit(rows, outcome("cox", "Surv(time, died)")).catch((reason) => reason);
  expect(error.message).toContain('"No", "Yes"');
  expect(error.message).not.toMatch(/== "/);
});
