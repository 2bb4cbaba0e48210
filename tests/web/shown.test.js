// What is shown is what was fitted.
import { fit } from "ogive";
import { expect, test } from "vitest";
import { coefficients, cureEffects } from "../../web/exhibits/coefficients.ts";
import { criteria, sideBySide } from "../../web/exhibits/comparison.ts";
import { forest } from "../../web/exhibits/forest.ts";
import { parallelCaution } from "../../web/exhibits/parallel-test.ts";
import { survivalCurves } from "../../web/exhibits/survival-curves.ts";
import { familyOf } from "../../web/families/index.ts";
import { PRINT } from "../../web/plots/look.ts";
import { sentencesOf } from "../../web/reading/sentences.ts";
import { subjectOf } from "./support.js";

const sentences = ({ fit }) =>
  Object.fromEntries(
    sentencesOf(fit, (slope) => familyOf(fit.spec).direction(fit, slope)).map(
      ({ subject, text }) => [subject, text],
    ),
  );

async function named(...cases) {
  const models = [];
  for (const [number, id, changes] of cases)
    models.push({ name: `Model ${number}`, ...(await subjectOf(id, changes)) });
  return models;
}

test("with late entry, those at risk are those who have entered and not left", async () => {
  const subject = await subjectOf("channing");
  const { plot, caption } = await survivalCurves.build(subject, {});
  expect(caption).toContain("before others entered");
  const { annotations } = plot(PRINT).layout;
  const shown = annotations.filter(({ xref }) => xref !== "paper");
  const [entry, exit, female] = ["entry", "exit", "female"].map(
    (name) => subject.table.columns.find((one) => one.name === name).values,
  );
  const times = [...new Set(shown.map(({ x }) => x))];
  const counted = [0, 1].flatMap((sex) =>
    times.map((t) => female.filter((is, i) => is === sex && entry[i] < t && exit[i] >= t).length),
  );
  expect(shown.map(({ text }) => Number(text))).toEqual(counted);
  expect([counted[0], Math.max(...counted) > 100]).toEqual([0, true]);
});

test("a cure model's long-term effects are labelled, and appear everywhere", async () => {
  const subject = await subjectOf("colon");
  const labels = [
    "node4 (short term)",
    "rx = Lev (long term)",
    "rx = Lev+5FU (long term)",
    "node4 (long term)",
  ];
  expect(Object.keys(sentences(subject))).toEqual(labels);
  expect(
    forest
      .build(subject)
      .numbers.slice(1)
      .map(([label]) => label),
  ).toEqual(labels);
  const beside = sideBySide([{ name: "a", ...subject }]);
  expect(beside.numbers.slice(1).map((row) => row[2])).toEqual(
    ["short", "long", "long", "long"].map((term) => `${term}-term hazard ratio`),
  );
  expect(coefficients.titleFor(subject.fit)).toBe("Short-term effects");
  const [head, ...rows] = cureEffects.build(subject).numbers;
  expect([head[9], new Set(rows.map(([part]) => part))]).toEqual([
    "long_term_hazard_ratio",
    new Set(["cure"]),
  ]);
  const [all, first] = coefficients.build(subject).numbers;
  expect([all[9], first.at(-1)]).toEqual(["ratio", "short-term hazard ratio"]);
});

test("no finite effect is stated for a separated term", async () => {
  const data = {
    y: [1, 1, 2, 2, 3, 3, 3, 3, 1, 2, 3],
    g: [..."aaaabbbbdda"],
    x: [1, 5, 2, 7, 3, 3, 1, 9, 4, 4, 2],
  };
  const subject = { fit: await fit(data, { model: "ordinal", formula: "y ~ g + x" }) };
  expect(sentences(subject)["g = b"]).toMatch(/^[^\d]*no estimate[^\d]*$/);
  expect(sentences(subject).x).toMatch(/odds .* are multiplied by/);
  const row = coefficients.build(subject).grid.rows.find(({ cells }) => cells[0] === "b");
  expect(row.cells).toEqual(["b", "∞", "–", "∞", "not estimable", "–"]);
  expect(forest.build(subject).plot(PRINT).layout.yaxis2.ticktext[0]).toBe("∞ (not estimable)");
  expect(familyOf(subject.fit.spec).equation(subject.fit).lines[1]).toMatch(/^η = ∞/);
});

