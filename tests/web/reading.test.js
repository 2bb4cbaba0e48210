import { fit, predict } from "ogive";
import { expect, test, vi } from "vitest";
import { EXAMPLES } from "../../web/data/examples.ts";
import { criteria } from "../../web/exhibits/comparison.ts";
import { familyOf } from "../../web/families/index.ts";
import { methodsOf } from "../../web/families/methods.ts";
import { sentencesOf } from "../../web/reading/sentences.ts";
import { piecesOf } from "../../web/reading/terms.ts";
import { decimal, pValue, ratioText } from "../../web/text/format.ts";
import { subjectOf } from "./support.js";

async function wordsFor(id, changes) {
  const { fit: model } = await subjectOf(id, changes);
  const sentences = sentencesOf(model, (slope) => familyOf(model.spec).direction(model, slope));
  return { model, said: Object.fromEntries(sentences.map(({ subject, text }) => [subject, text])) };
}

const LINKS = ["logit", "probit", "cloglog", "loglog", "cauchit"];

test.each(LINKS)("sentences point the way that predictions move: %s", async (link) => {
  const wine = await wordsFor("wine", { link, formula: "rating ~ temp" });
  const { estimate: chances } = await predict(wine.model, { temp: ["cold", "warm"] });
  expect(chances[1][4]).toBeGreaterThan(chances[0][4]);
  expect(wine.said["temp = warm"]).toContain("expect a higher rating");

  const trial = await wordsFor("veteran", {
    link,
    formula: "Surv(time, status) ~ karno",
    levels: {},
  });
  const { estimate: alive } = await predict(trial.model, { karno: [40, 80] }, { times: [100] });
  expect(alive[1][0]).toBeGreaterThan(alive[0][0]);
  expect(trial.said.karno).toContain("As karno rises, expect later events");
});

test("a main effect in an interaction says where it holds, and an unclear one says so", async () => {
  const { said } = await wordsFor("wine", { formula: "rating ~ temp * contact" });
  expect(said["temp = warm"]).toContain("rather than cold and contact is no, expect");
  expect(said["temp = warm × contact = yes"]).toMatch(/multiplied by 1\.43 .*also allow no effect/);
});

test("no single term of a curve is given a direction", async () => {
  for (const curve of ["karno + I(karno^2)", "ns(karno, df = 3)"]) {
    const { said } = await wordsFor("veteran", {
      formula: `Surv(time, status) ~ ${curve}`,
      levels: {},
    });
    expect(said).toEqual({ karno: expect.stringContaining("no single coefficient") });
  }
});

test("labels may hold the marks that join terms", async () => {
  const cycle = (values) => Array.from({ length: 60 }, (_, i) => values[i % values.length]);
  const data = { y: cycle([1, 2, 2, 1, 2]), "a=b": cycle(["0:1", "1:x=2"]), x: cycle([1, 2, 4]) };
  const model = await fit(data, { model: "ordinal", formula: "y ~ `a=b` * x" });
  expect(piecesOf(model.coefficients.at(-1).term, model)).toMatchObject([
    { variable: "a=b", level: "1:x=2", reference: "0:1" },
    { variable: "x" },
  ]);
});

test("the equation and the methods give the fit's own figures", async () => {
  const { fit: model } = await subjectOf("wine");
  expect(
    familyOf(model.spec)
      .equation(model)
      .lines.map((line) => line.replace(/\s/g, " ")),
  ).toEqual(["logit P(Y ≤ j) = θ(j) − η", "η = 2.503 [temp = warm] + 1.528 [contact = yes]"]);
  expect(methodsOf((await subjectOf("lung")).fit)).toContain(
    "Of 228 rows, 1 had a missing value and was left out. The analysis included 227 observations with 164 events.",
  );
});

test("rounding never hides an effect", () => {
  expect([-0.0000432, 0.00071, -0, 2.5e7, null].map((value) => decimal(value))).toEqual([
    "−0.000043",
    "0.00071",
    "0.000",
    "2.50e+7",
    "–",
  ]);
  expect(ratioText({ estimate: 1.00021, low: 1.00005, high: 1.00037 })).toEqual([
    "1.00021",
    "1.00005 to 1.00037",
  ]);
  expect([0.0004, 0.0496].map(pValue)).toEqual(["<0.001", "0.050"]);
});

test("the methods name any setting that the form lacks, and no other", async () => {
  vi.stubEnv("OGIVE_VERSION", "1.0.0");
  const changes = {
    formula: "rating ~ temp + (1 | judge)",
    quadrature: { points: 5, adaptive: false },
  };
  expect(methodsOf((await subjectOf("wine", changes)).fit)).toContain(
    "Further settings: quadrature.adaptive = false.",
  );
  for (const { id } of EXAMPLES)
    expect(methodsOf((await subjectOf(id)).fit)).not.toMatch(/Further|undefined/);
});

test("fits without a likelihood are compared by QIC", async () => {
  const { fit } = await subjectOf("ohio");
  const { grid } = await criteria([
    { name: "a", fit },
    { name: "b", fit },
  ]);
  expect(grid.rows[0].cells).toEqual(["a", "2,148", fit.qic.toFixed(1)]);
});
