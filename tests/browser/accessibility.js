import axe from "axe-core";
import { expect, test } from "vitest";
import {
  button,
  eventually,
  field,
  fitModel,
  goTo,
  settled,
  tick,
  unfoldAll,
  visit,
} from "./harness.js";

async function expectAccessible(frame) {
  await frame.evaluate(axe.source);
  const { violations } = await frame.evaluate(
    "axe.run({ iframes: false, preload: false, resultTypes: ['violations'] })",
  );
  expect(violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html)}`)).toEqual([]);
  expect(
    await frame.evaluate("document.documentElement.scrollWidth - innerWidth"),
  ).toBeLessThanOrEqual(0);
}

test.each([
  ["light", 1280, "Bitterness of wine", "judge", "An ordered rating", "rating ~ temp"],
  [
    "dark",
    390,
    "Veterans’ lung cancer trial",
    "trt",
    "Time to an event",
    "Surv(time, status) ~ trt",
  ],
])(
  "every screen passes axe and fits the window: %s, %i px",
  async (colorScheme, width, title, column, question, formula) => {
    const page = await visit("", { colorScheme, width });
    if (width < 500) {
      await page.locator("summary", { hasText: "Plan a trial" }).click();
      await settled(page);
    }
    await expectAccessible(page);
    await page.getByRole("link", { name: title }).click();
    await settled(page);
    await tick(page, column);
    await fitModel(page, 2);
    for (const step of ["Describe", "Check", "Report"]) {
      await goTo(page, step);
      await unfoldAll(page);
      await expectAccessible(page);
    }
    await goTo(page, "Model");
    await tick(page, "Counts and crude effects");
    await unfoldAll(page);
    await field(page, "Formula").fill("absent ~ 1");
    await field(page, "Formula").press("Enter");
    await page.getByRole("alert").waitFor();
    await page.locator(".menu > summary").click();
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    await page.getByRole("radio", { name: "An unordered choice" }).check();
    await expectAccessible(page);
    for (const name of ["Data", "Compare"]) {
      await goTo(page, name);
      await expectAccessible(page);
    }
    await page.getByRole("radio", { name: question }).check();
    await field(page, "Formula").fill(formula);
    await goTo(page, "Describe");
    await page.getByRole("button", { name: "with no fit" }).click();
    await page.getByRole("heading", { name: "The data, with no model" }).waitFor();
    await settled(page);
    await expectAccessible(page);
  },
);

test("a tutorial and its editable fit pass axe on a phone", async () => {
  const page = await visit("tutorials/ordinal.html", { width: 390 });
  const frame = await (
    await page.locator("ogive-fit[editable] iframe").elementHandle()
  ).contentFrame();
  await settled(frame);
  for (const scope of [page, frame]) await expectAccessible(scope);
});

test("a model can be changed, fitted and read by keyboard alone", async () => {
  const page = await visit("#example=wine");
  await settled(page);
  async function tabTo(target) {
    for (let presses = 0; presses < 60; presses++) {
      await page.keyboard.press("Tab");
      if (await target.evaluate((element) => element === document.activeElement)) return;
    }
    throw new Error(`Tab never reached ${target}`);
  }
  await tabTo(page.getByRole("button", { name: "Dark" }));
  await page.keyboard.press("Enter");
  await eventually(() => page.locator(".main-svg").first().getAttribute("style")).toContain(
    "rgb(27, 31, 36)",
  );
  await page.evaluate("localStorage.clear()");
  await tabTo(page.getByRole("checkbox", { name: "contact" }));
  await page.keyboard.press("Space");
  await tabTo(button(page, "Fit model"));
  await page.keyboard.press("Enter");
  await page.getByRole("tab", { name: "Model 2" }).waitFor();
  await tabTo(page.getByRole("tab", { name: "Model 2" }));
  await page.keyboard.press("ArrowRight");
  await page.getByRole("heading", { name: "Comparison of models" }).waitFor();
});