test.each(["cox", "survival"])("a stratum's curve ends with its follow-up: %s", async (model) => {
  const subject = await subjectOf("veteran", {
    model,
    formula: "Surv(time, status) ~ karno + strata(celltype)",
  });
  const ends = async (picks) =>
    (await survivalCurves.build(subject, { ...picks, bands: "off" }))
      .plot(PRINT)
      .data.filter(({ name }) => !name.includes("Kaplan"))
      .map(({ x }) => x.at(-1));
  expect(await ends({ by: "celltype" })).toEqual([999, 392, 186, 553]);
  expect(await ends({ by: "karno", "at celltype": "adeno" })).toEqual([186, 186, 186]);
});

test("a failed test of proportionality is flagged, and a passed one is not", async () => {
  expect(await parallelCaution(await subjectOf("veteran", { model: "cox" }))).toMatch(
    /karno \(p [<=] 0\.00\d\).* differ over time/,
  );
  expect(await parallelCaution(await subjectOf("wine"))).toBeUndefined();
});

test("Compare shows reference levels, and keeps slopes against different ones apart", async () => {
  const models = await named(
    [1, "housing", { formula: "Sat ~ Infl" }],
    [
      2,
      "housing",
      { formula: "Sat ~ Infl", levels: { Sat: ["Low", "Medium", "High"], Infl: ["Medium"] } },
    ],
  );
  expect(
    sideBySide(models).grid.rows.map(({ cells }) => [
      cells[0],
      Boolean(cells[1]),
      Boolean(cells[2]),
    ]),
  ).toEqual([
    ["Infl = Medium, against Low", true, false],
    ["Infl = High, against Low", true, false],
    ["Infl = High, against Medium", false, true],
    ["Infl = Low, against Medium", false, true],
  ]);
});

test("Compare cites models by their own numbers, and does not rank those of other rows", async () => {
  const { caption, grid } = await criteria(
    await named([4, "lung", { formula: "Surv(time, status) ~ age" }], [7, "lung", {}]),
  );
  expect(caption).toMatch(/Model 4.*Model 7|Model 7.*Model 4/);
  expect(caption).not.toMatch(/(fits?|Model) [12]\b/i);
  expect(grid.head).not.toContain("AIC");
});

test("Compare says when a p-value allows for a boundary", async () => {
  const { caption } = await criteria(
    await named([2, "wine", {}], [5, "wine", { formula: "rating ~ temp + contact + (1 | judge)" }]),
  );
  expect(caption).toMatch(/Model 5 against Model 2: likelihood.ratio test\..*boundary at zero/i);
});

test("Compare says when the outcome's order differs", async () => {
  const reversed = { levels: { status: ["impaired", "moderate", "mild", "well"] } };
  const models = await named([1, "mental-health", {}], [2, "mental-health", reversed]);
  expect(sideBySide(models).caption).toContain("impaired < moderate < mild < well in Model 2");
  expect(sideBySide([models[0], models[0]]).caption).not.toContain("<");
});

test("Compare does not rank estimating equations of different families", async () => {
  const { grid, caption } = await criteria(
    await named([1, "ohio", {}], [2, "ohio", { family: "poisson" }]),
  );
  expect([grid.head.includes("QIC"), caption]).toEqual([
    false,
    expect.stringContaining("not ranked"),
  ]);
});

test("Compare does not rank estimating equations of different rows with the same outcomes", async () => {
  const rows = Array.from({ length: 40 }, (_, i) => ({ y: i % 4, x: Math.sin(i), id: i >> 1 }));
  const without = async (id) => ({
    name: `Model ${id}`,
    fit: await fit(rows, { model: "gee", formula: "y ~ x", cluster: "id", subset: `id != ${id}` }),
  });
  const [one, other] = [await without(1), await without(3)];
  expect(one.fit.response.checksum).toBe(other.fit.response.checksum);
  expect((await criteria([one, other])).caption).toContain("not ranked");
  expect((await criteria([one, one])).grid.head).toContain("QIC");
});
