// Expected estimates are those of direct maximisation in R, as in tests/reference.
import { expect, test } from "vitest";
import {
  begin,
  button,
  downloaded,
  example,
  field,
  fitModel,
  plotCount,
  rowOf,
  settled,
  tick,
  tracesOf,
  upload,
  visit,
} from "./harness.js";

async function report(page) {
  expect(await page.getByRole("alert").allTextContents()).toEqual([]);
  const { text } = await downloaded(page, button(page, "Download report"));
  expect(text.match(/<img /g)).toHaveLength(await plotCount(page));
  return text;
}

async function beginWith(page, id, question) {
  await upload(page, example(id));
  await page.locator(".questions:not(.answered)").waitFor();
  await page.getByRole("radio", { name: question }).check();
}

test("serial correlation, frailty and missing predictors go from upload to export", async () => {
  const page = await visit();
  await begin(page, example("ulcer"), "Repeated measures");
  await field(page, "Outcome").selectOption("size");
  await field(page, "Rows belong together by").selectOption("patient");
  await field(page, "Allow for that with").selectOption("Serial correlation over time");
  await tick(page, "drug", "week");
  expect(await button(page, "Fit model").isDisabled()).toBe(true);
  await field(page, "Time step").selectOption("visit");
  await page.getByText("Advanced options", { exact: true }).click();
  await field(page, "Link").selectOption("probit");
  await fitModel(page);
  expect((await rowOf(page, "serial", "Lag 1"))[0]).toBe("0.710");
  expect((await tracesOf(page, "kendall")).at(-1).x).toEqual([1, 2]);
  expect(await report(page)).toContain("autoregression of order 1");

  await beginWith(page, "kidney", "Time to an event");
  await field(page, "Kind of model").selectOption("survival");
  await field(page, "Formula").fill("Surv(time, status) ~ age + female");
  await field(page, "Baseline").selectOption("weibull");
  await field(page, "Rows belong together by").selectOption("id");
  await page.getByText("Advanced options", { exact: true }).click();
  await field(page, "Frailty").and(page.locator("select")).selectOption("Gamma");
  await fitModel(page);
  expect((await rowOf(page, "coefficients", "female"))[0]).toBe("−1.912");
  expect((await rowOf(page, "frailty", "SD of exp f"))[0]).toBe("0.714");
  expect(await report(page)).toContain("shared a gamma frailty");

  await beginWith(page, "pbc", "Time to an event");
  await field(page, "Kind of model").selectOption("survival");
  await field(page, "Formula").fill("Surv(years, death) ~ logbili + hepato");
  await field(page, "Baseline").selectOption("weibull");
  await fitModel(page);
  expect(await page.locator(".warnings").textContent()).toContain(
    "“Rows with a missing predictor”",
  );
  await button(page, "Fit again, keeping those rows").click();
  await page.getByRole("tab", { name: "Model 2", selected: true }).waitFor();
  await settled(page);
  expect(await rowOf(page, "missing", "hepato")).toEqual(["106", "logistic"]);
  expect(await report(page)).toContain("418 observations");
});
