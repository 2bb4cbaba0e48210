import { expect, onTestFinished, test } from "vitest";
import {
  begin,
  button,
  eventually,
  example,
  exhibit,
  field,
  fitModel,
  goTo,
  rowOf,
  saved,
  settled,
  shared,
  tabsOf,
  tick,
  upload,
  visit,
} from "./harness.js";

async function withWine(options) {
  const page = await visit("", options);
  await begin(page, example("wine"), "An ordered rating");
  await field(page, "Formula").fill("rating ~ temp + contact");
  await fitModel(page);
  return page;
}

const asksBeforeLeaving = (page) =>
  page.evaluate(() => !dispatchEvent(new Event("beforeunload", { cancelable: true })));

const databases = (page) => page.evaluate(async () => (await indexedDB.databases()).length);

test("the page asks before unsaved work is left, and stores nothing unasked", async () => {
  const page = await withWine();
  expect([await asksBeforeLeaving(page), await databases(page)]).toEqual([true, 0]);
  await saved(page, "Save without the data");
  expect(await asksBeforeLeaving(page)).toBe(true);
  await saved(page, "Save with the data");
  expect(await asksBeforeLeaving(page)).toBe(false);
  await tick(page, "judge");
  expect(await asksBeforeLeaving(page)).toBe(true);
});

test("with storage turned on a reload restores the analysis, and turning it off erases it", async () => {
  const profile = await shared.browser.newContext({ serviceWorkers: "block" });
  onTestFinished(() => profile.close());
  const page = await withWine({ profile });
  const keep = async (isOn) => {
    await page.locator(".menu > summary").click();
    await page.getByRole("checkbox", { name: "Keep my analyses" }).setChecked(isOn);
    await page.keyboard.press("Escape");
  };
  await keep(true);
  await tick(page, "judge");
  await eventually(() => asksBeforeLeaving(page)).toBe(false);
  await page.reload();
  await settled(page);
  expect((await rowOf(page, "coefficients", "warm"))[0]).toBe("2.503");
  expect(await field(page, "Formula").inputValue()).toBe("rating ~ temp + contact + judge");

  const later = await visit("", { profile });
  await later.getByText("Your analysis of wine.csv, with 1 model, is set aside").waitFor();
  await later.close();
  await keep(false);
  await eventually(() => databases(page)).toBe(0);
  expect(await asksBeforeLeaving(page)).toBe(true);
});

test("Back, the logo and further files each set an analysis aside", async () => {
  const page = await visit();
  await page.getByRole("link", { name: "Bitterness of wine" }).click();
  await settled(page);
  expect(await asksBeforeLeaving(page)).toBe(false);
  await tick(page, "judge");
  await page.goBack();
  await button(page, "Choose a file").waitFor();
  for (const id of ["lung", "ohio"]) {
    await upload(page, example(id));
    await page.getByRole("heading", { name: `${id}.csv` }).waitFor();
    await page.getByRole("radio", { name: "Time to an event" }).check();
  }
  await page.getByRole("link", { name: "Ogive" }).click();
  await eventually(() => page.getByRole("button", { name: /^Return to it/ }).count()).toBe(3);
  await page.getByRole("button", { name: /^Return to it.*wine/ }).click();
  await settled(page);
  expect(await field(page, "Formula").inputValue()).toBe("rating ~ temp + contact + judge");
});

test("undo and redo take back a removal and a change of mind", async () => {
  const page = await withWine();
  await page.getByRole("button", { name: /^Remove.*Model 1/ }).click();
  await page.getByRole("radio", { name: "Time to an event" }).check();
  await page.keyboard.press("Control+z");
  await eventually(() => field(page, "Formula").inputValue()).toBe("rating ~ temp + contact");
  await button(page, "Undo").click();
  expect(await tabsOf(page)).toEqual(["Data", "Model 1"]);
  await page.keyboard.press("Control+Shift+z");
  await eventually(() => tabsOf(page)).toEqual(["Data"]);
});

test("the first click on Fit counts, straight after typing in an option", async () => {
  const page = await visit("#example=veteran");
  await settled(page);
  await page.getByText("Advanced options", { exact: true }).click();
  await field(page, "Group times into periods of").pressSequentially("100");
  await button(page, "Fit model").click({ delay: 300 });
  await page.getByRole("tab", { name: "Model 2", selected: true }).waitFor();
  await goTo(page, "Report");
  expect(await page.locator(".article").textContent()).toContain("periods of width 100");
});

test("the times at which a Cox model's effects change are typed as a list", async () => {
  const page = await visit("#example=veteran");
  await settled(page);
  await field(page, "Kind of model").selectOption("cox");
  await page.getByText("Advanced options", { exact: true }).click();
  const changing = page.getByRole("group", { name: "Effects that change over time" });
  await changing.getByRole("checkbox", { name: "karno" }).check();
  await field(page, "Effects change at times").pressSequentially("90, 180");
  await button(page, "Fit model").click({ delay: 300 });
  await page.getByRole("tab", { name: "Model 2", selected: true }).waitFor();
  await eventually(() => page.locator(".article").textContent()).toContain("180 onwards");
});

test("a slow check shows its progress, and can be cancelled and started again", async () => {
  const page = await visit("#example=wine");
  await settled(page);
  await goTo(page, "Check");
  // The next task never reaches its worker, so it is slow on any machine.
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = () => {
      Worker.prototype.postMessage = postMessage;
    };
  });
  const check = exhibit(page, "profiles");
  await page.getByText("Profile-likelihood intervals").click();
  await check.getByRole("progressbar").waitFor();
  await button(check, "Cancel").click();
  await check.getByRole("button", { name: /^Compute it/ }).click();
  await check.locator("table").waitFor();
});

test("at 1440 × 900 the predictors and the formula are both in view, and neither covers the other", async () => {
  const page = await visit("#example=veteran");
  await page.setViewportSize({ width: 1440, height: 900 });
  await settled(page);
  const isOnTop = (element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return document.elementFromPoint(x + width / 2, y + height / 2) === element;
  };
  const [pane, bar] = await Promise.all(
    [".pane", ".fit-bar"].map((one) => page.locator(one).boundingBox()),
  );
  expect(pane.y + pane.height).toBeLessThanOrEqual(bar.y);
  for (const target of [
    page.locator(".predictors input").first(),
    field(page, "Formula"),
    button(page, "Fit model"),
  ])
    expect(await target.evaluate(isOnTop)).toBe(true);
});
