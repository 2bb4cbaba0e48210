// What fits a model many times, and so runs on the pool of workers.
import { expect, test } from "vitest";
import { slopeOf, subjectOf } from "../web/support.js";
import { eventually, exhibit, field, goTo, rowOf, settled, tracesOf, visit } from "./harness.js";

async function enter(scope, label, value) {
  await field(scope, label).fill(value);
  await field(scope, label).press("Enter");
}

const unfold = (page, title) => page.locator("summary", { hasText: title }).click();

test("imputation keeps the incomplete rows, with the digits that it has in Node", async () => {
  const page = await visit("#example=pbc-imputed");
  await settled(page);
  const { estimate, stdError } = slopeOf(await subjectOf("pbc-imputed"), "logcopper");
  const cells = await rowOf(page, "coefficients", "logcopper");
  expect(cells.slice(0, 2)).toEqual([estimate.toFixed(3), stdError.toFixed(3)]);
  expect(await page.locator(".facts").textContent()).toContain("418");
  expect(await page.getByRole("alert").allTextContents()).toEqual([]);
});

test("a fit leads to bootstrap intervals, other models and the size of the next study", async () => {
  const page = await visit("#example=wine");
  await settled(page);
  await goTo(page, "Check");
  await unfold(page, "Bootstrap intervals");
  await exhibit(page, "bootstrap").getByText("1,000 resamples of the 72 observations").waitFor();
  const [estimate, interval] = await rowOf(page, "bootstrap", "temp = warm");
  const [low, high] = interval.split(" to ").map(Number);
  expect([estimate, low > 1.2 && low < 2, high > 3.3 && high < 4.5]).toEqual(["2.503", true, true]);

  await unfold(page, "Robustness");
  await exhibit(page, "robustness").locator(".caption", { hasText: "5 other models" }).waitFor();

  await unfold(page, "Power and sample size");
  await enter(page, "True odds ratio", "3");
  await exhibit(page, "power")
    .getByText(/A power of 80% needs (8|9|10)\d observations/)
    .first()
    .waitFor();
});

test("a trial is planned from the first screen, with no file", async () => {
  const page = await visit();
  await unfold(page, "Plan a trial");
  const planner = exhibit(page, "trial");
  await planner.locator(".caption", { hasText: "needs 314 people" }).waitFor();
  await eventually(async () => (await tracesOf(page, "trial")).at(-1).x).toHaveLength(6);
  await enter(planner, "Control arm’s shares, lowest first", "0.5, 0.2");
  await planner.getByText(/“Control arm’s shares, lowest first” must be .* add up to 1/).waitFor();
});
