// Expected estimates are those of R's ordinal and survival packages, as in tests/reference.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { writeLink } from "../../web/document/link.ts";
import {
  begin,
  button,
  csvFile,
  eventually,
  example,
  exhibit,
  field,
  fitModel,
  goTo,
  rowOf,
  settled,
  tick,
  tracesOf,
  upload,
  visit,
} from "./harness.js";

test("an uploaded file gives R's ordinal fit, its probabilities and a comparison", async () => {
  const page = await visit();
  await begin(page, example("wine"), "An ordered rating");
  await field(page, "Outcome").selectOption("rating");
  await tick(page, "temp");
  await fitModel(page);
  await tick(page, "contact");
  expect(await field(page, "Formula").inputValue()).toBe("rating ~ temp + contact");
  await fitModel(page, 2);

  expect(await rowOf(page, "coefficients", "warm")).toEqual([
    "2.503",
    "0.529",
    "12.22",
    "4.34 to 34.44",
    "<0.001",
  ]);
  expect(await page.locator(".sentences").textContent()).toContain(
    "Where temp is warm rather than cold, expect a higher rating",
  );
  expect((await tracesOf(page, "forest"))[1].x[0]).toBeCloseTo(Math.exp(2.503102), 3);
  await field(page, "Other predictors").selectOption("held");
  await settled(page);
  const cold = (await tracesOf(page, "probabilities")).map(({ y }) => y[0]);
  expect(cold).toEqual(
    [0.20679, 0.57065, 0.19229, 0.02362, 0.00665].map((p) => expect.closeTo(p, 4)),
  );
  expect(await exhibit(page, "probabilities").locator(".bars .point").count()).toBe(10);

  await page.getByRole("tab", { name: "Compare" }).click();
  await settled(page);
  expect(await rowOf(page, "comparison", "Model 2")).toEqual([
    "6",
    "−86.49",
    "185.0",
    "198.6",
    "11.04",
    "1",
    "<0.001",
  ]);
  expect(await rowOf(page, "effects", "contact = yes, against no")).toEqual([
    "",
    "4.61 (1.81 to 11.73)",
  ]);
});

test("#example=veteran opens fitted, with survival over Kaplan-Meier and numbers at risk", async () => {
  const page = await visit("#example=veteran");
  await settled(page);
  expect((await rowOf(page, "coefficients", "karno")).slice(0, 3)).toEqual([
    "−0.062",
    "0.0090",
    "0.940",
  ]);
  expect((await rowOf(page, "coefficients", "adeno"))[0]).toBe("1.475");
  expect(await page.locator(".sentences").textContent()).toContain(
    "As karno rises, expect later events",
  );

  await field(page, "Other predictors").selectOption("held");
  await settled(page);
  const traces = await tracesOf(page, "survival");
  const named = (name) => traces.find((trace) => trace.name === name);
  expect(traces).toHaveLength(8);
  // One of 27 patients with adenocarcinoma died on day 3, before any was censored.
  expect(named("adeno, Kaplan-Meier").x[1]).toBe(3);
  expect(named("adeno, Kaplan-Meier").y[1]).toBeCloseTo(26 / 27, 12);
  const odds = (name) => 1 / named(name).y[40] - 1;
  expect(Math.log(odds("adeno") / odds("squamous"))).toBeCloseTo(1.474527, 4);
  const labels = await exhibit(page, "survival").locator(".annotation-text").allTextContents();
  expect(labels.slice(0, 5)).toEqual(["At risk", "squamous ■", "35", "13", "5"]);

  await field(page, "Effects").and(page.locator("select")).selectOption("Proportional hazards");
  await fitModel(page, 2);
  expect(await exhibit(page, "coefficients").textContent()).toContain("Hazard ratio");
  expect((await rowOf(page, "coefficients", "adeno"))[0]).toBe("1.181");
});

test("a label in wide letters fits beside its numbers at risk", async () => {
  const spec = { model: "survival", formula: "Surv(time, status) ~ celltype" };
  const page = await visit(writeLink({ spec }));
  const text = readFileSync(example("veteran"), "utf8").replaceAll("squamous", "WOMEN WHO MOVED");
  await upload(page, csvFile("wide.csv", text));
  await settled(page);
  const plot = exhibit(page, "survival").locator(".js-plotly-plot");
  const label = await plot.locator(".annotation-text", { hasText: "WOMEN" }).boundingBox();
  expect(label.x).toBeGreaterThanOrEqual((await plot.boundingBox()).x);
});

test("the form follows the formula, and a failed fit loses nothing", async () => {
  const page = await visit("#example=wine");
  await settled(page);
  await field(page, "Formula").fill("rating ~ temp + factor(judge)");
  expect(await page.getByRole("checkbox", { name: "contact" }).isChecked()).toBe(false);
  expect(await field(page, "How judge enters").inputValue()).toBe("factor");

  await field(page, "Formula").fill("rating ~ tmep");
  await field(page, "Formula").press("Enter");
  await eventually(() => page.getByRole("alert").textContent()).toMatch(/tmep.*temp/);
  expect(await field(page, "Formula").inputValue()).toBe("rating ~ tmep");
  expect((await rowOf(page, "coefficients", "warm"))[0]).toBe("2.503");

  await button(page, "Put this one back in the form").click();
  await field(page, "Reference level of temp").selectOption("warm");
  await fitModel(page, 2);
  expect((await rowOf(page, "coefficients", "cold"))[0]).toBe("−2.503");
});

test("labels are fitted only in an order that the user has confirmed", async () => {
  const page = await visit();
  await begin(page, example("housing"), "An ordered rating");
  await field(page, "Outcome").selectOption("Sat");
  await field(page, "Counts").selectOption("Freq");
  await tick(page, "Cont");
  expect(await button(page, "Fit model").isDisabled()).toBe(true);
  expect(await page.locator(".values li").first().textContent()).toContain("Lown = 567");
  await button(page, "Move High up").click();
  await fitModel(page);
  await goTo(page, "Report");
  expect(await page.locator(".article").textContent()).toContain("Low < High < Medium");
});
