import { readFileSync } from "node:fs";
import { fit, predict, prepare } from "ogive";
import { expect, test } from "vitest";
import * as exhibits from "../../dist/exhibits.js";
import { root, runScript, veteran, WINE_SPEC, wine } from "./support.js";

const { coefficientRows, exhibit, listExhibits, predictionRows } = exhibits;
const ratings = await fit(wine, WINE_SPEC);
const deaths = await fit(veteran, {
  model: "cox",
  formula: "Surv(time, status) ~ karno + celltype",
});

test("the entry works in plain Node, and the main one does not load it", () => {
  const { stdout } = runScript(`import { tableHtml } from "ogive/exhibits";
    console.log(tableHtml({ head: ["<b>"], rows: [] }), typeof document);`);
  expect(stdout).toMatch(/>&#60;b&#62;<\/th>.* undefined\n$/);
  expect(readFileSync(`${root}dist/index.js`, "utf8")).not.toMatch(
    /"\.\/(app-|exhibits|saved-analysis)/,
  );
});

test("a table comes as it is printed, and as unrounded rows", async () => {
  const { kind, table, rows } = await exhibit(ratings, wine, "coefficients");
  expect(kind).toBe("table");
  expect(table.rows.find(({ cells }) => cells[0] === "warm").cells.join()).toContain(
    "4.34 to 34.44",
  );
  expect(rows.find(({ term }) => term === "temp=warm").estimate).toBe(
    ratings.coefficients[4].estimate,
  );
});

test("a figure is plain JSON, and follows its settings", async () => {
  const { plot } = await exhibit(deaths, veteran, "forest", {
    width: 500,
    settings: { "figure.xTitle": "HR" },
  });
  expect(JSON.parse(JSON.stringify(plot))).toEqual(plot);
  expect([plot.layout.width, plot.layout.xaxis.title.text]).toEqual([500, "HR"]);
  expect(plot.data.flatMap(({ x }) => x)).toContain(deaths.coefficients[0].ratio.estimate);
});

test("each exhibit of the model's own page that is listed can be made", async () => {
  const listed = (await listExhibits(ratings, wine)).filter(({ step }) => step !== "check");
  expect(listed.length).toBeGreaterThan(3);
  for (const { id, kind } of listed.slice(0, 6))
    expect((await exhibit(ratings, wine, id)).kind).toBe(kind);
});

test("a wrong name, setting or table is an error that says what would do", async () => {
  await expect(exhibit(ratings, wine, "survival")).rejects.toThrow(
    /no exhibit "survival".*"forest"/,
  );
  await expect(exhibit(ratings, wine, "latent", { settings: { bye: "temp" } })).rejects.toThrow(
    /no setting "bye".*"by"/,
  );
  await expect(exhibit(ratings, wine, "latent", { settings: { by: "judge" } })).rejects.toThrow(
    /takes "temp", "contact"/,
  );
  await expect(exhibit(ratings, veteran, "forest")).rejects.toThrow("given 72 rows");
});

test("the words are the app's", async () => {
  const fewer = await prepare(wine, [{ keep: "judge < 9" }]);
  expect(await exhibits.methods(await fit(fewer, WINE_SPEC), fewer)).toMatch(/judge < 9.*64/s);
  expect(exhibits.sentences(ratings)[0].text).toContain("12.22");
  expect(exhibits.equation(ratings).lines.join()).toContain("2.503");
});

test("coefficients and predictions are flat rows", async () => {
  const rows = coefficientRows(ratings);
  expect(new Set(rows.map((row) => Object.keys(row).join())).size).toBe(1);
  expect(rows[0]).toMatchObject({ part: "threshold", ratio: null });
  expect(rows[4]).toMatchObject({
    ratioName: "odds ratio",
    ratioLow: ratings.coefficients[4].ratio.low,
  });
  const prediction = await predict(
    deaths,
    { karno: [60, null], celltype: ["large", "large"] },
    { times: [30, 90] },
  );
  expect(predictionRows(prediction).map(({ row, at, high }) => [row, at, high])).toEqual([
    [0, 30, prediction.high[0][0]],
    [0, 90, prediction.high[0][1]],
    [1, 30, null],
    [1, 90, null],
  ]);
});

test.each(["logit", "cloglog"])(
  "with %s, the latent curve has each category's probability between its thresholds",
  async (link) => {
    const model = await fit(wine, { ...WINE_SPEC, link });
    const { rows } = await exhibit(model, wine, "latent", {
      settings: { by: "temp", "at contact": "yes" },
    });
    const warm = rows.filter(({ temp }) => temp === "warm");
    const { estimate } = await predict(model, [{ temp: "warm", contact: "yes" }]);
    for (const [k, category] of ["2", "3", "4"].entries()) {
      const own = warm.filter((row) => row.category === category);
      const area = own
        .slice(1)
        .reduce(
          (sum, row, i) =>
            sum + ((row.latent - own[i].latent) * (row.density + own[i].density)) / 2,
          0,
        );
      expect(area).toBeCloseTo(estimate[0][k + 1], 2);
    }
  },
);
