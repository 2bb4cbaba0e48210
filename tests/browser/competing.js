// Expected estimates are those of R's survival and cmprsk, as in tests/reference.
import { expect, test } from "vitest";
import {
  begin,
  button,
  example,
  field,
  fitModel,
  rowOf,
  tick,
  tracesOf,
  visit,
} from "./harness.js";

test("a status with three values leads to risks that allow for competing events", async () => {
  const page = await visit();
  await begin(page, example("progression"), "Time to an event");
  expect(await field(page, "Kind of model").inputValue()).toBe("cox");
  await field(page, "Formula").fill("Surv(months, cause) ~ 1");
  await page.getByRole("radio", { name: /^pcm/ }).check();
  await page.getByText(/^Say whether .* is censoring or a competing event/).waitFor();
  expect(await button(page, "Fit model").getAttribute("aria-disabled")).toBe("true");
  await field(page, "“death” is").selectOption("competing");
  await tick(page, "sex", "decades");
  await fitModel(page);
  expect((await rowOf(page, "competing", "decades"))[2]).toBe("1.91");
  const heights = (await tracesOf(page, "survival")).flatMap(({ y }) => y);
  expect(Math.max(...heights)).toBeLessThan(0.3);

  await field(page, "With competing events, model").selectOption("subdistribution");
  await fitModel(page, 2);
  expect((await rowOf(page, "coefficients", "decades"))[2]).toBe("0.84");
  expect(await page.getByRole("alert").allTextContents()).toEqual([]);
});
