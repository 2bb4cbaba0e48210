import { expect, onTestFinished, test } from "vitest";
import { serveFolder } from "../support/browser.js";
import { button, eventually, inRepository, settled, shared, visit } from "./harness.js";

test("an option and a warning of the app open their paragraphs", async () => {
  const page = await visit("#example=lung");
  await settled(page);
  const manual = await visit("about:blank");
  const links = () =>
    page.locator(".manual-link").evaluateAll((all) => all.map(({ href }) => href));
  for (const [address, words] of [
    ["options.html#weights", "how many people each row stands for"],
    ["warnings.html#rows-dropped", "were left out"],
  ]) {
    await eventually(links).toContain(`${shared.site}manual/${address}`);
    await manual.goto(`${shared.site}manual/${address}`);
    expect(await manual.locator("tr:has(:target)").textContent()).toContain(words);
  }
});

test("the manual is stored once it is opened, and then searches and runs examples with the server gone", async () => {
  const server = await serveFolder(inRepository("dist"));
  onTestFinished(server.close);
  const profile = await shared.browser.newContext();
  onTestFinished(() => profile.close());
  const page = await visit(`${server.url}site/`, { profile });
  const isStored = () =>
    page.evaluate(
      async (address) => Boolean(await caches.match(address)),
      `${server.url}site/manual/cox.html`,
    );
  await page.evaluate(() => navigator.serviceWorker.ready.then(() => {}));
  expect(await isStored()).toBe(false);
  await page.goto(`${server.url}site/manual/`);
  await eventually(isStored).toBe(true);
  server.close();

  await page.getByRole("searchbox").fill("Grambsch cox.zph Kaplan-Meier share");
  await page.getByRole("link", { name: /Cox › Testing proportional hazards/ }).click();
  await page.waitForURL(/cox\.html#testing-proportional-hazards/);
  expect(
    await page.locator('meta[http-equiv="Content-Security-Policy"]').getAttribute("content"),
  ).toContain("default-src 'self'");
  const example = page.locator(".example", { hasText: "fit(kidney" }).first();
  await button(example, "Run").click();
  await button(example, "Run again").waitFor();
  expect(await example.locator("output").textContent()).toContain("-182.05");
});
